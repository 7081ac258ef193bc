//! Random graphs with random weights.

use super::pairs::{Model, require};
use super::portable::Stream;
use crate::error::Result;
use crate::graph::{Graph, MAX_VERTICES, Weights};

/// The parameters of [`random`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Random {
    /// The number of vertices.
    pub vertices: usize,
    /// The probability of an edge, from 0 to 1.
    pub density: f64,
    /// Whether each vertex draws its own density, uniformly from the widest interval around `density` that
    /// lies in [0, 1]. A pair is then an edge with the mean of its two. Default: no.
    pub irregular: bool,
    /// Weights are uniform in `1..=max_weight`. The edges don't depend on it. Default: 1.
    pub max_weight: u64,
    /// Default: 0.
    pub seed: u64,
}

impl Random {
    /// The defaults for a graph of this size.
    pub fn new(vertices: usize, density: f64) -> Self {
        Self { vertices, density, irregular: false, max_weight: 1, seed: 0 }
    }
}

/// A graph whose edges are drawn independently, in O(n + m) time.
///
/// # Errors
/// If a parameter is out of range, or the graph doesn't fit in memory.
pub fn random(settings: &Random) -> Result<Graph> {
    let &Random { vertices, density, irregular, max_weight, seed } = settings;
    require("the number of vertices", vertices, 0..=MAX_VERTICES)?;
    require("the density", density, 0.0..=1.0)?;
    require("the largest weight", max_weight, 1..=i64::MAX as u64)?;
    Graph::check_size(vertices as u64, None)?;

    let mut stream = Stream::new(seed);
    let mut graph = if irregular {
        let spread = density.min(1.0 - density);
        let own: Vec<f64> = (0..vertices).map(|_| density + spread * (2.0 * stream.unit() - 1.0)).collect();
        let probability = |u: usize, v: usize| (own[u] + own[v]) / 2.0;
        Model { vertices, probability, highest: density + spread, density, given: &[] }.draw(&mut stream)?
    } else {
        Model { vertices, probability: |_, _| density, highest: density, density, given: &[] }
            .draw(&mut stream)?
    };
    graph.weights = Weights::integers((0..vertices).map(|_| 1 + stream.below(max_weight) as i64).collect());
    Ok(graph)
}
