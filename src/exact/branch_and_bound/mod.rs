//! Parallel branch and bound on bitsets, after Tomita's MCS, San Segundo's BBMC and Li's MaxSAT solvers.
//!
//! A node covers as many of its candidates as the gap to the incumbent allows (`coloring`, `splitting`),
//! rules out more of them (`renumber`, `reasoning`), and branches on the rest.

mod classes;
mod coloring;
mod cursor;
mod forecast;
mod frontier;
mod local;
mod pruner;
mod reasoning;
mod renumber;
mod splitting;
mod techniques;
#[cfg(test)]
mod tests;
mod tree;
mod worker;

use cursor::Cursor;
use forecast::Forecast;
use frontier::Frontier;
pub use pruner::Pruner;
pub use techniques::Techniques;
use worker::Worker;

use crate::bounds;
use crate::graph::{Subproblem, degeneracy_order};
use crate::kernels::BitSet;
use crate::run::{Budget, Control, Engine, Needs, Turn};

/// For each thread: long beside starting it.
const SHORTEST_SLICE: u64 = 100_000;

pub struct BranchAndBound {
    /// The problem, with its vertices in search order.
    problem: Subproblem,
    techniques: Techniques,
    frontier: Frontier,
    work: u64,
    /// The work after which several threads next even out their stacks.
    slice: u64,
    forecast: Forecast,
    /// The last colouring bound, and the number of vertices that it was for.
    colored: (i64, usize),
}

impl BranchAndBound {
    /// For ordering `n` vertices. Its copy of the matrix is counted with the matrix.
    pub fn needs(n: usize) -> Needs {
        Needs { work: n.pow(2) as u64 / 8, bytes: 0 }
    }

    pub fn new(problem: &Subproblem) -> Self {
        let order = degeneracy_order(&problem.adjacency, |v| problem.weights[v]);
        let problem = problem.restrict(&order, &[]);
        problem.offer(&[]);
        Self {
            techniques: Techniques::new(&problem),
            frontier: Frontier::new(problem.len()),
            problem,
            work: 0,
            slice: 4 * SHORTEST_SLICE,
            forecast: Forecast::default(),
            colored: (i64::MAX, usize::MAX),
        }
    }

    /// A short search of a small problem on one thread. Returns a bound on the cliques that it hasn't ruled out.
    pub fn attempt(problem: &Subproblem, work: u64) -> i64 {
        Self::new(problem).search(1, &mut Budget::new(problem.control(), work))
    }

    fn search(&mut self, threads: usize, budget: &mut Budget) -> i64 {
        self.problem.refresh();
        let is_open = self.bound() > self.problem.threshold();
        while is_open && !budget.is_spent() && self.frontier.nodes().next().is_some() {
            let (before, left, techniques) = (budget.spent(), budget.left(), self.techniques);
            self.problem.search_apart(
                self.slice,
                budget,
                self.frontier.deal(threads),
                |problem, stack, budget| Worker::new(Cursor::new(problem, stack, techniques, budget)).run(),
            );
            let spent = budget.spent() - before;
            // A thread that has run out of branches waits for the slice's end. But a pause is dear, too.
            let has_waited = spent < self.slice.min(left) / 8 * 7;
            self.slice = if has_waited { spent / 2 } else { self.slice.saturating_mul(2) }
                .max(SHORTEST_SLICE * threads as u64);
            self.work += spent;
        }
        self.bound()
    }

    /// Colours the vertices whose branches are still open.
    fn bound(&mut self) -> i64 {
        let (Subproblem { adjacency, weights, .. }, open) = (&self.problem, self.frontier.open_prefix());
        if open < self.colored.1 {
            // It takes little time, and a run that was stopped needs it most.
            let (set, no_limits) = (BitSet::of(weights.len(), 0..open), Control::default());
            let bound = bounds::splitting::bound(adjacency, weights, &set, &no_limits);
            self.colored = (self.colored.0.min(bound.unwrap_or(i64::MAX)), open);
        }
        self.colored.0
    }
}

impl Engine for BranchAndBound {
    fn turn(&mut self, budget: &mut Budget) -> Turn {
        let bound = self.search(budget.control().threads, budget);
        self.problem.prove_rest(bound);
        Turn::goes_on_if(bound > self.problem.threshold())
    }

    fn forecast(&mut self, budget: &mut Budget) -> Option<f64> {
        self.problem.refresh();
        Some(self.forecast.left(&self.problem, self.techniques, &self.frontier, self.work, budget))
    }
}
