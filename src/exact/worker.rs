//! One thread's loop: take a branch from the queue, renumber it into a small matrix, and search it.

use super::queue::{Open, Task};
use super::splitting;
use super::tree::{Chain, Tree};
use super::walk::Walk;
use crate::coloring::degeneracy_order;
use crate::kernels::{BitMatrix, BitSet};

type Tree128 = Tree<2, Tree<1, ()>>;
type Tree512 = Tree<8, Tree<4, Tree128>>;
type Tree2048 = Tree<32, Tree<16, Tree512>>;

/// The trees are made on first use, so that a tiny graph doesn't pay for the wide ones.
pub struct Worker<'a> {
    walk: Walk<'a>,
    small: Option<Tree128>,
    medium: Option<Tree512>,
    large: Option<Tree2048>,
}

impl<'a> Worker<'a> {
    pub fn new(walk: Walk<'a>) -> Self {
        Self { walk, small: None, medium: None, large: None }
    }

    pub fn run(mut self) {
        let (queue, problem) = (self.walk.queue, self.walk.problem);
        while queue.serve(&problem.adjacency, |task| self.solve(task)) {}
        self.walk.settle();
    }

    fn solve(&mut self, Task { clique, candidates }: Task) {
        let (problem, size) = (self.walk.problem, candidates.len());
        let weight = problem.weight_of(&clique);
        self.walk.work += (20 + size * (problem.len() + 4 * size) / 1000) as u64;
        if weight + problem.weight_of(&candidates) <= problem.threshold() {
            if self.walk.is_due() {
                self.walk.settle();
            }
            return;
        }
        if size > Tree2048::CAPACITY {
            let candidates = BitSet::of(problem.len(), candidates);
            let gap = problem.threshold() - weight;
            let (_, branches) =
                splitting::split_any(&problem.adjacency, &problem.weights, candidates.clone(), gap);
            self.walk.queue.push(Open { clique, candidates, branches });
            self.walk.nodes += 1;
            self.walk.settle();
            return;
        }
        let (mut matrix, mut names) = (problem.adjacency.induced(&candidates), candidates);
        if size > self.walk.rules.reorder_above {
            let order = degeneracy_order(&matrix, |v| problem.weights[names[v]]);
            (matrix, names) = (matrix.induced(&order), order.iter().map(|&v| names[v]).collect());
            self.walk.work += (size * size / 50) as u64;
        }
        self.walk.clique = clique;
        let piece = Piece { matrix: &matrix, names: &names, weight, walk: &mut self.walk };
        match size {
            0..=64 => piece.search(&mut self.small.get_or_insert_with(Chain::new).narrower),
            65..=128 => piece.search(self.small.get_or_insert_with(Chain::new)),
            129..=256 => piece.search(&mut self.medium.get_or_insert_with(Chain::new).narrower),
            257..=512 => piece.search(self.medium.get_or_insert_with(Chain::new)),
            513..=1024 => piece.search(&mut self.large.get_or_insert_with(Chain::new).narrower),
            _ => piece.search(self.large.get_or_insert_with(Chain::new)),
        }
    }
}

struct Piece<'a, 'b> {
    matrix: &'b BitMatrix,
    names: &'b [usize],
    weight: i64,
    walk: &'b mut Walk<'a>,
}

impl Piece<'_, '_> {
    fn search<const W: usize, Narrower: Chain>(self, tree: &mut Tree<W, Narrower>) {
        tree.graph.load(self.matrix, self.names, &self.walk.problem.weights);
        tree.search(self.names.len(), None, self.weight, self.walk);
    }
}
