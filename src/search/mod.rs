//! Local searches.

pub mod hts2;
pub mod iterated;
mod portfolio;
mod tabu;

pub use portfolio::{Portfolio, Terrain};
