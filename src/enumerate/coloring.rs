//! The colouring bound. A clique meets an independent set at most once, so if weights are split among
//! independent sets, no clique outweighs the sum of those sets' shares.

use crate::control::Control;
use crate::kernels::{BitMatrix, BitSet, bits};

/// The vertices in an order that colours well: the reverse of always removing the lightest neighbourhood.
/// There is none if the run is stopped first.
pub fn order(matrix: &BitMatrix, weights: &[i64], control: &Control) -> Option<Vec<usize>> {
    let n = matrix.len();
    let mut reach: Vec<i64> =
        (0..n).map(|v| bits::ones(matrix.row(v)).fold(weights[v], |sum, u| sum + weights[u])).collect();
    let (mut rest, mut order) = (BitSet::full(n), Vec::with_capacity(n));
    while let Some(v) = bits::ones(&rest).min_by_key(|&v| reach[v]) {
        (!control.stopped()).then_some(())?;
        bits::remove(&mut rest, v);
        bits::common(&rest, matrix.row(v)).for_each(|u| reach[u] -= weights[v]);
        order.push(v);
    }
    order.reverse();
    Some(order)
}

#[derive(Default)]
pub struct Coloring {
    /// The block's weights, none negative.
    pub weights: Vec<i64>,
    uncovered: Vec<i64>,
    waiting: Vec<u64>,
    allowed: Vec<u64>,
    class: Vec<usize>,
}

impl Coloring {
    /// Takes out of `candidates` vertices among which no clique weighs more than `budget`.
    #[inline(always)]
    pub fn cover(&mut self, matrix: &BitMatrix, candidates: &mut [u64], mut budget: i64) {
        self.uncovered.resize(self.weights.len(), 0);
        candidates[..].clone_into(&mut self.waiting);
        bits::ones(candidates).for_each(|v| self.uncovered[v] = self.weights[v]);
        loop {
            self.allowed.clone_from(&self.waiting);
            self.class.clear();
            let mut share = i64::MAX;
            for word in 0..self.allowed.len() {
                while self.allowed[word] != 0 {
                    let v = 64 * word + self.allowed[word].trailing_zeros() as usize;
                    self.allowed[word] &= self.allowed[word] - 1;
                    if self.uncovered[v] > budget {
                        bits::remove(&mut self.waiting, v);
                        continue;
                    }
                    share = share.min(self.uncovered[v]);
                    self.class.push(v);
                    bits::subtract(&mut self.allowed[word..], &matrix.row(v)[word..]);
                }
            }
            if self.class.is_empty() {
                return;
            }
            budget -= share;
            for &v in &self.class {
                self.uncovered[v] -= share;
                let covered = u64::from(self.uncovered[v] == 0) << (v % 64);
                self.waiting[v / 64] &= !covered;
                candidates[v / 64] &= !covered;
            }
        }
    }
}
