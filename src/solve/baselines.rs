//! The published methods that serve as baselines.

use super::Settings;
use crate::control::Subproblem;
use crate::error::{Error, Result};

pub fn run(_problem: &Subproblem, settings: &Settings) -> Result<()> {
    Err(Error::Invalid(format!("the method {} is not available yet", settings.method)))
}
