//! Pairs up the vertices that no larger clique took.
//!
//! A greedy matching grows along augmenting paths, after Berge. Odd cycles aren't contracted, so a few may be missed.

use crate::graph::Lists;
use crate::run::Budget;

/// The mate of a single vertex.
const NONE: u32 = u32::MAX;
/// Each search for paths reads the graph once, and later ones find next to nothing.
const SEARCHES: usize = 16;

/// Splits the vertices that are `free` into adjacent pairs and single ones.
pub fn pair_up(lists: &Lists, free: &[bool], budget: &mut Budget) -> Vec<Vec<u32>> {
    let around = |v: u32| lists.row(v as usize).iter().copied().filter(|&u| free[u as usize]);
    let degrees: Vec<u32> =
        (0..lists.len()).map(|v| if free[v] { around(v as u32).count() as u32 } else { 0 }).collect();
    let vertices: Vec<u32> =
        lists.sorted_by(|v| degrees[v]).into_iter().filter(|&v| free[v]).map(|v| v as u32).collect();
    let mut mates = vec![NONE; lists.len()];
    for &v in &vertices {
        let single = |&u: &u32| mates[u as usize] == NONE && mates[v as usize] == NONE;
        if let Some(u) = around(v).filter(single).min_by_key(|&u| degrees[u as usize]) {
            (mates[u as usize], mates[v as usize]) = (v, u);
        }
    }
    budget.add(lists.size() as usize);
    for _ in 0..SEARCHES {
        // For a vertex that an alternating path has entered, the vertex before it.
        let (mut parents, mut grown, mut queue) = (vec![NONE; lists.len()], false, Vec::new());
        for &root in &vertices {
            if mates[root as usize] != NONE || parents[root as usize] != NONE {
                continue;
            }
            parents[root as usize] = root;
            queue.clear();
            queue.push(root);
            let (mut next, mut end) = (0, NONE);
            while let Some(&v) =
                queue.get(next).filter(|&&v| end == NONE && budget.charge(3 + lists.degree(v as usize) / 4))
            {
                next += 1;
                for u in around(v) {
                    let mate = mates[u as usize];
                    if u != root && (mate == NONE || parents[u as usize] == NONE) {
                        parents[u as usize] = v;
                        if mate == NONE {
                            end = u;
                            break;
                        }
                        parents[mate as usize] = u;
                        queue.push(mate);
                    }
                }
            }
            while end != NONE {
                let before = parents[end as usize];
                mates[end as usize] = before;
                (end, grown) = (std::mem::replace(&mut mates[before as usize], end), true);
            }
        }
        if !grown {
            break;
        }
    }
    let class = |&v: &u32| match mates[v as usize] {
        NONE => Some(vec![v]),
        mate => (v < mate).then(|| vec![v, mate]),
    };
    vertices.iter().filter_map(class).collect()
}
