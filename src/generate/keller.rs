//! Keller graphs.

use super::pairs::{MAX_DENSE, by_rule, require};
use crate::error::Result;
use crate::graph::Graph;

/// Γₙ: the words of `dimension` digits in base 4, increasing.
///
/// Two are adjacent if they differ in at least two digits, and by 2 in at least one.
///
/// # Errors
/// Unless `dimension` is from 1 to 8.
pub fn keller(dimension: usize) -> Result<Graph> {
    by_rule(word_count(dimension)?, adjacent)
}

/// The subgraph of [`keller`] on the zero word's neighbours, which DIMACS calls keller4, keller5 and keller6.
///
/// Its clique number is one less.
///
/// # Errors
/// Unless `dimension` is from 1 to 8.
pub fn keller_dimacs(dimension: usize) -> Result<Graph> {
    let words: Vec<usize> = (0..word_count(dimension)?).filter(|&word| adjacent(0, word)).collect();
    by_rule(words.len(), |u, v| adjacent(words[u], words[v]))
}

fn word_count(dimension: usize) -> Result<usize> {
    require("the dimension", dimension, 1..=MAX_DENSE.ilog(4) as usize)?;
    Ok(1 << (2 * dimension))
}

fn adjacent(u: usize, v: usize) -> bool {
    const LOW_BITS: usize = usize::MAX / 3;
    let (low, high) = ((u ^ v) & LOW_BITS, (u ^ v) >> 1 & LOW_BITS);
    // Two digits differ by 2 exactly if only their high bits differ.
    high & !low != 0 && !(high | low).is_power_of_two()
}
