//! Arguments and printing.

mod batch;
mod bound;
mod enumerate;
mod generate;
mod report;

use clap::{Parser, Subcommand};

/// A command's exit code, or the message with which it exits with 2.
type Outcome = Result<i32, Box<dyn std::error::Error>>;

#[derive(Parser)]
#[command(version, about)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Generate(generate::Arguments),
    Bound(bound::Arguments),
    Enumerate(enumerate::Arguments),
    Batch(batch::Arguments),
    Report(report::Arguments),
}

pub fn main() {
    let outcome = match Arguments::parse().command {
        Command::Generate(arguments) => generate::run(arguments),
        Command::Bound(arguments) => bound::run(arguments),
        Command::Enumerate(arguments) => enumerate::run(arguments),
        Command::Batch(arguments) => batch::run(arguments),
        Command::Report(arguments) => report::run(arguments),
    };
    std::process::exit(outcome.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        2
    }))
}
