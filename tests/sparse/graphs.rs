//! Seeded graphs for the other modules.

use std::fmt::Write;
use std::ops::ControlFlow;

use qualex_ms::enumerate::{self, Selection};
use qualex_ms::{Graph, Settings, Weight, Weights};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

pub type Edges = Vec<(usize, usize)>;

pub fn rng(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// Each pair of `vertices` with probability `density`.
pub fn dense_edges(rng: &mut Random, vertices: &[usize], density: f64) -> Edges {
    let pairs = (0..vertices.len()).flat_map(|v| (0..v).map(move |u| (vertices[u], vertices[v])));
    pairs.filter(|_| rng.random_bool(density)).collect()
}

pub fn sparse_edges(rng: &mut Random, n: usize, count: usize) -> Edges {
    (0..count).map(|_| (rng.random_range(0..n), rng.random_range(0..n))).collect()
}

pub fn weighted(edges: Edges, weights: Vec<i64>) -> Graph {
    let mut graph = Graph::from_edges(weights.len(), edges).unwrap();
    graph.set_weights(Weights::integers(weights)).unwrap();
    graph
}

pub fn dimacs(graph: &Graph) -> String {
    let mut text = format!("p edge {} {}\n", graph.vertex_count(), graph.edge_count());
    graph.weights().iter().zip(1..).for_each(|(weight, v)| writeln!(text, "n {v} {weight}").unwrap());
    graph.edges().for_each(|(u, v)| writeln!(text, "e {} {}", u + 1, v + 1).unwrap());
    text
}

pub fn selection(min: Option<i64>, max: Option<i64>, non_maximal: bool) -> Selection {
    let mut selection = Selection::default();
    (selection.min_weight, selection.max_weight) = (min.map(Weight::from), max.map(Weight::from));
    selection.non_maximal = non_maximal;
    selection
}

/// The whole listing, sorted.
pub fn list(graph: &Graph, selection: &Selection, settings: &Settings) -> Vec<Vec<usize>> {
    let mut found = Vec::new();
    let summary = enumerate::cliques(graph, selection, settings, |clique, weight| {
        assert_eq!(graph.verify(settings.problem, clique).unwrap(), weight);
        found.push(clique.to_vec());
        ControlFlow::Continue(())
    });
    assert_eq!(summary.map(|summary| (summary.count, summary.complete)).unwrap(), (found.len() as u64, true));
    found.sort();
    found
}
