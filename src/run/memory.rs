//! How much memory the system has for us. Steps ask first, because a failed allocation aborts.

use std::fmt::Display;
use std::fs;
use std::path::Path;

use crate::error::{Error, Result};

/// Less than this isn't worth the system calls, which would dominate the solving of a small graph.
pub(super) const NEGLIGIBLE: u64 = 4 << 20;

/// Assumed where the system doesn't say what is available.
const ASSUMED: u64 = 8 << 30;

/// What `ulimit -v` and `ulimit -d` must leave for a thread. The eighth that [`allowance`] keeps back has to cover
/// the 64 MiB that glibc maps for it unasked, and its stack.
const PER_THREAD: [u64; 2] = [640 << 20, 32 << 20];

/// Refuses `needed` further bytes for `what` if they pass the user's `limit` or what the system has left.
pub fn check(needed: u64, limit: Option<u64>, what: impl Display) -> Result<()> {
    if needed <= limit.unwrap_or(u64::MAX).min(NEGLIGIBLE) {
        return Ok(());
    }
    let allowed = allowance(limit);
    if needed <= allowed { Ok(()) } else { Err(refusal(what, needed, allowed)) }
}

pub(super) fn refusal(what: impl Display, needed: u64, allowed: u64) -> Error {
    Error::TooLarge(format!("{what} needs {} of memory, and the limit is {}", human(needed), human(allowed)))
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

/// How many threads `ulimit` leaves room for.
pub fn threads_allowed() -> usize {
    let allowed = ulimits_left().into_iter().zip(PER_THREAD).filter_map(|(left, each)| Some(left? / each));
    allowed.min().map_or(usize::MAX, |threads| threads.max(1) as usize)
}

fn available() -> u64 {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let container = free_in_cgroup(Path::new("/sys/fs/cgroup"), &groups);
    kilobyte_field("/proc/meminfo", "MemAvailable:").unwrap_or(ASSUMED).min(container.unwrap_or(u64::MAX))
}

/// The least that is free in the process's control group and those above it; Slurm sets `--mem` on one in between.
/// `groups` has the lines `ID:CONTROLLERS:PATH`, with no controllers for version 2.
fn free_in_cgroup(root: &Path, groups: &str) -> Option<u64> {
    let least = |controller: &str, [limit, usage]: [&str; 2], prefix: &str| {
        let free = |group: &Path| {
            let read = |file: &str| fs::read_to_string(root.join(controller).join(group).join(file)).ok();
            let number = |file: &str| read(file)?.trim().parse::<u64>().ok();
            let (limit, statistics) = (number(limit)?, read("memory.stat").unwrap_or_default());
            // The usage includes cached files, which the system drops when it needs the room.
            let cached =
                ["active_file ", "inactive_file "].map(|name| field(&statistics, &[prefix, name].concat()));
            let used = number(usage).unwrap_or(0).saturating_sub(cached.into_iter().flatten().sum());
            Some(limit.saturating_sub(used))
        };
        let mut lines = groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        let own = lines.find(|(controllers, _)| controllers.split(',').any(|name| name == controller));
        // A container has its own group at the mount, whatever the path says.
        Path::new(own.map_or("", |(_, path)| path.trim_start_matches('/'))).ancestors().filter_map(free).min()
    };
    let versions = [
        least("", ["memory.max", "memory.current"], ""),
        least("memory", ["memory.limit_in_bytes", "memory.usage_in_bytes"], "total_"),
    ];
    versions.into_iter().flatten().min()
}

/// What may still be mapped, if `ulimit` limits that.
pub fn address_space_left() -> Option<u64> {
    ulimits_left().into_iter().flatten().min()
}

/// What `ulimit -v` and `ulimit -d` still allow, where they are set.
fn ulimits_left() -> [Option<u64>; 2] {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, getrlimit};
        [(Resource::As, "VmSize:"), (Resource::Data, "VmData:")].map(|(resource, used)| {
            let limit = getrlimit(resource).current?;
            Some(limit.saturating_sub(kilobyte_field("/proc/self/status", used).unwrap_or(0)))
        })
    }
    #[cfg(not(unix))]
    [None; 2]
}

fn kilobyte_field(file: &str, name: &str) -> Option<u64> {
    Some(field(&fs::read_to_string(file).ok()?, name)? * 1024)
}

/// The number after `name` at the start of a line.
fn field(text: &str, name: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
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
    fn what_is_free_is_the_least_on_the_way_to_the_process_s_own_group() {
        let root = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("slurm/memory.max", "9000\n"),
            ("slurm/job_7/memory.max", "4000\n"),
            ("slurm/job_7/step_0/memory.max", "max\n"),
            ("slurm/job_8/memory.max", "1000\n"),
            ("slurm/job_6/memory.max", "4000\n"),
            ("slurm/job_6/memory.current", "3900\n"),
            ("slurm/job_6/memory.stat", "anon 3000\ninactive_file 500\nactive_file 100\n"),
            ("memory/full/memory.limit_in_bytes", "2000\n"),
            ("memory/full/memory.usage_in_bytes", "1900\n"),
            ("memory/full/memory.stat", "inactive_file 1\ntotal_inactive_file 50\n"),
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
            ("0::/slurm/job_6\n", 700),
            ("4:memory:/full\n", 150),
            ("", 8000),
        ] {
            assert_eq!(free_in_cgroup(root.path(), groups), Some(limit), "{groups}");
        }
        assert_eq!(free_in_cgroup(&root.path().join("absent"), "0::/\n"), None);
    }
}
