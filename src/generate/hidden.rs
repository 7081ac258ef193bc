//! Random graphs with a planted clique that the degrees don't reveal.
//!
//! The clique's vertices get fewer edges to the rest, and the rest more among themselves, so that every
//! vertex has the same expected degree. As in the DIMACS `brock` graphs, all other vertices are adjacent to
//! equally many of the clique's, give or take one, so none of them hints at it either.

use std::collections::BTreeSet;

use super::Planted;
use super::pairs::{Model, edge_list, require};
use super::portable::Stream;
use crate::error::Result;
use crate::graph::{Graph, MAX_VERTICES};
use crate::kernels::{BitSet, bits};

/// The parameters of [`hidden`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hidden {
    /// The number of vertices.
    pub vertices: usize,
    /// The expected share of the pairs that are edges, from 0 to 1.
    pub density: f64,
    /// The size of the planted clique.
    pub clique: usize,
    /// Default: 0.
    pub seed: u64,
}

impl Hidden {
    /// The defaults for a graph of this size.
    pub fn new(vertices: usize, density: f64, clique: usize) -> Self {
        Self { vertices, density, clique, seed: 0 }
    }
}

/// A random graph with a planted clique, in which every vertex has the expected degree `density` · (n − 1).
///
/// Chance may make a larger clique, if the planted one is small.
///
/// # Errors
/// If the degrees can't hide the clique: it may have half of the vertices, and one more than that degree.
pub fn hidden(settings: &Hidden) -> Result<Planted> {
    let &Hidden { vertices: n, density, clique: k, seed } = settings;
    require("the number of vertices", n, 3..=MAX_VERTICES)?;
    require("the density", density, 0.0..=1.0)?;
    let degree = density * (n - 1) as f64;
    let what = format_args!("to hide among {n} vertices at density {density}, the clique's size");
    require(what, k, 1..=(n / 2).min(degree as usize + 1))?;
    Graph::check_size(n as u64, None)?;

    let mut stream = Stream::new(seed);
    let mut clique = BTreeSet::new();
    while clique.len() < k {
        clique.insert(stream.below(n as u64) as usize);
    }
    let clique = Vec::from_iter(clique);
    let members = BitSet::of(n, clique.iter().copied());
    let across = (degree - (k - 1) as f64) / (n - k) as f64;
    let outside = (degree - across * k as f64) / (n - k - 1) as f64;
    let mut given = edge_list(k as f64 * degree)?;
    let mut deck: Vec<u32> = clique.iter().map(|&v| v as u32).collect();
    (0..k).for_each(|i| given.extend(deck[..i].iter().map(|&u| [u, deck[i]])));
    for v in (0..n).filter(|&v| !bits::contains(&members, v)) {
        let count = ((across * k as f64 + stream.unit()) as usize).min(k);
        for i in 0..count {
            deck.swap(i, i + stream.below((k - i) as u64) as usize);
            given.push([deck[i], v as u32]);
        }
    }
    let probability =
        |u, v| if bits::contains(&members, u) || bits::contains(&members, v) { 0.0 } else { outside };
    let model = Model { vertices: n, probability, highest: outside, density, given: &given };
    Ok(Planted { graph: model.draw(&mut stream)?, clique })
}
