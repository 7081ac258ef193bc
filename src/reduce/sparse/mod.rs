//! Reductions on adjacency lists. Each takes time and memory about linear in the size of the graph.
//!
//! For cliques: a greedy clique, peeling against it, and the degeneracy order. For independent sets: rules
//! that leave a kernel, its components, and a first set and bound for each.

mod estimates;
pub mod fetch;
mod forest;
mod oriented;
mod peel;
mod rules;
mod shrinking;
mod trail;

pub use estimates::{clique_cover_bound, greedy_independent_set};
pub use forest::Forest;
pub use oriented::{Oriented, Places};
pub use peel::{greedy_clique, peel};
pub use rules::{Kernel, Twins, kernel};
pub use shrinking::Component;
pub use trail::Trail;

/// A loop over vertices reads the clock once in this many, which is well under a millisecond.
const CLOCK_PERIOD: usize = 1024;
