//! The `qualex-ms` command.

mod batch;
mod cli;

fn main() {
    cli::signals::exit(cli::run())
}
