//! Which bounds to compute, and within which limits.

use std::time::Duration;

use super::lower::Lower;
use crate::bounds::Base;
use crate::error::Result;
use crate::graph::Problem;
use crate::run::{Account, Cancel, Control, parallel};
use crate::solve::settings::Watcher;

/// The settings of [`bound`](super::bound). Start from the default and assign to the fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// A clique, which is the default, or an independent set.
    pub problem: Problem,
    /// The bound h that elimination improves. Default: [`Base::Dsatur`].
    pub base: Base,
    /// How to search G and G\* for lower bounds. Default: not at all.
    pub lower: Option<Lower>,
    /// Wall time for the call. If lower bounds follow, elimination gets half of it.
    pub time_limit: Option<Duration>,
    /// The seed of Tabucol and of the penalty heuristics. Default: 0.
    pub seed: u64,
    /// The number of threads. The upper bounds don't depend on it. Default: all cores.
    pub threads: Option<usize>,
    /// The bytes that one step may take. Default: three quarters of what is available.
    pub max_memory: Option<u64>,
    /// Keep a clone to stop the call from another thread.
    pub cancel: Cancel,
    /// Hears of each stage, and of each bound that theta proves on its way.
    pub watcher: Option<Watcher>,
}

impl Settings {
    pub(super) fn control(&self) -> Result<Control> {
        let control = Control::new(self.time_limit, self.threads, &self.cancel)?;
        // All the work is computation, so more threads than cores would only take memory.
        let threads = control.threads.min(parallel::cores());
        Ok(Control { threads, seed: self.seed, memory: Account::new(self.max_memory), ..control })
    }
}
