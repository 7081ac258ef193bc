//! Weighted core peeling: a vertex whose closed neighbourhood is too light is in no heavy clique.

use super::CLOCK_PERIOD;
use crate::control::Control;
use crate::graph::Lists;
use crate::kernels::{BitSet, bits};

/// The greedy clique is tried from this many vertices. It only has to be good enough to peel against.
const STARTS: usize = 8;
/// Peeling ends with a pass that removes less than one vertex in this many, which keeps it linear.
const STALL: usize = 64;

/// A maximal clique among the vertices of positive weight, preferring a high product of weight and degree.
pub fn greedy_clique(lists: &Lists, weights: &[i128], control: &Control) -> Vec<usize> {
    let promise = |v: usize| weights[v].saturating_mul(lists.row(v).len() as i128 + 1);
    let mut starts: Vec<(i128, usize)> = Vec::new();
    for start in (0..lists.len()).filter(|&v| weights[v] > 0).map(|v| (promise(v), v)) {
        if starts.get(STARTS - 1).is_none_or(|last| start.0 > last.0) {
            starts.insert(starts.partition_point(|other| other.0 >= start.0), start);
            starts.truncate(STARTS);
        }
    }
    let weight_of = |clique: &[usize]| clique.iter().map(|&v| weights[v]).sum::<i128>();
    let mut best = Vec::new();
    for (_, start) in starts {
        if best.contains(&start) || !best.is_empty() && control.stopped() {
            continue;
        }
        let mut candidates: Vec<usize> = lists.neighbors(start).filter(|&v| weights[v] > 0).collect();
        let mut clique = vec![start];
        while let Some(next) = candidates.iter().copied().max_by_key(|&v| promise(v)) {
            clique.push(next);
            candidates.retain(|&v| lists.has_edge(next, v));
        }
        if weight_of(&clique) > weight_of(&best) {
            best = clique;
        }
    }
    best
}

/// Takes out of `alive` vertices that are in no clique heavier than `floor`. No weight may be negative.
pub fn peel(lists: &Lists, weights: &[i128], floor: i128, alive: &mut BitSet, control: &Control) {
    loop {
        let before = alive.clone();
        let mut removed = 0;
        for (step, v) in bits::ones(&before).enumerate() {
            if step.is_multiple_of(CLOCK_PERIOD) && control.stopped() {
                return;
            }
            let mut reach = weights[v];
            let mut neighbors = lists.neighbors(v).filter(|&u| bits::contains(alive, u));
            while reach <= floor
                && let Some(u) = neighbors.next()
            {
                reach += weights[u];
            }
            drop(neighbors);
            if reach <= floor {
                bits::remove(alive, v);
                removed += 1;
            }
        }
        if removed * STALL <= bits::count(alive) {
            return;
        }
    }
}
