//! Counts work and nodes, and looks at the clock only now and then.

use crate::control::Incumbent;

/// A unit of work is about an operation on a word, so this is some tens of microseconds.
const WORK_PER_POLL: u64 = 1 << 16;

/// Its nodes go to the incumbent when it is dropped.
pub struct Meter<'a> {
    incumbent: &'a Incumbent<'a>,
    limit: u64,
    work: u64,
    next_poll: u64,
    nodes: u64,
    exhausted: bool,
}

impl<'a> Meter<'a> {
    /// Runs out after `limit` units of work, or when the run stops.
    pub fn new(incumbent: &'a Incumbent<'a>, limit: u64) -> Self {
        Self { incumbent, limit, work: 0, next_poll: WORK_PER_POLL, nodes: 0, exhausted: false }
    }

    /// Counts `work`, and returns whether the search may go on.
    #[inline(always)]
    pub fn spend(&mut self, work: usize) -> bool {
        self.work += work as u64;
        if self.work >= self.next_poll {
            self.poll();
        }
        !self.exhausted
    }

    /// Like [`Self::spend`], for a node of a search tree.
    #[inline(always)]
    pub fn node(&mut self, work: usize) -> bool {
        self.nodes += 1;
        self.spend(work)
    }

    #[cold]
    fn poll(&mut self) {
        self.next_poll = self.work + WORK_PER_POLL;
        self.exhausted |= self.work >= self.limit || self.incumbent.stopped();
    }

    pub fn is_exhausted(&self) -> bool {
        self.exhausted
    }

    pub fn work(&self) -> u64 {
        self.work
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        self.incumbent.count_nodes(self.nodes);
    }
}
