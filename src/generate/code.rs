//! Sloane's conflict graphs of error-correcting codes.

use super::pairs::{MAX_DENSE, check_matrix, require};
use crate::error::Result;
use crate::graph::{Adjacency, Graph};
use crate::kernels::{BitMatrix, bits};
use crate::names::named_enum;

named_enum! {
    /// The error that a code must survive.
    pub enum CodeKind ("kind of code") {
        /// One bit is deleted.
        OneDeletion = "1dc",
        /// Two bits are deleted.
        TwoDeletions = "2dc",
        /// Two adjacent bits may be swapped.
        Transposition = "1tc",
        /// Two adjacent bits, or the first and the last, may be swapped.
        EndAroundTransposition = "1et",
        /// One 1 may turn into 0.
        ZChannel = "1zc",
    }
}

/// The binary words of `length` bits, increasing, adjacent if errors can turn them into the same word.
///
/// A code is an *independent set* of this graph.
///
/// # Errors
/// Unless `length` is from 2 to 16.
pub fn code(kind: CodeKind, length: usize) -> Result<Graph> {
    require("the length", length, 2..=MAX_DENSE.ilog2() as usize)?;
    let n = 1 << length;
    check_matrix(n)?;
    let mut matrix = BitMatrix::new(n);
    let mut senders = vec![Vec::new(); n];
    for word in 0..n {
        let mut outcomes = received(kind, word, length);
        outcomes.sort_unstable();
        outcomes.dedup();
        for outcome in outcomes {
            senders[outcome].iter().for_each(|&other| bits::insert(matrix.row_mut(word), other));
            senders[outcome].push(word);
        }
    }
    matrix.symmetrize();
    Ok(Graph::new(Adjacency::from_matrix(matrix)))
}

/// What can arrive when `word` is sent, with repeats.
fn received(kind: CodeKind, word: usize, length: usize) -> Vec<usize> {
    let swapped = |i: usize| {
        let j = (i + 1) % length;
        word ^ (((word >> i ^ word >> j) & 1) * (1 << i | 1 << j))
    };
    match kind {
        CodeKind::OneDeletion => deletions(word, length).collect(),
        CodeKind::TwoDeletions => {
            deletions(word, length).flat_map(|once| deletions(once, length - 1)).collect()
        }
        CodeKind::Transposition => (0..length - 1).map(swapped).chain([word]).collect(),
        CodeKind::EndAroundTransposition => (0..length).map(swapped).chain([word]).collect(),
        CodeKind::ZChannel => (0..length).map(|i| word & !(1 << i)).chain([word]).collect(),
    }
}

fn deletions(word: usize, length: usize) -> impl Iterator<Item = usize> {
    (0..length).map(move |i| word >> (i + 1) << i | word & ((1 << i) - 1))
}
