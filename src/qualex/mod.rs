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
    if !has_time(&problem, solver, 1.0) {
        incumbent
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

/// Whether the eigendecomposition should take no more than `share` of the time that is left.
pub fn has_time(problem: &Subproblem, solver: Eigensolver, share: f64) -> bool {
    let control = &problem.incumbent.control;
    let expected = Spectrum::expected_time(problem.len(), solver, control.threads);
    control.remaining().is_none_or(|left| expected <= left.mul_f64(share))
}

/// Steps 4 to 7, or `None` if the run is stopped first.
pub fn diagonalize(problem: &Subproblem, solver: Eigensolver) -> Result<Option<Spectrum>> {
    if problem.stopped() {
        return Ok(None);
    }
    problem
        .incumbent
        .stage("eigen", || Spectrum::new(Program::of(problem), solver, &problem.incumbent.control))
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
