//! Sanchis graphs, whose edge count and clique number are both prescribed.
//!
//! Vertex `v` lies in part `v` mod k. No edge lies inside a part, so no clique has more than k vertices, and
//! the first k vertices are a clique. The paper then removes random pairs (any vertex, a vertex outside the
//! clique) until the edge count is right. Hence a pair outside the clique goes twice as readily as a pair
//! that touches it. This file draws from that distribution without the paper's retries: first how many
//! pairs of each kind stay, then which.

use super::Planted;
use super::pairs::{MAX_DENSE, check_matrix, pair_count, require};
use super::portable::Stream;
use crate::error::Result;
use crate::graph::{Adjacency, Graph};
use crate::kernels::BitMatrix;

/// The parameters of [`sanchis`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sanchis {
    /// The number of vertices, at most 65,536.
    pub vertices: usize,
    /// The number of edges.
    pub edges: u64,
    /// The clique number.
    pub clique: usize,
    /// Whether to renumber the vertices at random. Default: no, so the first vertices are a maximum clique.
    pub relabel: bool,
    /// Default: 0.
    pub seed: u64,
}

impl Sanchis {
    /// The defaults for a graph of this size.
    pub fn new(vertices: usize, edges: u64, clique: usize) -> Self {
        Self { vertices, edges, clique, relabel: false, seed: 0 }
    }
}

/// A random graph with exactly the given edge count and clique number, and one of its maximum cliques.
///
/// # Errors
/// If there is no such graph: it has at least the clique's edges, and at most those of Turán's graph.
pub fn sanchis(settings: &Sanchis) -> Result<Planted> {
    let &Sanchis { vertices: n, edges, clique: k, relabel, seed } = settings;
    require("the number of vertices", n, 1..=MAX_DENSE)?;
    require("the clique number", k, 1..=n)?;
    let inside_parts: u64 = (0..k).map(|part| pair_count((n - part).div_ceil(k))).sum();
    let (least, most) = (pair_count(k), pair_count(n) - inside_parts);
    require(
        format_args!("for {n} vertices and clique number {k}, the number of edges"),
        edges,
        least..=most,
    )?;
    check_matrix(n)?;

    let mut stream = Stream::new(seed);
    let touching = (n - k) as u64 * (k - 1) as u64;
    let mut pairs = [touching, most - least - touching];
    let mut staying = pairs;
    for _ in edges..most {
        let outside = stream.below(staying[0] + 2 * staying[1]) >= staying[0];
        staying[usize::from(outside)] -= 1;
    }
    let part: Vec<usize> = (0..n).map(|v| v % k).collect();
    let mut matrix = BitMatrix::from_fn(n, |u, v| {
        if v < k || part[u] == part[v] {
            return v < k;
        }
        let kind = usize::from(u >= k);
        let stays = stream.below(pairs[kind]) < staying[kind];
        pairs[kind] -= 1;
        staying[kind] -= u64::from(stays);
        stays
    });
    let mut clique = Vec::from_iter(0..k);
    if relabel {
        let order = stream.permutation(n);
        matrix = matrix.induced(&order);
        clique = (0..n).filter(|&v| order[v] < k).collect();
    }
    Ok(Planted { graph: Graph::new(Adjacency::from_matrix(matrix)), clique })
}
