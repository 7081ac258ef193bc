//! The `trace` command.

use qualex_ms::Problem;

use super::input::Input;
use super::limits::Limits;
use super::{Outcome, names, output};

/// Print QUALEX-MS's spectrum, secular function and stationary points as JSON
#[derive(clap::Args)]
#[command(after_help = "Example:\n  qualex-ms trace --weights w.txt graph.clq > trace.json")]
pub struct Arguments {
    /// The other two problems trace the complement
    #[arg(long, value_name = "NAME", default_value_t, value_parser = names::parser(Problem::ALL, Problem::name))]
    problem: Problem,

    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: Arguments) -> Outcome {
    let graph = arguments.input.load()?;
    let mut settings = arguments.limits.settings();
    (settings.problem, settings.max_memory) = (arguments.problem, arguments.input.max_memory);
    let text = serde_json::to_string(&qualex_ms::trace(&graph, &settings)?)?;
    output::write(None, |out| Ok(writeln!(out, "{text}")?))?;
    Ok(0)
}
