//! Brélaz's DSATUR: the vertex with the most colours among its neighbours takes the smallest free one.
//!
//! Ties go to the vertex with the most uncoloured neighbours, and then to the lowest.

use super::Coloring;
use super::counters::Counters;
use crate::control::Control;
use crate::kernels::{BitMatrix, BitSet, accelerated, bits};

/// Reading the clock once in this many vertices costs nothing measurable.
const VERTICES_PER_POLL: usize = 256;

/// The colouring, or `None` if stopped.
pub fn dsatur(graph: &BitMatrix, control: &Control) -> Option<Coloring> {
    accelerated(
        #[inline(always)]
        || {
            let (n, words) = (graph.len(), graph.words());
            let (mut saturation, mut degree) = (Counters::new(words, n), Counters::new(words, n));
            for v in 0..n {
                degree.set(v, graph.degree(v));
            }
            let (mut uncolored, mut set) = (BitSet::full(n), BitSet::empty(n));
            // For each colour, the vertices with a neighbour of that colour.
            let mut barred: Vec<u64> = Vec::new();
            let mut coloring = Coloring { colors: vec![0; n], count: 0 };
            for step in 1..=n {
                if step.is_multiple_of(VERTICES_PER_POLL) && control.stopped() {
                    return None;
                }
                set.copy_from_slice(&uncolored);
                saturation.keep_largest(&mut set);
                degree.keep_largest(&mut set);
                let v = bits::first(&set)?;
                let free = barred.chunks_exact(words).position(|barred| !bits::contains(barred, v));
                let color = free.unwrap_or(coloring.count);
                coloring.colors[v] = color;
                coloring.count = coloring.count.max(color + 1);
                barred.resize(coloring.count * words, 0);
                bits::remove(&mut uncolored, v);

                // The counters of coloured vertices change too, but nothing reads them again.
                let row = graph.row(v);
                for ((fresh, barred), row) in set.iter_mut().zip(&mut barred[color * words..]).zip(row) {
                    (*fresh, *barred) = (row & !*barred, row | *barred);
                }
                saturation.increment(&mut set);
                set.copy_from_slice(row);
                degree.decrement(&mut set);
            }
            Some(coloring)
        },
    )
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;
    use std::collections::BTreeSet;

    use super::*;
    use crate::testing::Case;

    #[test]
    fn the_counters_pick_the_vertices_of_the_plain_algorithm() {
        for seed in 0..20 {
            let graph = &Case::any(seed, 90).matrix;
            let mut colors = vec![None; graph.len()];
            for _ in 0..graph.len() {
                let around = |v| bits::ones(graph.row(v)).map(|u| colors[u]);
                let seen = |v| around(v).flatten().collect::<BTreeSet<usize>>();
                let rank = |&v: &usize| Reverse((seen(v).len(), around(v).filter(Option::is_none).count()));
                let v = (0..graph.len()).filter(|&v| colors[v].is_none()).min_by_key(rank).unwrap();
                colors[v] = (0..).find(|color| !seen(v).contains(color));
            }
            let expected: Vec<usize> = colors.into_iter().flatten().collect();
            assert_eq!(dsatur(graph, &Control::default()).unwrap().colors, expected, "seed {seed}");
        }
    }
}
