//! Branch and bound.

pub mod published;

use crate::control::Subproblem;
use crate::kernels::{BitSet, bits};

/// Offers a heaviest clique if one passes the threshold, and returns a bound on the cliques of `problem`.
///
/// The bound is at most the threshold if the search ended within `work`, counted in about 10 ns each.
pub fn search(problem: &Subproblem, _threads: usize, mut work: u64) -> i64 {
    fn expand(problem: &Subproblem, clique: &mut Vec<usize>, mut candidates: BitSet, work: &mut u64) -> bool {
        problem.offer(clique, "exact");
        while let Some(v) = bits::first(&candidates) {
            if problem.weight_of(clique) + problem.weight_in(&candidates) <= problem.threshold() {
                break;
            }
            if *work == 0 || problem.stopped() {
                return false;
            }
            *work = work.saturating_sub(10);
            bits::remove(&mut candidates, v);
            let mut next = candidates.clone();
            bits::intersect(&mut next, problem.adjacency.row(v));
            clique.push(v);
            if !expand(problem, clique, next, work) {
                return false;
            }
            clique.pop();
        }
        true
    }
    let ended = expand(problem, &mut Vec::new(), BitSet::full(problem.len()), &mut work);
    if ended { problem.threshold() } else { problem.weights.iter().sum() }
}
