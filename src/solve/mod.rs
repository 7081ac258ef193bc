//! Turns settings into a sequence of stages.

mod baselines;
mod dense;
mod objective;
mod route;
mod schedule;
mod settings;
mod solution;
mod trace;

use std::time::Instant;

use objective::Objective;
pub use settings::{Method, Settings, Watcher};
pub use solution::{Progress, Solution, Stage, Status};
pub use trace::{Trace, TracePoint, trace};

use crate::control::{Incumbent, Snapshot};
use crate::error::{Error, Result};
use crate::graph::Graph;

/// Finds a heavy clique or independent set of `graph`, or a light vertex cover.
///
/// A time limit or a cancellation is no error: the best solution so far is the answer.
///
/// # Errors
/// If a setting is out of range, if a method for unit weights is given others, or if the method needs
/// more memory than it may take.
pub fn solve(graph: &Graph, settings: &Settings) -> Result<Solution> {
    let started = Instant::now();
    let control = settings.control()?;
    let (problem, method) = (settings.problem, settings.method);
    if matches!(method, Method::Hts2 | Method::Coloring) && !graph.weights.is_unit() {
        return Err(Error::Invalid(format!(
            "the method {method} is defined for unit weights alone: make all weights 1, or use auto or exact"
        )));
    }
    let objective = Objective::new(graph, problem);
    let observer = |state: &Snapshot| {
        if let Some(watcher) = &settings.watcher {
            let bound = state.bound.map(|bound| objective.value(bound));
            watcher.0(&Progress { stage: state.stage, weight: objective.value(state.weight), bound });
        }
    };
    let mut incumbent = Incumbent::new(&objective.scaled.values, control);
    incumbent.tolerance = objective.tolerance();
    incumbent.goal = settings.target.map_or(i128::MAX, |target| objective.goal(target));
    incumbent.observer = Some(&observer);

    route::run(graph, &incumbent, settings)?;

    let end = incumbent.snapshot();
    let vertices = objective.vertices(&end.vertices);
    let weight = (graph.verify(problem, &vertices))
        .map_err(|fault| Error::Internal(format!("a bug in the stage {}: {fault}", end.found_by)))?;
    let proven = end.bound == Some(end.weight);
    let stage = |&(name, time, weight): &(_, std::time::Duration, _)| Stage {
        name,
        seconds: time.as_secs_f64(),
        weight: objective.value(weight),
    };
    Ok(Solution {
        problem,
        method,
        weight,
        vertices,
        status: if proven { Status::Optimal } else { Status::Feasible },
        bound: if proven { Some(weight) } else { end.bound.map(|bound| objective.value(bound)) },
        found_by: end.found_by,
        seed: settings.seed,
        seconds: started.elapsed().as_secs_f64(),
        nodes: incumbent.nodes(),
        steps: incumbent.steps(),
        stages: end.stages.iter().map(stage).collect(),
        warnings: end.warnings,
    })
}
