//! The weighted colouring bound, which splits a vertex's weight across several classes.
//!
//! It is sound because a clique has at most one vertex in an independent set. If the classes of each vertex
//! weigh at least as much as the vertex, no clique weighs more than all classes together.

use super::classes::Classes;
use super::local::Local;
use crate::coloring::take_class;
use crate::kernels::{BitMatrix, BitSet, Set, accelerated, bits};

/// On a whole graph, a class with more vertices than this may weigh more than its lightest needs.
const LARGE_CLASS: usize = 12;

/// Fills classes of total weight `gap` at most, and returns the vertices that they don't fully cover.
#[inline(always)]
pub fn split<const W: usize>(
    graph: &Local<W>,
    classes: &mut Classes<W>,
    uncovered: &mut [i64],
    mut left: Set<W>,
    mut gap: i64,
) -> Set<W> {
    let uncovered = &mut uncovered[..64 * W];
    if W <= 2 {
        uncovered.copy_from_slice(&graph.weights()[..64 * W]);
    } else {
        for v in bits::ones(&left.0) {
            uncovered[v] = graph.weight(v);
        }
    }
    let mut count = 0;
    while gap > 0 {
        let mut lightest = i64::MAX;
        let class = graph.independent_set(
            left,
            #[inline(always)]
            |v| {
                lightest = lightest.min(uncovered[v]);
            },
        );
        let weight = lightest.min(gap);
        let mut covered = Set::EMPTY;
        for i in 0..W {
            let mut word = class.0[i];
            while word != 0 {
                let rest = &mut uncovered[64 * i + word.trailing_zeros() as usize % 64];
                *rest -= weight;
                covered.0[i] |= word & word.wrapping_neg() & ((*rest - 1) >> 63) as u64;
                word &= word - 1;
            }
        }
        left = left - covered;
        if left.is_empty() {
            return left;
        }
        classes.put(count, class);
        classes.weights[count] = weight;
        (count, gap) = (count + 1, gap - weight);
    }
    classes.open(count);
    left
}

/// The same on a graph of any size: the weight of the classes, and the vertices that are left over.
pub fn split_any(matrix: &BitMatrix, weights: &[i64], mut left: BitSet, gap: i64) -> (i64, BitSet) {
    let (mut uncovered, mut open, mut class, mut total) = (weights.to_vec(), left.clone(), Vec::new(), 0);
    accelerated(
        #[inline(always)]
        || {
            while let Some(first) = bits::first(&left).filter(|_| total < gap) {
                open.copy_from_slice(&left);
                class.clear();
                take_class(|v| matrix.row(v), &mut open, |v| class.push(v));
                // Large classes would otherwise cover one vertex each, at a cubic cost in all.
                let least =
                    if class.len() > LARGE_CLASS { uncovered[first].min(weights[first] / 4) } else { 0 };
                let weight =
                    class.iter().map(|&v| uncovered[v]).fold(i64::MAX, i64::min).max(least).min(gap - total);
                total += weight;
                for &v in &class {
                    uncovered[v] -= weight;
                    if uncovered[v] <= 0 {
                        bits::remove(&mut left, v);
                    }
                }
            }
        },
    );
    (total, left)
}
