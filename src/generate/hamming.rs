//! Hamming graphs.

use super::pairs::{MAX_DENSE, by_rule, require};
use crate::error::Result;
use crate::graph::Graph;

/// H(n, d): the binary words of `length` bits, increasing, adjacent if they differ in `distance` or more.
///
/// A maximum clique is a largest binary code with that minimum distance.
///
/// # Errors
/// Unless 1 ≤ `distance` ≤ `length` ≤ 16.
pub fn hamming(length: usize, distance: usize) -> Result<Graph> {
    require("the length", length, 1..=MAX_DENSE.ilog2() as usize)?;
    require("the distance", distance, 1..=length)?;
    by_rule(1 << length, |u, v| (u ^ v).count_ones() as usize >= distance)
}
