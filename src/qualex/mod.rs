//! QUALEX-MS, from S. Busygin, "A new trust region technique for the maximum weight clique problem".
//!
//! One file a step. Numbers in brackets are the paper's equations.

pub mod brent;
mod matrix;
mod meta_nbiw;
mod nbiw;
mod points;
mod pool;
mod preprocess;
mod projection;
mod reduced;
mod scan;
mod secular;
mod spectrum;
#[cfg(test)]
mod tests;

pub use matrix::Program;
use meta_nbiw::PARALLEL_FROM;
pub use meta_nbiw::from_every_vertex;
pub use nbiw::{Greedy, Nbiw};
pub use pool::{Pool, Ranked};
pub use preprocess::preprocess;
pub use scan::scan;
pub use secular::{Kind, Multiplier, Secular};
use spectrum::Cluster;
pub use spectrum::Spectrum;

use crate::error::{Error, Result};
use crate::graph::Subproblem;
use crate::linalg::Eigensolver;
use crate::run::Control;

/// Algorithm 4. The incumbent does steps 11 and 12: it keeps the best clique, with the preselected vertices.
pub fn run(problem: Subproblem, solver: Eigensolver) -> Result<()> {
    let problem = preprocess(problem);
    if problem.stopped() {
        return Ok(());
    }
    Spectrum::reserve(problem.len(), solver, problem.control()).map_err(suggest_other_methods)?;
    let greedy = Greedy::new(&problem);
    let first_weight = from_every_vertex(&greedy).first().map_or(0, |best| best.weight);
    if !has_time(problem.len(), solver, problem.control()) {
        problem
            .control()
            .log
            .warn("the eigendecomposition would pass the time limit, so this is the greedy answer".into());
    } else if let Some(spectrum) = diagonalize(&problem, solver)? {
        round_stationary_points(&greedy, &spectrum, spectrum.program.squared_radius(first_weight));
    }
    Ok(())
}

fn suggest_other_methods(error: Error) -> Error {
    match error {
        Error::TooLarge(cause) => {
            Error::TooLarge(format!("{cause}; the methods auto and tabu can do without it"))
        }
        other => other,
    }
}

/// Whether the eigendecomposition should end in the time that is left.
fn has_time(n: usize, solver: Eigensolver, control: &Control) -> bool {
    let threads = if solver == Eigensolver::Auto { control.threads } else { 1 };
    let expected = Spectrum::work(n, solver) as f64 / (threads as f64).sqrt();
    control.work_left().is_none_or(|left| expected <= left)
}

/// Steps 4 to 7, or `None` if the run is stopped first.
pub fn diagonalize(problem: &Subproblem, solver: Eigensolver) -> Result<Option<Spectrum>> {
    if problem.stopped() {
        return Ok(None);
    }
    problem.control().log.enter("eigen");
    Spectrum::new(Program::of(problem), solver, problem.control())
}

/// Steps 9 and 10, for the squared radius `target`. Returns the best cliques, each with its multiplier.
pub fn round_stationary_points(
    greedy: &Greedy,
    spectrum: &Spectrum,
    target: f64,
) -> Vec<(Ranked, Multiplier)> {
    greedy.problem.control().log.enter("qualex");
    let multipliers = Secular::new(&spectrum.clusters).multipliers(target, greedy.threads());
    let pool = Pool::new(greedy.problem);
    spectrum.round(greedy, &multipliers, &pool);
    let with_multiplier = |found: Ranked| (found.clone(), multipliers[found.rank]);
    pool.finish().into_iter().map(with_multiplier).collect()
}
