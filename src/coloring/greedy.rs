//! Linear colouring: each vertex in turn takes the smallest colour that is free.
//!
//! Building one whole class after another gives the same colouring, at a word operation for 64 vertices.

use crate::control::Control;
use crate::kernels::{BitMatrix, BitSet, accelerated, bits};

/// A class settles at least one in this many of its vertices, so weights cost at most this factor in time.
const SETTLED: usize = 32;

/// Reading the clock once in this many classes costs nothing measurable.
const CLASSES_PER_POLL: usize = 64;

/// Visits the next colour class: each of `candidates`, lowest first, that has no neighbour in it yet.
///
/// It uses `candidates` as its workspace.
#[inline(always)]
pub fn take_class<'a>(
    row: impl Fn(usize) -> &'a [u64],
    candidates: &mut [u64],
    mut visit: impl FnMut(usize),
) {
    let words = candidates.len();
    for index in 0..words {
        let mut word = candidates[index];
        while word != 0 {
            let v = 64 * index + word.trailing_zeros() as usize;
            let row = &row(v)[..words];
            word &= (word - 1) & !row[index];
            bits::subtract(candidates, row);
            visit(v);
        }
    }
}

/// A bound on the cliques within `set`, or `None` if stopped. Under unit weights it is the number of colours.
///
/// Each class pays the same share towards the weight of all its vertices, and a vertex joins classes until
/// it is paid for. A clique meets a class at most once, so it weighs no more than the shares together.
pub fn linear_bound(graph: &BitMatrix, weights: &[i64], set: &[u64], control: &Control) -> Option<i64> {
    let (mut owed, mut unpaid) = (weights.to_vec(), BitSet::from(set));
    let (mut candidates, mut class) = (unpaid.clone(), Vec::new());
    accelerated(
        #[inline(always)]
        || {
            let (mut bound, mut classes) = (0, 0_usize);
            while !bits::is_empty(&unpaid) {
                classes += 1;
                if classes.is_multiple_of(CLASSES_PER_POLL) && control.stopped() {
                    return None;
                }
                class.clear();
                candidates.copy_from_slice(&unpaid);
                take_class(|v| graph.row(v), &mut candidates, |v| class.push(v));
                let rank = class.len() / SETTLED;
                let share = *class.select_nth_unstable_by_key(rank, |&v| owed[v]).1;
                let share = owed[share];
                bound += share;
                for &v in &class {
                    owed[v] -= share;
                    if owed[v] <= 0 {
                        bits::remove(&mut unpaid, v);
                    }
                }
            }
            Some(bound)
        },
    )
}
