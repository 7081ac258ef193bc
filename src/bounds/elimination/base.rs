//! The bounds h that elimination starts from.

use crate::bounds::{coloring, splitting};
use crate::error::Result;
use crate::graph::Subproblem;
use crate::kernels::{BitMatrix, BitSet, accelerated, bits};
use crate::names::named_enum;
use crate::run::Control;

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
        /// Lovász's theta function with Schrijver's strengthening: the tightest. Elimination doesn't apply to it.
        Theta = "theta",
    }
}

/// Tabucol keeps two 32-bit numbers for each vertex and colour.
const TABUCOL_BYTES: u64 = 8;

impl Base {
    /// h of the subgraph on `set`, for the paper's five bases, or `None` if stopped.
    ///
    /// Random choices come from `stream`.
    pub(super) fn evaluate(self, problem: &Subproblem, set: &[u64], stream: u64) -> Option<i64> {
        let (graph, control) = (&problem.adjacency, problem.control());
        match self {
            Self::Size | Self::Spectral | Self::Theta => return Some(problem.weight_in(set)),
            Self::Degree => return Some(neighborhood_weights(problem, set)?.into_iter().max().unwrap_or(0)),
            Self::Linear => return splitting::bound(graph, &problem.weights, set, control),
            Self::Dsatur | Self::Tabucol => (),
        }
        let vertices: Vec<usize> = bits::ones(set).collect();
        let copy = (vertices.len() < graph.len()).then(|| graph.induced(&vertices));
        let graph = copy.as_ref().unwrap_or(graph);
        let mut coloring = coloring::dsatur(graph, control)?;
        if self == Self::Tabucol {
            coloring = coloring::tabucol(graph, coloring, &mut control.random(stream), control);
        }
        let weights: Vec<i64> = vertices.iter().map(|&v| problem.weights[v]).collect();
        Some(coloring.bound(graph, &weights, control))
    }

    /// Refuses a base whose workspaces don't fit. Each thread copies a neighbourhood, and reorders it.
    pub(super) fn check_memory(self, graph: &BitMatrix, control: &Control) -> Result<()> {
        let n = graph.len();
        let widest = accelerated(
            #[inline(always)]
            || (0..n).fold(0, |widest, v| graph.degree(v).max(widest)),
        );
        let colors = match self {
            Self::Dsatur => 0,
            // DSATUR, from which it starts, rarely needs more colours than this.
            Self::Tabucol => {
                splitting::bound(graph, &vec![1; n], &BitSet::full(n), control).unwrap_or(0) as u64
            }
            _ => return Ok(()),
        };
        let workspace = |size: usize| 2 * BitMatrix::bytes(size) + TABUCOL_BYTES * colors * size as u64;
        let needed = workspace(n).max(workspace(widest) * control.threads.min(n) as u64);
        control.memory.check(needed, format_args!("the base {self} on {n} vertices"))
    }
}

/// The weight of each closed neighbourhood in the subgraph on `set`, in vertex order, or `None` if stopped.
pub(super) fn neighborhood_weights(problem: &Subproblem, set: &[u64]) -> Option<Vec<i64>> {
    let (weights, unweighted) = (&problem.weights, problem.is_unweighted());
    let mut budget = problem.control().budget();
    accelerated(
        #[inline(always)]
        || {
            let mut sums = Vec::with_capacity(bits::count(set));
            for v in bits::ones(set) {
                let row = problem.adjacency.row(v);
                let around = if unweighted {
                    bits::count_common(row, set) as i64
                } else {
                    bits::common(row, set).map(|u| weights[u]).sum()
                };
                sums.push(weights[v] + around);
                if !budget.charge(set.len()) {
                    return None;
                }
            }
            Some(sums)
        },
    )
}
