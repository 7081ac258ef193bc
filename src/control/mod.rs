//! What every solver shares: when to stop, how many threads, and the best clique so far.

mod incumbent;
pub mod parallel;
mod subproblem;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub(crate) use incumbent::{Incumbent, Snapshot, Tolerance};
use rand::SeedableRng;
pub(crate) use subproblem::Subproblem;

use crate::error::{Error, Result};
use crate::memory;

/// More threads than this are a typing mistake.
const MAX_THREADS: usize = 1024;

/// The random generator of all heuristics. Its stream is fixed by its published definition.
pub(crate) type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// Stops a run from another thread or a signal handler. The run returns its best answer so far.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A handle that is not yet cancelled. Its clones share its state.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every run that holds a clone of this handle to stop.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether a stop was asked for.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

impl From<Arc<AtomicBool>> for Cancel {
    /// Cancels when the flag becomes true, as a signal handler can make it.
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

/// The limits of one run.
#[derive(Clone, Debug)]
pub(crate) struct Control {
    pub deadline: Option<Instant>,
    pub cancel: Cancel,
    pub threads: usize,
    pub seed: u64,
    pub max_memory: Option<u64>,
}

impl Default for Control {
    /// One thread and no limits.
    fn default() -> Self {
        Self { deadline: None, cancel: Cancel::new(), threads: 1, seed: 0, max_memory: None }
    }
}

impl Control {
    /// The limits of a run that starts now, with no seed or limit on memory.
    pub fn new(time_limit: Option<Duration>, threads: Option<usize>, cancel: &Cancel) -> Result<Self> {
        let threads = threads.unwrap_or_else(|| parallel::cores().min(MAX_THREADS));
        if !(1..=MAX_THREADS).contains(&threads) {
            return Err(Error::Invalid(format!("threads must be from 1 to {MAX_THREADS}, not {threads}")));
        }
        let threads = if threads > 1 { threads.min(memory::threads_allowed()) } else { 1 };
        let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Ok(Self { deadline, cancel: cancel.clone(), threads, ..Self::default() })
    }

    /// Whether the run was cancelled or its time is up. It reads the clock: ask about once in 10 µs or more.
    pub fn stopped(&self) -> bool {
        self.cancel.is_cancelled() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The time that is left, if there is a limit.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The seed's generator number `stream`. Work that may run on any thread takes a stream of its own.
    pub fn random(&self, stream: u64) -> Random {
        Random::seed_from_u64(self.seed ^ stream.wrapping_mul(0xd134_2543_de82_ef95))
    }
}
