//! Effort is counted in work, so that runs repeat. A unit of work takes about 10 ns.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Control, parallel};

/// The work between two looks at the clock and at the other threads, which take about five units.
const BOOKING_INTERVAL: u64 = 10_000;

/// An amount of work that ends early if the run stops. Every long loop charges one, and asks whether to go on.
pub struct Budget {
    control: Control,
    allowed: u64,
    /// What all handles on the budget have booked.
    booked: Arc<AtomicU64>,
    unbooked: u64,
    /// The unbooked work at which to book. It is 0 once the budget is spent.
    due: u64,
    /// Branch-and-bound nodes, which go to the log with the work.
    pub nodes: u64,
}

impl Budget {
    pub fn new(control: &Control, allowed: u64) -> Self {
        Self::on_account(control, allowed, Arc::default())
    }

    /// Another handle on the same budget.
    pub fn share(&self) -> Self {
        Self::on_account(&self.control, self.allowed, self.booked.clone())
    }

    fn on_account(control: &Control, allowed: u64, booked: Arc<AtomicU64>) -> Self {
        let mut budget = Self { control: control.clone(), allowed, booked, unbooked: 0, due: 0, nodes: 0 };
        budget.book();
        budget
    }

    /// Counts `work`, and tells whether to go on.
    #[inline(always)]
    pub fn charge(&mut self, work: usize) -> bool {
        self.add(work);
        !self.is_due() || self.book()
    }

    /// Like [`Self::charge`], for a node of a search tree.
    #[inline(always)]
    pub fn charge_node(&mut self, work: usize) -> bool {
        self.nodes += 1;
        self.charge(work)
    }

    /// Counts `work`, for a loop that can't stop here.
    #[inline(always)]
    pub fn add(&mut self, work: usize) {
        self.unbooked += work as u64;
    }

    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.unbooked >= self.due
    }

    /// Books the work and the nodes now, looks at the clock, and tells whether to go on.
    #[cold]
    pub fn book(&mut self) -> bool {
        let left = self.record();
        self.due = if self.control.stopped() { 0 } else { BOOKING_INTERVAL.min(left) };
        !self.is_spent()
    }

    /// Passes on what is unbooked, and returns the work that is left.
    fn record(&mut self) -> u64 {
        let (work, log) = (std::mem::take(&mut self.unbooked), &self.control.log);
        log.nodes.fetch_add(std::mem::take(&mut self.nodes), Relaxed);
        let in_run = self.control.work_limit.saturating_sub(log.add_work(work));
        self.allowed.saturating_sub(self.booked.fetch_add(work, Relaxed) + work).min(in_run)
    }

    /// The limits of the work, with the number of threads that it may take.
    pub fn control(&self) -> &Control {
        &self.control
    }

    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        self.due == 0
    }

    pub fn spent(&self) -> u64 {
        self.booked.load(Relaxed) + self.unbooked
    }

    pub fn left(&self) -> u64 {
        self.allowed.saturating_sub(self.spent())
    }

    /// Runs `work` on each of `states`, on a thread and an equal part of at most `most` of this budget. So timing
    /// plays no role.
    pub fn work_apart<S: Send>(
        &mut self,
        most: u64,
        states: &mut [S],
        work: impl Fn(usize, &mut S, &mut Budget) + Sync,
    ) {
        let part = self.left().min(most).div_ceil(states.len() as u64);
        let spent = parallel::map_items(states.len(), states.iter_mut(), |index, state| {
            let mut budget = Self::new(&self.control, part);
            work(index, state, &mut budget);
            budget.spent()
        });
        self.pay_for(spent.iter().sum());
    }

    /// Counts `work` that other budgets have booked with the run.
    pub fn pay_for(&mut self, work: u64) {
        self.booked.fetch_add(work, Relaxed);
        self.book();
    }
}

impl Drop for Budget {
    /// It doesn't ask whether to stop: the caller's condition may be the very panic that drops it.
    fn drop(&mut self) {
        self.record();
    }
}
