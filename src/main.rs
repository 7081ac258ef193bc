//! The `qualex-ms` command.

mod batch;
mod cli;

fn main() {
    // An abandoned LAPACK call may still be running, and an ordinary exit would wait for it.
    signal_hook::low_level::exit(cli::run())
}
