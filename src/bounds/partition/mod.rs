//! Partitions the vertices into cliques of the conflict graph. A solution holds at most one vertex of each.
//!
//! Graphs from constraints, codes and formulas often have such a partition with hardly more classes than the
//! optimum has vertices. This way to find it is ours: the largest clique that grows from a vertex goes first.

mod grower;
mod matching;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;
use std::sync::Arc;

pub use grower::Grower;

use crate::graph::{Lists, Subproblem};
use crate::run::{Budget, Cover, Engine, LONG_SHOT, Needs, Store, Turn};

/// A partition may be tight if it seems to have so many classes for each vertex of the best solution. Fewer than
/// one are impossible, and show that the cliques overlap.
const PLAUSIBLE: RangeInclusive<f64> = 0.7..=1.5;
/// A sparse graph takes less work than this for each vertex, and is partitioned whatever it seems to have.
const VERTEX_WORK: u64 = 200;
/// Classes that stand out are found within this many passes over the lists.
const PASSES: u64 = 8;

/// From this mean size of a class on, a search over the partition beats a SAT solver by far. Below, it mostly loses.
const LARGE_CLASS: usize = 8;

pub fn has_large_classes(classes: &[Vec<u32>]) -> bool {
    classes.iter().map(Vec::len).sum::<usize>() >= LARGE_CLASS * classes.len()
}

/// The partition of `problem`, unless the run is stopped first.
#[cfg(feature = "maxsat")]
pub fn of(problem: &Subproblem<Lists>) -> Option<Cover> {
    let mut partitioner = Partitioner::new(problem.for_copy(&problem.incumbent));
    partitioner.turn(&mut problem.control().budget());
    partitioner.result
}

pub struct Partitioner {
    problem: Subproblem<Lists>,
    result: Option<Cover>,
    grower: Grower,
    /// The size of the largest clique that each vertex has been seen in.
    sizes: Vec<u32>,
    /// The vertices below this one have been seen in a clique.
    seen: usize,
    /// Vertices by the size of their clique when it was last grown, then by low degree.
    heap: BinaryHeap<(u32, Reverse<u32>, u32)>,
    free: Vec<bool>,
    classes: Vec<Vec<u32>>,
    work: u64,
}

impl Partitioner {
    /// On lists of this size.
    pub fn needs(n: usize, size: u64) -> Needs {
        Needs::on_lists(size, 100 * n as u64)
    }

    pub fn new(problem: Subproblem<Lists>) -> Self {
        let (n, (seen, heap, classes, work)) = (problem.len(), Default::default());
        Self {
            problem,
            result: None,
            grower: Grower::new(n),
            sizes: vec![0; n],
            seen,
            heap,
            free: vec![true; n],
            classes,
            work,
        }
    }

    /// Takes cliques of three or more vertices. Returns whether none is left.
    fn take_cliques(&mut self, budget: &mut Budget) -> bool {
        let lists = &*self.problem.adjacency;
        let degree = |v: u32| Reverse(lists.degree(v as usize) as u32);
        while self.seen < lists.len() {
            if self.sizes[self.seen] < 3 {
                let clique = self.grower.grow(lists, (self.seen as u32, None), |_| true, budget);
                for &v in clique {
                    if clique.len() >= 3 && self.sizes[v as usize] < clique.len() as u32 {
                        self.sizes[v as usize] = clique.len() as u32;
                        self.heap.push((clique.len() as u32, degree(v), v));
                    }
                }
            }
            self.seen += 1;
            if !budget.charge(1) {
                return false;
            }
        }
        while let Some((size, _, v)) = self.heap.pop() {
            if self.free[v as usize] {
                let clique = self.grower.grow(lists, (v, None), |u| self.free[u as usize], budget);
                if clique.len() as u32 >= size {
                    clique.iter().for_each(|&u| self.free[u as usize] = false);
                    self.classes.push(clique.to_vec());
                } else if clique.len() >= 3 {
                    self.heap.push((clique.len() as u32, degree(v), v));
                }
            }
            if !budget.charge(5) {
                return false;
            }
        }
        true
    }
}

impl Engine for Partitioner {
    fn turn(&mut self, budget: &mut Budget) -> Turn {
        if !self.take_cliques(budget) {
            self.work += budget.spent();
            return Turn::GoesOn;
        }
        // The matching takes a few passes, and can't pause.
        let (mut classes, mut own) = (std::mem::take(&mut self.classes), self.problem.control().budget());
        classes.extend(matching::pair_up(&self.problem.adjacency, &self.free, &mut own));
        budget.pay_for(own.spent());
        let cover = self.result.insert(Cover::of_partition(classes, &self.problem.full_weights()));
        self.problem.prove_full(cover.bound());
        Turn::Done
    }

    fn exchange(&mut self, store: &mut Store) {
        store.partition = self.result.take().map(Arc::new).or(store.partition.take());
    }

    /// From the cliques so far it guesses the number of classes, and compares that with the best solution.
    fn promise(&self) -> f64 {
        let (mut seen, mut classes) = (0.0, 0.0);
        for &size in self.sizes.iter().filter(|&&size| size > 0) {
            (seen, classes) = (seen + 1.0, classes + 1.0 / f64::from(size));
        }
        let ratio =
            classes / seen * self.sizes.len() as f64 / self.problem.incumbent.best().vertices.len() as f64;
        let passes = if PLAUSIBLE.contains(&ratio) { PASSES } else { 0 };
        let worth = VERTEX_WORK * self.sizes.len() as u64 + passes * self.problem.adjacency.size();
        if self.work < worth { 1.0 } else { LONG_SHOT }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;
    use rand::seq::SliceRandom;

    use super::*;
    use crate::kernels::BitMatrix;
    use crate::testing::{Case, rng};

    #[test]
    fn classes_that_are_hidden_among_random_conflicts_are_found() {
        for (classes, size, noise) in [(30, 15, 0.1), (60, 6, 0.02), (200, 2, 0.003)] {
            let (mut rng, mut class) = (rng(1), Vec::from_iter((0..classes * size).map(|v| v / size)));
            class.shuffle(&mut rng);
            let matrix =
                BitMatrix::from_fn(class.len(), |u, v| class[u] != class[v] && !rng.random_bool(noise));
            let bound = Case { matrix, weights: vec![1; class.len()] }.with(|problem| {
                Partitioner::new(problem.to_lists()).turn(&mut problem.control().budget());
                problem.incumbent.best().bound.unwrap()
            });
            assert!(bound <= classes as i128 * 101 / 100, "{classes} of {size}");
        }
    }
}
