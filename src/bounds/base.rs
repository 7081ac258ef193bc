//! The bounds h that elimination starts from.

use crate::coloring;
use crate::control::Control;
use crate::error::Result;
use crate::kernels::{BitMatrix, accelerated, bits};
use crate::memory;
use crate::names::named_enum;

named_enum! {
    /// An upper bound h on the cliques of a graph.
    #[derive(Default)]
    pub enum Base ("base") {
        /// The number of vertices, or their weight.
        Size = "size",
        /// The size or the weight of the largest closed neighbourhood.
        Degree = "degree",
        /// Greedy colouring in the order of the input.
        Linear = "linear",
        /// Brélaz's DSATUR colouring.
        #[default]
        Dsatur = "dsatur",
        /// DSATUR, improved by one move of Tabucol for each vertex.
        Tabucol = "tabucol",
        /// The eigenvalue bound of QUALEX-MS. Elimination doesn't apply to it.
        Spectral = "spectral",
    }
}

/// Reading the clock once in this many rows costs nothing measurable.
const ROWS_PER_POLL: usize = 256;

/// Tabucol keeps two 32-bit numbers for each vertex and colour.
const TABUCOL_BYTES: u64 = 8;

impl Base {
    /// h(`graph`) for the paper's five bases, or `None` if stopped. Random choices come from `stream`.
    pub(super) fn evaluate(
        self,
        graph: &BitMatrix,
        weights: &[i64],
        stream: u64,
        control: &Control,
    ) -> Option<i64> {
        let coloring = match self {
            Self::Size | Self::Spectral => return Some(weights.iter().sum()),
            Self::Degree => return heaviest_neighborhood(graph, weights, control),
            Self::Linear => return coloring::linear_bound(graph, weights, control),
            Self::Dsatur => coloring::dsatur(graph, control)?,
            Self::Tabucol => coloring::tabucol(
                graph,
                coloring::dsatur(graph, control)?,
                &mut control.random(stream),
                control,
            ),
        };
        Some(coloring.bound(graph, weights, control))
    }

    /// Refuses a base whose workspaces don't fit. Each thread copies a neighbourhood, and reorders it.
    pub(super) fn check_memory(self, graph: &BitMatrix, control: &Control) -> Result<()> {
        let n = graph.len();
        let widest = accelerated(
            #[inline(always)]
            || (0..n).fold(0, |widest, v| graph.degree(v).max(widest)),
        );
        let colors = match self {
            Self::Size | Self::Spectral => return Ok(()),
            // DSATUR, from which it starts, rarely needs more colours than this.
            Self::Tabucol => coloring::linear_bound(graph, &vec![1; n], control).unwrap_or(0) as u64,
            _ => 0,
        };
        let workspace = |size: usize| 2 * BitMatrix::bytes(size) + TABUCOL_BYTES * colors * size as u64;
        let needed = workspace(n).max(workspace(widest) * control.threads.min(n) as u64);
        memory::check(needed, control.max_memory, format_args!("the base {self} on {n} vertices"))
    }
}

/// The weight of each vertex's closed neighbourhood, or `None` if stopped.
pub(super) fn neighborhood_weights(
    graph: &BitMatrix,
    weights: &[i64],
    control: &Control,
) -> Option<Vec<i64>> {
    let unit = weights.iter().all(|&weight| weight == 1);
    accelerated(
        #[inline(always)]
        || {
            let mut sums = weights.to_vec();
            for (v, sum) in sums.iter_mut().enumerate() {
                if (v + 1).is_multiple_of(ROWS_PER_POLL) && control.stopped() {
                    return None;
                }
                *sum += if unit {
                    graph.degree(v) as i64
                } else {
                    bits::ones(graph.row(v)).map(|u| weights[u]).sum()
                };
            }
            Some(sums)
        },
    )
}

fn heaviest_neighborhood(graph: &BitMatrix, weights: &[i64], control: &Control) -> Option<i64> {
    Some(neighborhood_weights(graph, weights, control)?.into_iter().max().unwrap_or(0))
}
