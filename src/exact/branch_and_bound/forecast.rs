//! Estimates the work that is left in the tree, by Knuth's random probes.
//!
//! A probe searches a random open branch for a moment, then a random one of those that this leaves open, and so on.
//! Each step's work counts divided by the chance of reaching it. That large branches are likelier is our choice.

use rand::Rng;

use super::Techniques;
use super::cursor::Cursor;
use super::frontier::{Branch, Frontier, Open, Stack};
use super::worker::Worker;
use crate::graph::Subproblem;
use crate::kernels::bits;
use crate::run::{Budget, Random};

/// The search at each step, beside setting it up. It takes in the small subtrees, which vary most.
const STEP_WORK: u64 = 3000;
/// A branch is chosen by this power of its candidates. Its work grows by the third on thin graphs, and the twelfth
/// on dense ones.
const GROWTH: i32 = 6;
/// Probes go on until they have cost this part of what they predict, or at most this work.
const EFFORT: (f64, u64) = (1.0 / 500.0, 400_000);
/// Months of work. How far beyond this a tree is makes no difference.
const HOPELESS: f64 = 1e15;

#[derive(Default)]
pub struct Forecast {
    /// The work of the whole tree.
    total: f64,
    /// The tree's work and the threshold when that was estimated.
    made_at: Option<(u64, i64)>,
}

impl Forecast {
    /// The work that is left after `work`. It probes again when that is four times as much, or the threshold has risen.
    pub fn left(
        &mut self,
        problem: &Subproblem,
        techniques: Techniques,
        frontier: &Frontier,
        work: u64,
        budget: &mut Budget,
    ) -> f64 {
        let threshold = problem.threshold();
        let is_alike = self.made_at.is_some_and(|(_, old)| old == threshold || self.total >= HOPELESS);
        let is_stale = !is_alike || self.made_at.is_some_and(|(old, _)| work >= 4 * old);
        if is_stale && !budget.is_spent() {
            let total = work as f64
                + mean_probe(problem, techniques, frontier, problem.control().random(work), budget);
            self.total = if is_alike && self.total < HOPELESS { (self.total * total).sqrt() } else { total };
            self.made_at = Some((work, threshold));
        }
        (self.total - work as f64).max(0.0)
    }
}

fn mean_probe(
    problem: &Subproblem,
    techniques: Techniques,
    frontier: &Frontier,
    mut random: Random,
    budget: &mut Budget,
) -> f64 {
    // What a probe finds must not change the search.
    let (problem, mut stack) = (problem.for_copy(&problem.incumbent.copy(1)), Stack::default());
    problem.control().log.enter(problem.control().log.stage());
    let mut worker = Worker::new(Cursor::new(&problem, &mut stack, techniques, problem.control().budget()));
    let (first, mut sum, mut count, mut spent) = (Choice::new(&problem, frontier.nodes()), 0.0, 0.0, 0);
    let goes_on = |sum: f64| sum < HOPELESS && !problem.stopped();
    while count == 0.0
        || spent < EFFORT.1.min(budget.left()).min((EFFORT.0 * sum / count) as u64) && goes_on(sum)
    {
        let (mut drawn, mut multiple) = (first.draw(&mut random), 1.0);
        while let Some((branch, chance)) = drawn.filter(|_| goes_on(sum)) {
            let work = worker.sample(branch, Budget::new(problem.control(), STEP_WORK));
            multiple /= chance;
            (sum, spent) = (sum + multiple * work as f64, spent + work);
            let left = std::mem::take(worker.stack());
            drawn = Choice::new(&problem, left.0.iter()).draw(&mut random);
        }
        count += 1.0;
    }
    budget.pay_for(spent);
    sum / count
}

/// The untried branches of some nodes, each with the sum of the odds up to it.
struct Choice<'a> {
    problem: &'a Subproblem,
    branches: Vec<(&'a Open, usize, f64)>,
}

impl<'a> Choice<'a> {
    fn new(problem: &'a Subproblem, nodes: impl Iterator<Item = &'a Open>) -> Self {
        let (mut branches, mut sum) = (Vec::new(), 0.0);
        for open in nodes {
            for v in bits::ones(&open.untried) {
                sum += (1.0 + bits::count(&open.below(v, &problem.adjacency)) as f64).powi(GROWTH);
                branches.push((open, v, sum));
            }
        }
        Self { problem, branches }
    }

    /// A branch, and the chance that it had.
    fn draw(&self, random: &mut Random) -> Option<(Branch, f64)> {
        let total = self.branches.last()?.2;
        let point = total * random.random::<f64>();
        let index = self.branches.partition_point(|branch| branch.2 < point);
        let ((open, v, sum), before) = (self.branches[index], index.checked_sub(1));
        let odds = sum - before.map_or(0.0, |before| self.branches[before].2);
        Some((open.branch(v, &self.problem.adjacency), odds / total))
    }
}
