//! The stages of each method, on a bit matrix.

use super::{Method, Settings, baselines, schedule};
use crate::control::Subproblem;
use crate::error::Result;
use crate::greedy::{self, Greedy};
use crate::qualex;
use crate::reduce::preprocess;

/// Runs the method on a subproblem that holds every clique that could beat its incumbent.
pub fn run(problem: Subproblem, settings: &Settings) -> Result<()> {
    let solver = settings.eigensolver;
    let after_preprocessing = |problem, stages: &dyn Fn(&Subproblem)| {
        let problem = preprocess(problem);
        if !problem.stopped() {
            stages(&problem);
        }
        Ok(())
    };
    match settings.method {
        Method::Auto => after_preprocessing(problem, &|problem| schedule::auto(problem, solver)),
        Method::Qualex => qualex::run(problem, solver),
        Method::Greedy => after_preprocessing(problem, &|problem| drop(greedy::run(&Greedy::new(problem)))),
        Method::Tabu => after_preprocessing(problem, &schedule::tabu),
        Method::Exact => after_preprocessing(problem, &|problem| schedule::exact(problem, solver)),
        Method::Hts2 | Method::Cp | Method::Pr | Method::Coloring => baselines::run(&problem, settings),
    }
}
