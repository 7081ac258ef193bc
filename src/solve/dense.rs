//! The stages of each method, on a bit matrix.

use super::{Method, Settings, baselines};
use crate::control::Subproblem;
use crate::error::Result;
use crate::exact;

/// Runs the method on a subproblem that holds every clique that could beat its incumbent.
pub fn run(problem: Subproblem, settings: &Settings) -> Result<()> {
    match settings.method {
        Method::Hts2 | Method::Cp | Method::Pr | Method::Coloring => baselines::run(&problem, settings),
        _ => {
            problem.prove(problem.incumbent.stage("exact", || exact::search(&problem, 1, u64::MAX)));
            Ok(())
        }
    }
}
