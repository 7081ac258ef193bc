//! QUALEX-MS, from S. Busygin, "A new trust region technique for the maximum weight clique problem".
//!
//! One file a step. Numbers in brackets are the paper's equations.

mod bound;
mod brent;
mod matrix;
mod points;
mod projection;
mod scan;
mod secular;
mod spectrum;
#[cfg(test)]
mod tests;

pub use bound::upper_bound;
pub use matrix::Program;
pub use scan::scan;
pub use secular::{Kind, Multiplier, Secular};
use spectrum::Cluster;
pub use spectrum::Spectrum;

use crate::control::Subproblem;
use crate::error::{Error, Result};
use crate::greedy::{self, Greedy, Pool, Ranked};
use crate::linalg::Eigensolver;
use crate::reduce::preprocess;

/// Algorithm 4. The incumbent does steps 11 and 12: it keeps the best clique, with the preselected vertices.
pub fn run(problem: Subproblem, solver: Eigensolver) -> Result<()> {
    let problem = preprocess(problem);
    let incumbent = problem.incumbent;
    if incumbent.stopped() {
        return Ok(());
    }
    Spectrum::check(problem.len(), solver, &incumbent.control).map_err(suggest_other_methods)?;
    let greedy = Greedy::new(&problem);
    let first_weight = greedy::run(&greedy).first().map_or(0, |best| best.weight);
    if let Some(spectrum) = diagonalize(&problem, Program::of, solver, 1.0)? {
        round_stationary_points(&greedy, &spectrum, spectrum.program.squared_radius(first_weight));
    } else if !incumbent.stopped() {
        incumbent
            .warn("the eigendecomposition would pass the time limit, so this is the greedy answer".into());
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

/// Steps 4 to 7. `None` if the run is stopped, or if they would take more than `share` of its remaining time.
pub fn diagonalize(
    problem: &Subproblem,
    program: impl FnOnce(&Subproblem) -> Program,
    solver: Eigensolver,
    share: f64,
) -> Result<Option<Spectrum>> {
    let control = &problem.incumbent.control;
    let expected = Spectrum::expected_time(problem.len(), solver, control.threads);
    if problem.stopped() || control.remaining().is_some_and(|left| expected > left.mul_f64(share)) {
        return Ok(None);
    }
    problem.incumbent.stage("eigen", || Spectrum::new(program(problem), solver, control))
}

/// Steps 9 and 10, for the squared radius `target`. Returns the best cliques, each with its multiplier.
pub fn round_stationary_points(
    greedy: &Greedy,
    spectrum: &Spectrum,
    target: f64,
) -> Vec<(Ranked, Multiplier)> {
    greedy.problem.incumbent.stage("qualex", || {
        let multipliers = Secular::new(&spectrum.clusters).multipliers(target, greedy.threads());
        let pool = Pool::new(greedy.problem);
        spectrum.round(greedy, &multipliers, &pool);
        let with_multiplier = |found: Ranked| (found.clone(), multipliers[found.rank]);
        pool.finish("qualex").into_iter().map(with_multiplier).collect()
    })
}
