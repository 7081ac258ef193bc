//! The published methods that serve as baselines.

use super::{Method, Settings};
use crate::control::Subproblem;
use crate::error::{Error, Result};
use crate::exact::published;
use crate::search::hts2;

pub fn run(problem: &Subproblem, settings: &Settings) -> Result<()> {
    let method = settings.method;
    problem.incumbent.stage(method.name(), || {
        match method {
            Method::Cp => published::carraghan_pardalos(problem),
            Method::Pr => published::pardalos_rodgers(problem),
            Method::Coloring => published::coloring(problem),
            Method::Hts2 => hts2::run(problem, settings.tenure, settings.tssetmin),
            _ => return Err(Error::Internal(format!("the method {method} is no baseline"))),
        }
        Ok(())
    })
}
