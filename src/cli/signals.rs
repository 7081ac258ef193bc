//! Ctrl-C and SIGTERM. The first asks a search to stop; with no search to stop, or a second time, they end
//! the process at once.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use qualex_ms::Cancel;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

#[derive(Default)]
struct State {
    stop: Arc<AtomicBool>,
    /// The exit code that the last signal calls for, or 0.
    code: Arc<AtomicUsize>,
    /// Whether some work watches `stop`.
    watched: AtomicBool,
    /// A half-written file, to remove before an abrupt end.
    scratch: Mutex<Option<PathBuf>>,
}

static STATE: LazyLock<State> = LazyLock::new(State::default);

/// Where the system refuses a handler, the signal keeps its default effect.
pub fn install() {
    #[cfg(unix)]
    if listen().is_err() {
        return;
    }
    for signal in [SIGINT, SIGTERM] {
        let _ = flag::register_usize(signal, STATE.code.clone(), 128 + signal as usize);
        let _ = flag::register(signal, STATE.stop.clone());
    }
}

#[cfg(unix)]
fn listen() -> std::io::Result<()> {
    use std::time::{Duration, Instant};

    /// `timeout` and some job runners signal both the process and its group. That is one request, not two.
    const ECHO: Duration = Duration::from_millis(100);
    const STACK: usize = 64 << 10;

    // With a handler, passing `ulimit -f` is a write error like a full disk.
    flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    std::thread::Builder::new().stack_size(STACK).spawn(move || {
        let mut first = None;
        for signal in &mut signals {
            if !STATE.watched.load(SeqCst) || first.get_or_insert_with(Instant::now).elapsed() > ECHO {
                let scratch = scratch();
                let _ = scratch.as_ref().map(std::fs::remove_file);
                signal_hook::low_level::exit(128 + signal);
            }
        }
    })?;
    Ok(())
}

/// The handle that a signal cancels. From now on, the caller must watch it.
pub fn cancel() -> Cancel {
    STATE.watched.store(true, SeqCst);
    STATE.stop.clone().into()
}

/// Runs work that has no partial result to give, so that a signal ends the process at once.
pub fn abruptly<R>(work: impl FnOnce() -> R) -> R {
    let watched = STATE.watched.swap(false, SeqCst);
    let result = work();
    STATE.watched.store(watched, SeqCst);
    result
}

/// 130 or 143, if a signal came.
pub fn exit_code() -> Option<i32> {
    Some(STATE.code.load(SeqCst) as i32).filter(|&code| code != 0)
}

/// Names the file that an abrupt end must not leave behind.
pub fn remove_on_exit(path: &Path) {
    *scratch() = Some(path.into());
}

fn scratch() -> MutexGuard<'static, Option<PathBuf>> {
    STATE.scratch.lock().unwrap_or_else(PoisonError::into_inner)
}
