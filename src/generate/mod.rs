//! Test graphs: the families of Hasselberg, Pardalos and Vairaktarakis, code graphs, and random graphs.
//!
//! A seeded generator gives the same graph on every platform and in every release. Every function refuses
//! impossible parameters and absurd sizes before it does any work, and names the allowed range.
//!
//! ```
//! use qualex_ms::generate;
//!
//! let hamming = generate::hamming(6, 4)?;
//! assert_eq!((hamming.vertex_count(), hamming.edge_count()), (64, 704));
//!
//! let mut settings = generate::Random::new(100, 0.5);
//! settings.max_weight = 10;
//! assert_eq!(generate::random(&settings)?, generate::random(&settings)?);
//! # Ok::<(), qualex_ms::Error>(())
//! ```

mod c_fat;
mod code;
mod hamming;
mod hidden;
mod johnson;
mod keller;
mod pairs;
mod permutation;
mod portable;
mod random;
mod sanchis;

pub use c_fat::c_fat;
pub use code::{CodeKind, code};
pub use hamming::hamming;
pub use hidden::{Hidden, hidden};
pub use johnson::johnson;
pub use keller::{keller, keller_dimacs};
pub use permutation::permutation_code;
pub use random::{Random, random};
pub use sanchis::{Sanchis, sanchis};

use crate::graph::Graph;

/// A graph and the clique that was built into it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Planted {
    /// The graph, with unit weights.
    pub graph: Graph,
    /// The clique's indices, increasing.
    pub clique: Vec<usize>,
}
