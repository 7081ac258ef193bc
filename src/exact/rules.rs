//! Which techniques suit a graph. The densities are where each starts to pay on random graphs.

use crate::control::Subproblem;
use crate::kernels::compresses_fast;

/// Propagation cuts nodes tenfold at density 0.9, and costs more than it saves on thin graphs.
const PROPAGATE_FROM: f64 = 0.35;
const PROPAGATE_WEIGHTED_FROM: f64 = 0.55;

/// On thinner graphs, a branch is searched in less time than it takes to order it afresh.
const REORDER_FROM: f64 = 0.35;

/// Nor is it worth ordering a branch of this many vertices or fewer.
const REORDER_ABOVE: usize = 32;

/// A node with this many branches is worth renumbering into a narrower tree.
const NARROW_FROM: usize = 4;

/// The table of optima beats colouring on weighted graphs up to this density.
const DOLLS_UP_TO: f64 = 0.58;

/// Smaller graphs of that density take either technique well under a millisecond.
const DOLLS_FROM_VERTICES: usize = 200;

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    pub weighted: bool,
    pub propagate: bool,
    pub reorder_above: usize,
    pub narrow_from: usize,
    /// Whether the table of optima runs beside the tree search.
    pub dolls: bool,
    /// The size of the largest clique in a random graph like this one, a little overestimated.
    pub random_clique: f64,
}

impl Rules {
    pub fn new(problem: &Subproblem) -> Self {
        let (n, weighted, density) = (problem.len(), !problem.is_unweighted(), problem.adjacency.density());
        // The table gains only where a good part of the vertices is clearly lighter than the heaviest.
        let heaviest = problem.weights.iter().copied().max().unwrap_or(0);
        let light = problem.weights.iter().filter(|&&weight| weight as f64 <= 0.75 * heaviest as f64).count();
        Self {
            weighted,
            propagate: density >= if weighted { PROPAGATE_WEIGHTED_FROM } else { PROPAGATE_FROM },
            reorder_above: if density >= REORDER_FROM { REORDER_ABOVE } else { usize::MAX },
            narrow_from: if compresses_fast() { NARROW_FROM } else { usize::MAX },
            dolls: weighted && n >= DOLLS_FROM_VERTICES && density <= DOLLS_UP_TO && 3 * light >= n,
            random_clique: 2.0 * (n as f64).ln() / -density.ln(),
        }
    }
}
