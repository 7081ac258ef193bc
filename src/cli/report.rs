//! The `report` command.

use super::Outcome;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_arguments: Arguments) -> Outcome {
    Err("report is not available yet".into())
}
