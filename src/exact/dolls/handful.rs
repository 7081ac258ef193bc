//! The search of `dolls` below a node with at most 64 candidates, whose sets are then single words.
//!
//! It prunes by the same table, and by the candidates' total weight, which no clique among them exceeds.

use crate::control::Subproblem;
use crate::kernels::bits;

pub struct Handful<'a> {
    problem: &'a Subproblem<'a>,
    vertices: [usize; 64],
    weights: [i64; 64],
    /// The table's entry for each vertex.
    optima: [i64; 64],
    /// Each vertex's earlier neighbours. Many are never needed, so they are looked up on first use.
    rows: [u64; 64],
    known_rows: u64,
    /// The clique on the path.
    pub clique: Vec<usize>,
    /// The heaviest clique met so far.
    pub best: i64,
    /// Only a heavier clique matters.
    pub floor: i64,
    pub nodes: u64,
}

impl<'a> Handful<'a> {
    pub const CAPACITY: usize = 64;

    pub fn new(problem: &'a Subproblem<'a>) -> Self {
        let (vertices, weights, optima, rows) = ([0; 64], [0; 64], [0; 64], [0; 64]);
        Self {
            problem,
            vertices,
            weights,
            optima,
            rows,
            known_rows: 0,
            clique: Vec::new(),
            best: 0,
            floor: 0,
            nodes: 0,
        }
    }

    /// Takes note of the clique on the path, which has this weight.
    #[inline(always)]
    pub fn reach(&mut self, weight: i64) {
        if weight > self.floor {
            self.problem.offer(&self.clique, "exact");
            self.best = self.best.max(weight);
            self.floor = self.best.min(self.problem.threshold());
        }
    }

    /// Searches all extensions of the clique by `candidates`. False if the run was stopped first.
    #[inline(always)]
    pub fn search(&mut self, weight: i64, candidates: &[u64], table: impl Fn(usize) -> i64) -> bool {
        let (mut size, mut total) = (0, 0);
        for v in bits::ones(candidates) {
            let i = size % 64;
            (self.vertices[i], self.weights[i], self.optima[i]) = (v, self.problem.weights[v], table(v));
            (size, total) = (size + 1, total + self.weights[i]);
        }
        self.known_rows = 0;
        size == 0 || self.descend(weight, u64::MAX >> (64 - size), total)
    }

    /// `left` is the weight of `candidates`.
    fn descend(&mut self, weight: i64, mut candidates: u64, mut left: i64) -> bool {
        while candidates != 0 {
            let i = candidates.ilog2() as usize;
            if weight + left.min(self.optima[i]) <= self.floor {
                break;
            }
            (candidates, left) = (candidates ^ 1 << i, left - self.weights[i]);
            self.nodes += 1;
            if self.nodes.is_multiple_of(super::POLL) && self.problem.stopped() {
                return false;
            }
            let (child, heavier) = (candidates & self.row(i), weight + self.weights[i]);
            let (mut rest, mut total) = (child, 0);
            while rest != 0 {
                total += self.weights[rest.trailing_zeros() as usize % 64];
                rest &= rest - 1;
            }
            if heavier + total > self.floor {
                self.clique.push(self.vertices[i]);
                self.reach(heavier);
                let finished = self.descend(heavier, child, total);
                self.clique.pop();
                if !finished {
                    return false;
                }
            }
        }
        true
    }

    #[inline(always)]
    fn row(&mut self, i: usize) -> u64 {
        if self.known_rows >> i & 1 == 0 {
            let row = self.problem.adjacency.row(self.vertices[i]);
            let earlier = self.vertices[..i].iter().rev();
            self.rows[i] = earlier.fold(0, |found, &v| found << 1 | u64::from(bits::contains(row, v)));
            self.known_rows |= 1 << i;
        }
        self.rows[i]
    }
}
