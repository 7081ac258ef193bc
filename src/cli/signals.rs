//! Ctrl-C and SIGTERM. The first asks a search to stop; with no search to stop, or a second time, they end
//! the process at once.
//!
//! A shell ends its loop only if the command dies of the terminal's signal, so that is how we end then. A signal from
//! a program gets an exit code instead, which is what programs look for.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

use qualex_ms::Cancel;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
#[cfg(unix)]
use signal_hook::{
    iterator::{SignalsInfo, exfiltrator::WithOrigin},
    low_level::siginfo::{Cause, Origin},
};

#[derive(Default)]
struct State {
    stop: Arc<AtomicBool>,
    /// The exit code that the last signal calls for, or 0.
    code: AtomicI32,
    /// Whether a signal came from the terminal.
    is_typed: AtomicBool,
    /// Whether some work watches `stop`.
    watched: AtomicBool,
    /// A half-written file, to remove before an abrupt end.
    scratch: Mutex<Option<PathBuf>>,
}

static STATE: LazyLock<State> = LazyLock::new(State::default);
static LISTENING: Once = Once::new();

/// A search that takes this long gets a listener.
const SOON: Duration = Duration::from_millis(5);

/// The signals that have come, until a thread listens to them.
#[cfg(unix)]
static WAITING: Mutex<Option<SignalsInfo<WithOrigin>>> = Mutex::new(None);

/// From now on signals wait for [`listen`]. Where the system refuses a handler, one keeps its default effect.
pub fn install() {
    #[cfg(unix)]
    {
        // With a handler, passing `ulimit -f` is a write error like a full disk.
        let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
        *locked(&WAITING) = SignalsInfo::new([SIGINT, SIGTERM]).ok();
    }
    #[cfg(not(unix))]
    for signal in [SIGINT, SIGTERM] {
        let _ = flag::register(signal, STATE.stop.clone());
    }
}

/// Starts the thread that acts on signals. That takes longer than solving a tiny graph, which so does without it.
pub fn listen() {
    LISTENING.call_once(start_listener);
}

#[cfg(not(unix))]
fn start_listener() {}

#[cfg(unix)]
fn start_listener() {
    /// `timeout` and some job runners signal both the process and its group. That is one request, not two.
    const ECHO: Duration = Duration::from_millis(100);
    const STACK: usize = 64 << 10;

    let listener = || {
        let (Some(mut signals), mut first) = (locked(&WAITING).take(), None) else { return };
        for origin in &mut signals {
            note(&origin);
            if !STATE.watched.load(SeqCst) || first.get_or_insert_with(Instant::now).elapsed() > ECHO {
                let scratch = locked(&STATE.scratch);
                let _ = scratch.as_ref().map(std::fs::remove_file);
                exit(128 + origin.signal);
            }
        }
    };
    let _ = std::thread::Builder::new().stack_size(STACK).spawn(listener);
}

#[cfg(unix)]
fn note(Origin { signal, cause, .. }: &Origin) {
    STATE.is_typed.fetch_or(*signal == SIGINT && !matches!(cause, Cause::Sent(_)), SeqCst);
    STATE.code.store(128 + signal, SeqCst);
    STATE.stop.store(true, SeqCst);
}

/// Takes note of the signals that no thread has listened to.
fn catch_up() {
    #[cfg(unix)]
    if let Ok(mut waiting) = WAITING.try_lock() {
        waiting.iter_mut().flat_map(|signals| signals.pending()).for_each(|origin| note(&origin));
    }
}

/// Ends the process at once. An abandoned LAPACK call may still be running, and an ordinary exit would wait for it.
pub fn exit(code: i32) -> ! {
    if STATE.is_typed.load(SeqCst) {
        let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
    }
    signal_hook::low_level::exit(code)
}

/// The handle that a signal cancels. From now on, the caller must watch it.
pub fn cancel() -> Cancel {
    STATE.watched.store(true, SeqCst);
    let started = Instant::now();
    Cancel::when(move || {
        if !LISTENING.is_completed() && started.elapsed() > SOON {
            listen();
        }
        STATE.stop.load(SeqCst)
    })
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
    catch_up();
    STATE.stop.load(SeqCst).then(|| STATE.code.load(SeqCst).max(128 + SIGINT))
}

/// Names the file that an abrupt end must not leave behind.
pub fn remove_on_exit(path: &Path) {
    *locked(&STATE.scratch) = Some(path.into());
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
