//! How much memory a step may take. Steps ask first, because a failed allocation aborts.

use std::fmt::Display;
use std::fs;
use std::path::Path;

use crate::error::{Error, Result};

/// Less than this isn't worth the system calls, which would dominate the solving of a small graph.
const NEGLIGIBLE: u64 = 4 << 20;

/// Assumed where the system doesn't say what is available.
const ASSUMED: u64 = 8 << 30;

/// glibc maps 64 MiB for each thread unasked, which the eighth that [`allowance`] keeps back has to cover.
const ADDRESS_SPACE_PER_THREAD: u64 = 640 << 20;

/// Refuses `needed` further bytes for `what` if they pass the user's `limit` or what the system has left.
pub fn check(needed: u64, limit: Option<u64>, what: impl Display) -> Result<()> {
    if needed <= limit.unwrap_or(u64::MAX).min(NEGLIGIBLE) {
        return Ok(());
    }
    let allowed = allowance(limit);
    if needed <= allowed {
        return Ok(());
    }
    let (needed, allowed) = (human(needed), human(allowed));
    Err(Error::TooLarge(format!("{what} needs {needed} of memory, and the limit is {allowed}")))
}

/// The memory of something that grows piece by piece. It is asked for in steps, since asking takes system calls.
#[derive(Default)]
pub struct Grant(usize);

impl Grant {
    /// If `size` has outgrown the grant, the larger grant to [`check`].
    #[inline]
    pub fn renewal(&mut self, size: usize) -> Option<u64> {
        (size > self.0).then(|| {
            self.0 = size + size / 2;
            self.0 as u64
        })
    }
}

/// The user's `limit`, or else three quarters of the available memory; never more than can be mapped,
/// less an eighth for the threads and the allocator.
pub fn allowance(limit: Option<u64>) -> u64 {
    let share = || available() / 4 * 3;
    limit.unwrap_or_else(share).min(address_space_left().map_or(u64::MAX, |left| left - left / 8))
}

/// How many threads `ulimit -v` leaves room for.
pub fn threads_allowed() -> usize {
    address_space_left().map_or(usize::MAX, |left| (left / ADDRESS_SPACE_PER_THREAD).max(1) as usize)
}

fn available() -> u64 {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let container = cgroup_limit(Path::new("/sys/fs/cgroup"), &groups);
    kilobyte_field("/proc/meminfo", "MemAvailable:").unwrap_or(ASSUMED).min(container.unwrap_or(u64::MAX))
}

/// The least limit of the process's control group and those above it; Slurm sets `--mem` on one in between.
/// `groups` has the lines `ID:CONTROLLERS:PATH`, with no controllers for version 2.
fn cgroup_limit(root: &Path, groups: &str) -> Option<u64> {
    let limit = |mount: &Path, controller: &str, file: &str| {
        let mut lines = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        let own = lines.find(|(controllers, _)| controllers.split(',').any(|name| name == controller));
        // A container has its own group at the mount, whatever the path says.
        let above = Path::new(own.map_or("", |(_, path)| path.trim_start_matches('/'))).ancestors();
        above
            .filter_map(|group| fs::read_to_string(mount.join(group).join(file)).ok()?.trim().parse().ok())
            .min()
    };
    let limits =
        [limit(root, "", "memory.max"), limit(&root.join("memory"), "memory", "memory.limit_in_bytes")];
    limits.into_iter().flatten().min()
}

/// What `ulimit -v` still allows, if it is set.
pub fn address_space_left() -> Option<u64> {
    #[cfg(unix)]
    let limit = rustix::process::getrlimit(rustix::process::Resource::As).current?;
    #[cfg(not(unix))]
    let limit = None::<u64>?;
    Some(limit.saturating_sub(kilobyte_field("/proc/self/status", "VmSize:").unwrap_or(0)))
}

fn kilobyte_field(file: &str, name: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    let value = text.lines().find_map(|line| line.strip_prefix(name))?;
    Some(value.split_whitespace().next()?.parse::<u64>().ok()? * 1024)
}

fn human(bytes: u64) -> String {
    let power = (bytes.max(1).ilog2() / 10).min(4);
    let unit = ["bytes", "KiB", "MiB", "GiB", "TiB"][power as usize];
    format!("{:.1} {unit}", bytes as f64 / (1u64 << (10 * power)) as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_is_the_least_on_the_way_to_the_process_s_own_group() {
        let root = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("slurm/memory.max", "9000\n"),
            ("slurm/job_7/memory.max", "4000\n"),
            ("slurm/job_7/step_0/memory.max", "max\n"),
            ("slurm/job_8/memory.max", "1000\n"),
            ("memory/memory.limit_in_bytes", "8000\n"),
            ("memory/slurm/job_9/memory.limit_in_bytes", "2000\n"),
        ] {
            let path = root.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, limit).unwrap();
        }
        for (groups, limit) in [
            ("0::/slurm/job_7/step_0\n", 4000),
            ("5:cpu:/slurm/job_8\n4:blkio,memory:/slurm/job_9/step_0\n0::/\n", 2000),
            ("4:memory:/docker/outside\n", 8000),
            ("", 8000),
        ] {
            assert_eq!(cgroup_limit(root.path(), groups), Some(limit), "{groups}");
        }
        assert_eq!(cgroup_limit(&root.path().join("absent"), "0::/\n"), None);
    }
}
