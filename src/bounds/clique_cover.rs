//! Weight splitting for independent sets, on the lists of a graph whose complement would not fit.

use crate::graph::Lists;
use crate::run::{Budget, Control};

/// It ends after this many passes over the lists. Only large cliques and hubs, which come last, would take more.
const PASSES: u64 = 8;

/// Splits the weights among cliques. An independent set meets each at most once, so their sum bounds it.
pub fn bound(lists: &Lists, weights: &[i128], control: &Control) -> i128 {
    let (mut uncovered, mut bound) = (weights.to_vec(), 0);
    let (mut partners, mut candidates, mut clique) = (Vec::new(), Vec::new(), Vec::new());
    let mut budget = Budget::new(control, PASSES * lists.size());
    for v in lists.sorted_by(|v| lists.degree(v) as u32) {
        if !budget.charge(1 + lists.degree(v)) {
            break;
        }
        if uncovered[v] == 0 {
            continue;
        }
        partners.clear();
        partners.extend(lists.neighbors(v).filter(|&u| uncovered[u] > 0));
        // The last is taken first, and a vertex of low degree has few other chances.
        partners.sort_by_key(|&u| std::cmp::Reverse(lists.degree(u)));
        while uncovered[v] > 0 && budget.charge(partners.len()) {
            candidates.clone_from(&partners);
            clique.clear();
            clique.push(v);
            while let Some(u) = candidates.pop().filter(|_| budget.charge(candidates.len())) {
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
