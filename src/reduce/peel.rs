//! Weighted core peeling, after Cai and Lin: a vertex whose closed neighbourhood is too light is in no heavy clique.

use crate::graph::Lists;
use crate::kernels::{BitSet, bits};
use crate::run::Control;

/// The greedy clique is tried from this many vertices. It only has to be good enough to peel against.
const STARTS: usize = 8;
/// Peeling ends with a pass that removes less than one vertex in this many, which keeps it linear.
const STALL: usize = 64;
/// A neighbourhood is summed this many vertices at a time, so that a hub is cleared early.
const SUMMED: usize = 32;

/// A maximal clique among the vertices of positive weight, preferring a high product of weight and degree.
pub fn greedy_clique(lists: &Lists, weights: &[i128], control: &Control) -> Vec<usize> {
    let promise = |v: usize| weights[v].saturating_mul(lists.degree(v) as i128 + 1);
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
    // Sixteen bits a vertex stay in the cache. Rounding up, and capping above the floor, only spares vertices.
    let shift = (floor.max(1).ilog2() + 1).saturating_sub(u16::BITS - 1);
    let Ok(floor) = u32::try_from(floor >> shift) else { return };
    let mut rough = vec![0_u16; lists.len()];
    for v in bits::ones(alive) {
        rough[v] = (((weights[v] - 1) >> shift) + 1).min(u16::MAX.into()) as u16;
    }
    // In the first pass, a degree that would do with the lightest neighbours saves reading their weights.
    let lightest = u32::from(rough.iter().copied().min().unwrap_or(0));
    let mut safe_degree = floor.checked_div(lightest).map_or(usize::MAX, |degree| degree as usize);
    let mut budget = control.budget();
    loop {
        let before = alive.clone();
        let mut removed = 0;
        for v in bits::ones(&before) {
            if !budget.charge(2) {
                return;
            }
            if lists.degree(v) >= safe_degree {
                continue;
            }
            let mut reach = u32::from(rough[v]);
            let is_light = lists.row(v).chunks(SUMMED).all(|neighbors| {
                reach += neighbors.iter().map(|&u| u32::from(rough[u as usize])).sum::<u32>();
                reach <= floor
            });
            if is_light && reach <= floor {
                bits::remove(alive, v);
                (rough[v], removed) = (0, removed + 1);
            }
        }
        if removed * STALL <= bits::count(alive) {
            return;
        }
        safe_degree = usize::MAX;
    }
}
