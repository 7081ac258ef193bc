//! Chooses between the solvers for bit matrices and those for adjacency lists.

mod cliques;
mod independent;
mod neighborhoods;
mod parts;
mod pieces;
#[cfg(test)]
mod tests;
mod walk;

use std::borrow::Cow;

use super::{Settings, dense};
use crate::control::{Incumbent, Subproblem};
use crate::error::Result;
use crate::graph::{Adjacency, Graph, Lists, Problem};
use crate::kernels::BitMatrix;
use crate::memory;

/// Up to this many vertices, a paper's method sees the whole graph and so stays as published.
const PURE_VERTICES: usize = 5000;
/// Above this many vertices, neighbourhoods are cheaper than whole rows if the graph is as thin as below.
const THIN_VERTICES: usize = 3000;
/// A thin graph has at most this share of all edges.
const THIN_DENSITY: f64 = 0.1;
/// The rules for independent sets pay up to this mean degree.
const REDUCIBLE_DEGREE: usize = 16;
/// Up to one word in a row, the exact solver is done before lists could be built.
const TINY_VERTICES: usize = 64;

/// Leaves the best clique, or for the other two problems the best independent set, with the incumbent.
pub fn run(graph: &Graph, incumbent: &Incumbent, settings: &Settings) -> Result<()> {
    match (lists_for(graph, settings), settings.problem) {
        (Some(lists), Problem::Clique) => cliques::run(&lists, incumbent, settings),
        (Some(lists), _) => independent::run(&lists, incumbent, settings),
        (None, _) => {
            let vertices: Vec<usize> =
                (0..graph.vertex_count()).filter(|&v| incumbent.weights[v] > 0).collect();
            pieces::check_memory(vertices.len(), settings)?;
            let matrix = graph.clique_matrix(settings.problem, &vertices);
            dense::run(Subproblem::new(incumbent, matrix, vertices, Vec::new()), settings)
        }
    }
}

/// The graph as lists, if that is the better form for this run.
fn lists_for<'a>(graph: &'a Graph, settings: &Settings) -> Option<Cow<'a, Lists>> {
    let n = graph.vertex_count();
    if n <= if pieces::is_published(settings.method) { PURE_VERTICES } else { TINY_VERTICES } {
        return None;
    }
    match &graph.adjacency {
        Adjacency::Lists(lists) => Some(Cow::Borrowed(lists)),
        Adjacency::Matrix(matrix) => (!pieces::is_published(settings.method)
            && is_worth_listing(matrix, settings))
        .then(|| Cow::Owned(Lists::from_matrix(matrix))),
    }
}

fn is_worth_listing(matrix: &BitMatrix, settings: &Settings) -> bool {
    let n = matrix.len();
    let sparse = match settings.problem {
        Problem::Clique => n > THIN_VERTICES && matrix.density() <= THIN_DENSITY,
        _ => 2 * matrix.edge_count() <= REDUCIBLE_DEGREE * n,
    };
    // The lists take 8 bytes an edge and their oriented copy 4; the rest is margin.
    sparse && memory::check(20 * matrix.edge_count() as u64, settings.max_memory, "lists").is_ok()
}
