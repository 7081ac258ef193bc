//! The stages of each method, on a bit matrix.

use super::{Method, Settings, baselines};
use crate::control::Subproblem;
use crate::error::Result;
use crate::greedy::{self, Greedy};
use crate::reduce::preprocess;
use crate::{exact, qualex};

/// Runs the method on a subproblem that holds every clique that could beat its incumbent.
pub fn run(problem: Subproblem, settings: &Settings) -> Result<()> {
    match settings.method {
        Method::Hts2 | Method::Cp | Method::Pr | Method::Coloring => {
            return baselines::run(&problem, settings);
        }
        Method::Qualex => return qualex::run(problem, settings.eigensolver),
        Method::Greedy => {
            let problem = preprocess(problem);
            if !problem.stopped() {
                greedy::run(&Greedy::new(&problem));
            }
        }
        _ => problem.prove(problem.incumbent.stage("exact", || exact::search(&problem, 1, u64::MAX))),
    }
    Ok(())
}
