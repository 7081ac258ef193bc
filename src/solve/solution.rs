//! What a run returns.

use serde::Serialize;

use crate::graph::{Graph, Label, Problem, Weight};
use crate::names::named_enum;

use super::settings::Method;

named_enum! {
    /// What is known of a solution.
    pub enum Status ("status") {
        /// Proven best: exactly for integer weights, and to a relative 1e-12 for real ones.
        Optimal = "optimal",
        /// Valid, but a better one may exist.
        Feasible = "feasible",
    }
}

/// The best solution of a run. It has been checked against the graph.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The problem that it solves.
    pub problem: Problem,
    /// The method that ran.
    pub method: Method,
    /// The sum of the vertices' weights.
    pub weight: Weight,
    /// The vertices' indices, increasing. [`Graph::label`] gives the input's names for them.
    pub vertices: Vec<usize>,
    /// Whether it is proven.
    pub status: Status,
    /// The best proven limit on the optimum: from above, or for a cover from below.
    pub bound: Option<Weight>,
    /// The name of the stage that gave the bound or the proof.
    pub bound_by: Option<&'static str>,
    /// The name of the stage that found it.
    pub found_by: &'static str,
    /// The seed of the run.
    pub seed: u64,
    /// Wall time.
    pub seconds: f64,
    /// The number of branch-and-bound nodes.
    pub nodes: u64,
    /// The number of moves of the weighted tabu search.
    pub steps: u64,
    /// The stages that ran, in the order in which they ended.
    pub stages: Vec<Stage>,
    /// What the user should know, such as a stage that was left out for lack of memory.
    pub warnings: Vec<String>,
}

/// One stage of a run.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Stage {
    /// Its name. The stages of a method may change between releases.
    pub name: &'static str,
    /// Its wall time.
    pub seconds: f64,
    /// The best weight when it ended.
    pub weight: Weight,
}

#[derive(Serialize)]
struct Record<'a> {
    problem: Problem,
    method: Method,
    weight: Weight,
    size: usize,
    vertices: Vec<Option<Label<'a>>>,
    status: Status,
    bound: Option<Weight>,
    bound_by: Option<&'a str>,
    found_by: &'a str,
    seed: u64,
    seconds: f64,
    nodes: u64,
    steps: u64,
    graph: GraphSize,
    stages: &'a [Stage],
}

#[derive(Serialize)]
struct GraphSize {
    vertices: usize,
    edges: usize,
}

impl Solution {
    /// The command line's JSON result, with the vertices under their labels in `graph`.
    pub fn record<'a>(&'a self, graph: &'a Graph) -> impl Serialize + 'a {
        Record {
            problem: self.problem,
            method: self.method,
            weight: self.weight,
            size: self.vertices.len(),
            vertices: self.vertices.iter().map(|&v| graph.label(v)).collect(),
            status: self.status,
            bound: self.bound,
            bound_by: self.bound_by,
            found_by: self.found_by,
            seed: self.seed,
            seconds: self.seconds,
            nodes: self.nodes,
            steps: self.steps,
            graph: GraphSize { vertices: graph.vertex_count(), edges: graph.edge_count() },
            stages: &self.stages,
        }
    }
}
