//! Local searches.

pub mod hts2;
pub mod iterated;
