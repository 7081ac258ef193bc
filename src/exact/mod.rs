//! Branch and bound: our fast solver here, and the papers' in `published`.
//!
//! A node covers as many of its candidates as the gap to the incumbent allows (`coloring`, `splitting`),
//! absorbs more of them (`recoloring`, `propagation`), and branches on the rest. On thin weighted graphs a
//! second search (`dolls`) runs beside that one, and whichever ends first gives the proof.

mod classes;
mod coloring;
mod dolls;
mod local;
mod propagation;
pub mod published;
mod queue;
mod recoloring;
mod rules;
mod splitting;
#[cfg(test)]
mod tests;
mod tree;
mod walk;
mod worker;

use std::cell::{Cell, OnceCell};

use dolls::Dolls;
use queue::{Open, Queue};
use rules::Rules;
use walk::Walk;
use worker::Worker;

use crate::coloring::degeneracy_order;
use crate::control::{Subproblem, parallel};
use crate::kernels::BitSet;

/// Of two searches, the one that looks worse for the graph still gets one part in this many.
const HEDGE: u64 = 24;

/// Turns double from this length. Between them, the bound may show that the open branches can't matter.
const FIRST_TURN: u64 = 100_000;

/// The two searches take turns at least this often, for each thread.
const LONGEST_TURN: u64 = 20_000_000;

/// A search that can pause and go on.
pub struct Search<'a> {
    /// The problem, with its vertices in search order.
    problem: Subproblem<'a>,
    rules: Rules,
    queue: Queue,
    dolls: OnceCell<Dolls<'a>>,
    /// The last colouring bound, and the number of vertices that it was for.
    colored: Cell<(i64, usize)>,
    spent: Cell<u64>,
}

impl<'a> Search<'a> {
    pub fn new(problem: &Subproblem<'a>) -> Self {
        let order = degeneracy_order(&problem.adjacency, |v| problem.weights[v]);
        let problem = problem.restrict(&order, &[]);
        let (queue, all) = (Queue::default(), BitSet::full(problem.len()));
        problem.offer(&[], "exact");
        queue.push(Open { clique: Vec::new(), candidates: all.clone(), branches: all });
        Self {
            rules: Rules::new(&problem),
            problem,
            queue,
            dolls: OnceCell::new(),
            colored: Cell::new((i64::MAX, usize::MAX)),
            spent: Cell::new(0),
        }
    }

    /// Goes on for `work` units of about 10 ns. Returns a bound on the cliques that it hasn't ruled out.
    fn run(&self, threads: usize, mut work: u64) -> i64 {
        loop {
            self.problem.refresh();
            let bound = self.bound();
            if work == 0 || bound <= self.problem.threshold() || self.problem.stopped() {
                return bound;
            }
            let longest = if self.rules.dolls { LONGEST_TURN * threads as u64 } else { u64::MAX };
            let turn = work.min(longest).min(self.spent.get().saturating_add(FIRST_TURN));
            self.spent.set(self.spent.get().saturating_add(turn));
            work -= turn;
            let for_dolls = self.work_for_dolls(turn);
            if for_dolls > 0 {
                self.dolls.get_or_init(|| Dolls::new(&self.problem)).run(threads, for_dolls);
            }
            if !self.dolls_are_done() {
                let Self { problem, queue, rules, .. } = self;
                queue.set_budget(turn - for_dolls);
                parallel::workers(threads, |_| Worker::new(Walk::new(problem, queue, *rules)).run());
            }
        }
    }

    /// A clique larger than chance would make points to structure, which colouring uses and the table doesn't.
    fn work_for_dolls(&self, work: u64) -> u64 {
        match self.rules.dolls {
            false => 0,
            true if self.problem.incumbent.vertices().len() as f64 > self.rules.random_clique => work / HEDGE,
            true => work - work / HEDGE,
        }
    }

    fn dolls_are_done(&self) -> bool {
        self.dolls.get().is_some_and(|dolls| dolls.share_done() >= 1.0)
    }

    fn bound(&self) -> i64 {
        let open = if self.dolls_are_done() { 0 } else { self.queue.open_prefix() };
        let (earlier, colored) = self.colored.get();
        if open < colored {
            let Subproblem { adjacency, weights, .. } = &self.problem;
            let (bound, _) =
                splitting::split_any(adjacency, weights, BitSet::of(weights.len(), 0..open), i64::MAX);
            self.colored.set((bound.min(earlier), open));
        }
        self.colored.get().0
    }

    /// A rough and hopeful guess at the share of the search that is done. The effort for the first k of n
    /// vertices grows like a high power of k.
    pub fn progress(&self) -> f64 {
        let open = self.queue.open_prefix().saturating_sub(1) as f64 / self.problem.len().max(1) as f64;
        (1.0 - open.powi(12)).max(self.dolls.get().map_or(0.0, |dolls| dolls.share_done().powi(5)))
    }

    /// Goes on for `work` units of about 10 ns, and gives the incumbent the bound.
    pub fn prove(&self, threads: usize, work: u64) {
        self.problem.prove(self.run(threads, work));
    }
}

/// Offers a heaviest clique if one passes the threshold, and returns a bound on the cliques of `problem`.
///
/// The bound is at most the threshold if the search ended within `work`, counted in about 10 ns each.
pub fn search(problem: &Subproblem, threads: usize, work: u64) -> i64 {
    let bound = Search::new(problem).run(threads, work);
    problem.refresh();
    bound.max(problem.threshold())
}
