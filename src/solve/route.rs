//! Chooses between the solvers for bit matrices and those for adjacency lists.

use super::{Settings, dense};
use crate::control::{Incumbent, Subproblem};
use crate::error::Result;
use crate::graph::{Graph, Problem};
use crate::kernels::BitMatrix;
use crate::memory;

/// Leaves the best clique, or for the other two problems the best independent set, with the incumbent.
pub fn run(graph: &Graph, incumbent: &Incumbent, settings: &Settings) -> Result<()> {
    let vertices: Vec<usize> = (0..graph.vertex_count()).filter(|&v| incumbent.weights[v] > 0).collect();
    let n = vertices.len();
    memory::check(
        4 * BitMatrix::bytes(n),
        settings.max_memory,
        format_args!("a bit matrix on {n} vertices"),
    )?;
    let mut matrix = graph.adjacency.induced_matrix(&vertices);
    if settings.problem != Problem::Clique {
        matrix = matrix.complement();
    }
    dense::run(Subproblem::new(incumbent, matrix, vertices, Vec::new()), settings)
}
