//! The clique program: the heaviest x ≥ 0 that sums to at most 1 on each clique of the conflict graph.
//!
//! Bids, tracks and labels conflict because they share something, so their conflict graphs are unions of large
//! cliques, and this linear program is within a few percent of their optimum.

mod cuts;
mod gradient;
mod pool;
mod relaxation;
mod scale;

pub use cuts::Separator;
pub use pool::Pooler;
pub use relaxation::Relaxation;
pub use scale::Scale;
