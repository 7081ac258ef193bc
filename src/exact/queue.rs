//! The open parts of the search tree, shared among the threads.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::kernels::{BitMatrix, BitSet, bits};

/// A node whose `branches` are still to be searched. The rest of its `candidates` need no branch.
pub struct Open {
    pub clique: Vec<usize>,
    pub candidates: BitSet,
    pub branches: BitSet,
}

/// A clique, and the vertices that may extend it.
pub struct Task {
    pub clique: Vec<usize>,
    pub candidates: Vec<usize>,
}

#[derive(Default)]
struct State {
    open: Vec<Open>,
    busy: usize,
}

#[derive(Default)]
pub struct Queue {
    state: Mutex<State>,
    changed: Condvar,
    hungry: AtomicBool,
    /// The work that may still be done before the search pauses.
    budget: AtomicU64,
}

impl Queue {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn set_budget(&self, work: u64) {
        self.budget.store(work, Relaxed);
        self.hungry.store(false, Relaxed);
    }

    /// Takes `work` out of the budget, and tells whether any is left.
    pub fn spend(&self, work: u64) -> bool {
        let before = self.budget.fetch_update(Relaxed, Relaxed, |left| Some(left.saturating_sub(work)));
        before.is_ok_and(|before| before > work)
    }

    /// Whether a thread is waiting for work.
    pub fn is_hungry(&self) -> bool {
        self.hungry.load(Relaxed)
    }

    pub fn push(&self, open: Open) {
        if bits::is_empty(&open.branches) {
            return;
        }
        let mut state = self.state();
        state.open.push(open);
        self.hungry.store(false, Relaxed);
        drop(state);
        self.changed.notify_all();
    }

    /// Runs `work` on the next branch. False if the tree is done or the budget is spent.
    pub fn serve(&self, adjacency: &BitMatrix, work: impl FnOnce(Task)) -> bool {
        let mut state = self.state();
        let task = loop {
            if self.budget.load(Relaxed) == 0 || (state.open.is_empty() && state.busy == 0) {
                self.changed.notify_all();
                return false;
            }
            if let Some(task) = state.next_task(adjacency) {
                break task;
            }
            self.hungry.store(true, Relaxed);
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        };
        state.busy += 1;
        drop(state);
        work(task);
        self.state().busy -= 1;
        true
    }

    /// While no thread is at work: how many vertices, from the first, hold all cliques that are still open.
    pub fn open_prefix(&self) -> usize {
        let end = |open: &Open| bits::ones(&open.candidates).chain(open.clique.iter().copied()).max();
        self.state().open.iter().filter_map(end).max().map_or(0, |last| last + 1)
    }
}

impl State {
    fn next_task(&mut self, adjacency: &BitMatrix) -> Option<Task> {
        let open = self.open.last_mut()?;
        let word = open.branches.iter().rposition(|&word| word != 0)?;
        let v = 64 * word + open.branches[word].ilog2() as usize;
        bits::remove(&mut open.branches, v);
        bits::remove(&mut open.candidates, v);
        let candidates = bits::common(&open.candidates, adjacency.row(v)).collect();
        let task = Task { clique: [&open.clique[..], &[v]].concat(), candidates };
        if bits::is_empty(&open.branches) {
            self.open.pop();
        }
        Some(task)
    }
}
