//! Iterated local search for independent sets, on adjacency lists.
//!
//! As in the search of Andrade, Resende and Werneck, a step forces a vertex into the set, repairs and
//! improves the set around it, and is kept or undone. It costs only what it touches.

mod cooling;
mod record;
mod state;
mod steps;

use std::sync::Arc;

use steps::Search;

use crate::graph::{Lists, Subproblem};
use crate::run::{Budget, Engine, Needs, Reservation, Store, Turn};

/// The memory of one thread's search, for each vertex.
const VERTEX_BYTES: u64 = 48;
/// Collecting a set reads every vertex, so a turn has this much work for each.
const TURN_WORK: u64 = 5;

pub struct IteratedSearch {
    problem: Subproblem<Lists>,
    /// One for each thread that it has had, the best first.
    searches: Vec<Search>,
    /// The memory of all but the first.
    memory: Vec<Reservation>,
    /// Its best set, for the store.
    best: Option<Arc<[usize]>>,
}

impl IteratedSearch {
    /// On `n` vertices and one thread.
    pub fn needs(n: usize) -> Needs {
        Needs { work: 0, bytes: VERTEX_BYTES * n as u64 }
    }

    pub fn new(problem: Subproblem<Lists>) -> Self {
        let mut search = Self { problem, searches: Vec::new(), memory: Vec::new(), best: None };
        search.add_search();
        search
    }

    /// It starts from the best solution.
    fn add_search(&mut self) {
        let Subproblem { adjacency, weights, .. } = &self.problem;
        let random = self.problem.control().random(2 * self.searches.len() as u64 + 1);
        self.searches.push(Search::new(adjacency.clone(), weights.clone(), &self.problem.best(), random));
    }
}

impl Engine for IteratedSearch {
    fn turn(&mut self, budget: &mut Budget) -> Turn {
        let (goal, threads) = (self.problem.goal(), budget.control().threads);
        while self.searches.len() < threads
            && budget.book()
            && let Ok(memory) =
                budget.control().memory.reserve(Self::needs(self.problem.len()).bytes, "a search")
        {
            self.memory.push(memory);
            self.add_search();
        }
        let count = threads.min(self.searches.len());
        budget
            .work_apart(u64::MAX, &mut self.searches[..count], |_, search, budget| search.run(budget, goal));
        self.searches.sort_by_key(|search| -search.best_weight());
        let best = self.best.insert(self.searches[0].best().into());
        self.problem.offer(best);
        Turn::GoesOn
    }

    fn exchange(&mut self, store: &mut Store) {
        store.local_best = self.best.take().or(store.local_best.take());
    }

    fn least_turn(&self) -> u64 {
        TURN_WORK * self.problem.len() as u64
    }

    fn promise(&self) -> f64 {
        super::promise(&self.problem, self.searches[0].best_weight())
    }
}
