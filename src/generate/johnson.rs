//! Johnson graphs.

use super::pairs::{MAX_DENSE, by_rule, require};
use crate::error::{Error, Result};
use crate::graph::Graph;
use crate::kernels::{BitSet, bits};

/// Words any longer have room for a single one or a single zero, which gives only a complete graph.
const MAX_LENGTH: usize = 362;

/// J(n, w, d): the words of `length` bits with `ones` ones, increasing, adjacent as in [`hamming`].
///
/// A maximum clique is a largest constant-weight code.
///
/// # Errors
/// Unless `ones` and `distance` are from 1 to `length`, `length` ≤ 362, and there are at most 65,536 words.
///
/// [`hamming`]: super::hamming()
pub fn johnson(length: usize, ones: usize, distance: usize) -> Result<Graph> {
    require("the length", length, 1..=MAX_LENGTH)?;
    require("the number of ones", ones, 1..=length)?;
    require("the distance", distance, 1..=length)?;
    let most = most_ones(length);
    if ones.min(length - ones) > most {
        return Err(Error::TooLarge(format!(
            "the graph would have more than {MAX_DENSE} vertices: at length {length} the number of ones must \
             be from 1 to {most} or from {} to {length}, not {ones}",
            length - most
        )));
    }
    let words: Vec<BitSet> = std::iter::successors(Some(Vec::from_iter(0..ones)), |word| next(word, length))
        .map(|positions| BitSet::of(length, positions))
        .collect();
    by_rule(words.len(), |u, v| 2 * (ones - bits::count_common(&words[u], &words[v])) >= distance)
}

/// The largest number of ones, up to half of `length`, that gives few enough words.
fn most_ones(length: usize) -> usize {
    let mut words = 1;
    let fits = |&ones: &usize| {
        words = words * (length + 1 - ones) / ones;
        words <= MAX_DENSE
    };
    (1..=length / 2).take_while(fits).count()
}

/// The next larger word: the lowest one that can move up does, and the ones below it drop to the bottom.
fn next(positions: &[usize], length: usize) -> Option<Vec<usize>> {
    let can_move = |&i: &usize| positions[i] + 1 < positions.get(i + 1).copied().unwrap_or(length);
    let moving = (0..positions.len()).find(can_move)?;
    Some((0..moving).chain([positions[moving] + 1]).chain(positions[moving + 1..].iter().copied()).collect())
}
