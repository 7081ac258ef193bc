//! The graphs of permutation codes.

use super::pairs::{by_rule, require};
use crate::error::Result;
use crate::graph::Graph;

/// 8! = 40,320 vertices are within the dense limit, and eight symbols fit the nibbles of a `u32`.
const MAX_LENGTH: usize = 8;

/// The identity and the permutations that differ from it in `distance` places or more, in lexicographic
/// order. Two are adjacent if they are that far apart.
///
/// Some largest code holds the identity, so a maximum clique is a largest permutation code.
///
/// # Errors
/// Unless 1 ≤ `distance` ≤ `length` ≤ 8.
pub fn permutation_code(length: usize, distance: usize) -> Result<Graph> {
    require("the length", length, 1..=MAX_LENGTH)?;
    require("the distance", distance, 1..=length)?;
    let mut words = vec![0_u32];
    for placed in 0..length {
        let unused = |word: u32, symbol| (0..placed).all(|place| word >> (4 * place) & 15 != symbol);
        let longer = |word| (0..length as u32).filter(move |&s| unused(word, s)).map(move |s| word << 4 | s);
        words = words.into_iter().flat_map(longer).collect();
    }
    let identity = words[0];
    words.retain(|&word| word == identity || places_apart(word, identity) >= distance);
    by_rule(words.len(), |u, v| places_apart(words[u], words[v]) >= distance)
}

fn places_apart(a: u32, b: u32) -> usize {
    // A symbol has three bits, so adding 7 carries into a nibble's top bit unless the nibble is zero.
    (((a ^ b) + 0x7777_7777) & 0x8888_8888).count_ones() as usize
}
