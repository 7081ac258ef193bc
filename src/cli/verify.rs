//! The `verify` command.

use std::path::PathBuf;

use clap::ValueHint;
use qualex_ms::{Graph, Problem, Weight};
use serde::Serialize;

use super::claims::{self, Claim};
use super::input::Input;
use super::lookup::{self, Lookup};
use super::{Outcome, names, output};

const EXAMPLES: &str = "\
Examples:
  qualex-ms verify graph.clq result.json
  qualex-ms verify --weights w.txt --problem independent-set graph.clq result.sol
  cliquer graph.clq | qualex-ms verify graph.clq -

It checks the vertices, their number and their weight, not that they are the best. A failed check exits with 1.";

/// Sums of real weights in another order differ by far less than this share.
const TOLERANCE: f64 = 1e-12;

/// Check a saved solution against its graph
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// What the solution should be [default: what it says, or else clique]
    #[arg(long, value_name = "NAME", value_parser = names::parser(Problem::ALL, Problem::name))]
    problem: Option<Problem>,

    /// The solution counts the vertices from 0, as classic mode and cliquer -0 do
    #[arg(long)]
    from_zero: bool,

    /// How to print the verdict
    #[arg(long, value_name = "NAME", default_value = "text")]
    format: Style,

    /// Print no warnings
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    input: Input,

    /// A solution in any of our output formats, or cliquer's output; - for standard input
    #[arg(value_name = "SOLUTION", value_hint = ValueHint::FilePath)]
    solution: PathBuf,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Style {
    Text,
    Json,
}

#[derive(Serialize)]
struct Verdict {
    valid: bool,
    problem: Problem,
    /// The true weight, if the vertices solve the problem.
    weight: Option<Weight>,
    size: usize,
    reason: Option<String>,
}

pub fn run(arguments: Arguments) -> Outcome {
    arguments.input.check_beside(&arguments.solution)?;
    let graph = arguments.input.load()?;
    let claims = claims::read(&arguments.solution)?;
    let (n, lookup) = (graph.vertex_count(), Lookup::new(&graph));
    let by_label = |text: &str| lookup.find(text);
    let from_zero = |text: &str| text.parse().ok().filter(|&v| v < n);
    let judge = |claim: &Claim| {
        let problem = arguments.problem.or(claim.problem).unwrap_or_default();
        let mut verdict =
            check(&graph, problem, claim, if arguments.from_zero { &from_zero } else { &by_label });
        if let Some(reason) = &mut verdict.reason
            && check(&graph, problem, claim, &from_zero).valid
        {
            reason.push_str(" (it passes with --from-zero)");
        }
        verdict
    };
    let verdicts: Vec<_> = claims.iter().map(judge).collect();
    output::write(None, |out| {
        for verdict @ Verdict { problem, size, .. } in &verdicts {
            match (arguments.format, &verdict.reason, verdict.weight) {
                (Style::Json, ..) => writeln!(out, "{}", serde_json::to_string(verdict)?)?,
                (Style::Text, None, Some(weight)) => {
                    writeln!(out, "valid {problem}: size {size}, weight {weight}")?
                }
                (Style::Text, reason, _) => {
                    writeln!(out, "invalid {problem}: {}", reason.as_deref().unwrap_or(""))?
                }
            }
        }
        Ok(())
    })?;
    Ok(i32::from(verdicts.iter().any(|verdict| !verdict.valid)))
}

fn check(graph: &Graph, problem: Problem, claim: &Claim, find: &dyn Fn(&str) -> Option<usize>) -> Verdict {
    let size = claim.vertices.len();
    let weight = lookup::indices(&claim.vertices, find)
        .and_then(|vertices| graph.verify(problem, &vertices).map_err(|error| error.to_string()));
    let checked = || {
        claim.check_order(graph)?;
        let weight = weight.clone()?;
        claim.check_size()?;
        match claim.weight.filter(|&claimed| !agrees(claimed, weight, claim.rounded)) {
            Some(claimed) => Err(format!("it claims the weight {claimed}, but its vertices weigh {weight}")),
            None => Ok(()),
        }
    };
    let reason = checked().err();
    Verdict { valid: reason.is_none(), problem, weight: weight.ok(), size, reason }
}

fn agrees(claimed: Weight, weight: Weight, rounded: bool) -> bool {
    let six_digits = || rounded && format!("{:.5e}", weight.to_f64()).parse() == Ok(claimed.to_f64());
    match (claimed, weight) {
        (Weight::Integer(_), Weight::Integer(_)) => claimed == weight,
        (_, Weight::Integer(_)) => claimed == weight || six_digits(),
        (_, Weight::Real(real)) => (claimed.to_f64() - real).abs() <= TOLERANCE * real.abs() || six_digits(),
    }
}
