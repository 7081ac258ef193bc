//! The `qualex-ms` command.

mod batch;
mod cli;

fn main() {
    // An abandoned LAPACK call may still be running, and OpenBLAS's exit handler would wait for it or crash.
    signal_hook::low_level::exit(cli::run())
}
