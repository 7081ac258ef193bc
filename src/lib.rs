//! Maximum weight cliques.

pub mod bounds;
mod coloring;
mod control;
pub mod enumerate;
mod error;
mod exact;
pub mod generate;
mod graph;
mod greedy;
pub mod io;
mod kernels;
mod linalg;
mod memory;
mod names;
mod qualex;
mod reduce;
mod search;
mod solve;
#[cfg(test)]
mod testing;

pub use control::Cancel;
pub use error::{Error, Result};
pub use graph::{Graph, Label, Problem, Weight, Weights};
pub use linalg::Eigensolver;
pub use solve::{
    Method, Progress, Settings, Solution, Stage, Status, Trace, TracePoint, Watcher, solve, trace,
};
