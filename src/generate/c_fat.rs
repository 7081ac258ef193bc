//! The c-fat rings of fault diagnosis.

use super::pairs::{edge_list, pair_count, require};
use super::portable::ln;
use crate::error::{Error, Result};
use crate::graph::{Adjacency, Graph, MAX_VERTICES};

/// A ring of k = ⌊n / (c ln n)⌋ parts, each joined to itself and the next. Vertex `v` is in part `v` mod k.
///
/// # Errors
/// Unless there are at least 2 vertices and k is from 1 to n, or if the edges don't fit in memory.
pub fn c_fat(vertices: usize, c: f64) -> Result<Graph> {
    require("the number of vertices", vertices, 2..=MAX_VERTICES)?;
    Graph::check_size(vertices as u64, None)?;
    let (n, log) = (vertices as f64, ln(vertices as f64));
    let parts = (n / (c * log)).floor();
    if !(1.0..=n).contains(&parts) {
        let (least, most) = ((1e3 / log).ceil() / 1e3, (1e3 * n / log).floor() / 1e3);
        return Err(Error::Invalid(format!(
            "for {vertices} vertices, c must be from {least} to {most}, not {c}"
        )));
    }
    let mut edges = edge_list((1.5 * n * n / parts).min(pair_count(vertices) as f64))?;
    let parts = parts as usize;
    // With fewer than three parts, some of these steps lead to the same part.
    let steps = &[parts, 1, parts - 1][..parts.min(3)];
    for u in 0..vertices {
        let later = steps.iter().flat_map(|step| (u + step..vertices).step_by(parts));
        edges.extend(later.map(|v| [u as u32, v as u32]));
    }
    Ok(Graph::new(Adjacency::from_pairs(vertices, edges)))
}
