//! The generators, the exact baselines, sequential elimination and HTS2, through the public interface.

mod baselines;
mod bounds;
mod commands;
mod generators;
mod hts2;
mod tables;

use qualex_ms::generate::{self, Random};
use qualex_ms::{Graph, Method, Settings, Solution, Weight};

fn random(vertices: usize, density: f64, max_weight: u64, seed: u64) -> Graph {
    let mut settings = Random::new(vertices, density);
    (settings.max_weight, settings.seed) = (max_weight, seed);
    generate::random(&settings).unwrap()
}

fn solve_with(graph: &Graph, method: Method, adjust: impl FnOnce(&mut Settings)) -> Solution {
    let mut settings = Settings::default();
    settings.method = method;
    adjust(&mut settings);
    qualex_ms::solve(graph, &settings).unwrap()
}

fn solve(graph: &Graph, method: Method) -> Solution {
    solve_with(graph, method, |_| ())
}

/// The optimum, from a method that the unit tests compare with brute force.
fn optimum(graph: &Graph) -> Weight {
    solve(graph, if graph.weights().is_unit() { Method::Coloring } else { Method::Cp }).weight
}
