//! Long work without the GIL, which Ctrl-C can still interrupt.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use qualex_ms::{Cancel, Result};

use crate::errors::{exception, guarded, panicked};

/// How often a call lets Python run its signal handlers. Taking the GIL from a busy thread costs 5 ms.
const POLL: Duration = Duration::from_millis(50);

/// As much as the main thread of a process usually has.
const STACK: usize = 8 << 20;

/// Ignores poisoning, because a panic is reported in another way.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn spawn(work: impl FnOnce() + Send + 'static) -> PyResult<thread::JoinHandle<()>> {
    Ok(thread::Builder::new().name("qualex-ms".into()).stack_size(STACK).spawn(work)?)
}

/// Runs `work` on this thread, since starting another takes as long as solving a small graph.
///
/// A signal handler that raises cancels the work.
pub fn attentively<T: Send>(py: Python, work: impl FnOnce(Cancel) -> Result<T> + Send) -> PyResult<T> {
    let (caller, raised) = (thread::current().id(), Arc::new(Mutex::new(None)));
    let (kept, due) = (raised.clone(), Mutex::new(Some(Instant::now() + POLL)));
    let cancel = Cancel::when(move || {
        if thread::current().id() != caller || locked(&due).is_none_or(|due| Instant::now() < due) {
            return false;
        }
        match Python::attach(|py| py.check_signals().and_then(|()| has_signals(py))) {
            Ok(asks_again) => *locked(&due) = asks_again.then(|| Instant::now() + POLL),
            Err(error) => *locked(&kept) = Some(error),
        }
        locked(&kept).is_some()
    });
    let result = py.detach(|| guarded(|| work(cancel)));
    locked(&raised).take().map_or(result, Err)
}

/// Only the main thread runs signal handlers.
fn has_signals(py: Python) -> PyResult<bool> {
    let threading = py.import("threading")?;
    Ok(threading.call_method0("current_thread")?.is(threading.call_method0("main_thread")?))
}

/// Runs `work`, which can't be cancelled, on another thread. If a signal handler raises, it is left to end alone.
pub fn patiently<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let (sender, receiver) = mpsc::channel();
    spawn(move || drop(sender.send(work())))?;
    let receiver = Mutex::new(receiver);
    loop {
        match py.detach(|| locked(&receiver).recv_timeout(POLL)) {
            Ok(result) => return result.map_err(exception),
            Err(RecvTimeoutError::Disconnected) => return Err(panicked()),
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
        }
    }
}
