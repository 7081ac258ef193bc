//! A quick independent set, and a quick bound on the heaviest one.

use super::CLOCK_PERIOD;
use super::fetch::{AHEAD, ends, fetch};
use crate::control::Control;
use crate::graph::Lists;
use crate::kernels::{BitSet, bits};

/// The vertices by increasing `key`.
fn sorted_by(n: usize, key: impl Fn(usize) -> u32) -> Vec<usize> {
    let mut keyed: Vec<u64> = (0..n).map(|v| u64::from(key(v)) << 32 | v as u64).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|entry| entry as u32 as usize).collect()
}

/// Takes vertices of positive weight by decreasing weight for each vertex that they rule out.
pub fn greedy_independent_set(lists: &Lists, weights: &[i128]) -> Vec<usize> {
    // Non-negative floats are ordered as their bits are.
    let price = |v: usize| ((lists.row(v).len() + 1) as f32 / weights[v] as f32).to_bits();
    let n = lists.len();
    let (mut blocked, mut chosen) = (BitSet::of(n, (0..n).filter(|&v| weights[v] <= 0)), BitSet::empty(n));
    let order = sorted_by(n, price);
    for (step, &v) in order.iter().enumerate() {
        if step.is_multiple_of(AHEAD) {
            let free = order[step..].iter().take(AHEAD).filter(|&&v| !bits::contains(&blocked, v));
            fetch(free.map(|&v| ends(lists.row(v))));
        }
        if !bits::contains(&blocked, v) {
            bits::insert(&mut chosen, v);
            lists.neighbors(v).for_each(|u| bits::insert(&mut blocked, u));
        }
    }
    bits::ones(&chosen).collect()
}

/// Splits the weights among cliques. An independent set meets each at most once, so their sum bounds it.
pub fn clique_cover_bound(lists: &Lists, weights: &[i128], control: &Control) -> i128 {
    let (mut uncovered, mut bound) = (weights.to_vec(), 0);
    let (mut partners, mut candidates, mut clique) = (Vec::new(), Vec::new(), Vec::new());
    for (step, v) in sorted_by(lists.len(), |v| lists.row(v).len() as u32).into_iter().enumerate() {
        if step.is_multiple_of(CLOCK_PERIOD) && control.stopped() {
            break;
        }
        if uncovered[v] == 0 {
            continue;
        }
        partners.clear();
        partners.extend(lists.neighbors(v).filter(|&u| uncovered[u] > 0));
        // The last is taken first, and a vertex of low degree has few other chances.
        partners.sort_by_key(|&u| std::cmp::Reverse(lists.row(u).len()));
        while uncovered[v] > 0 {
            candidates.clone_from(&partners);
            clique.clear();
            clique.push(v);
            while let Some(u) = candidates.pop() {
                clique.push(u);
                candidates.retain(|&other| lists.has_edge(u, other));
            }
            let share = clique.iter().fold(i128::MAX, |least, &u| least.min(uncovered[u]));
            clique.iter().for_each(|&u| uncovered[u] -= share);
            partners.retain(|&u| uncovered[u] > 0);
            bound += share;
        }
    }
    bound + uncovered.iter().sum::<i128>()
}
