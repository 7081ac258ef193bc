//! One thread's place in the search, and its accounts.

use super::queue::Queue;
use super::rules::Rules;
use crate::control::Subproblem;

/// Work between looks at the clock and at the queue: about 50 µs.
const SETTLE_EVERY: u64 = 5000;

pub struct Walk<'a> {
    pub problem: &'a Subproblem<'a>,
    pub queue: &'a Queue,
    pub rules: Rules,
    pub clique: Vec<usize>,
    /// Nodes and work since the last settlement.
    pub nodes: u64,
    pub work: u64,
    paused: bool,
}

impl<'a> Walk<'a> {
    pub fn new(problem: &'a Subproblem<'a>, queue: &'a Queue, rules: Rules) -> Self {
        Self { problem, queue, rules, clique: Vec::new(), nodes: 0, work: 0, paused: false }
    }

    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.work >= SETTLE_EVERY || self.paused
    }

    /// Books the nodes and the work, and tells whether to go on.
    pub fn settle(&mut self) -> bool {
        self.problem.incumbent.count_nodes(std::mem::take(&mut self.nodes));
        self.problem.refresh();
        let work = std::mem::take(&mut self.work);
        self.paused = !self.queue.spend(if self.problem.stopped() { u64::MAX } else { work });
        !self.paused
    }

    #[cold]
    pub fn offer(&self) {
        self.problem.offer(&self.clique, "exact");
    }
}
