//! Sets of vertices as slices of words. Vertex `v` is bit `v % 64` of word `v / 64`.

use std::ops::{Deref, DerefMut};

#[inline(always)]
pub fn contains(set: &[u64], v: usize) -> bool {
    set[v / 64] >> (v % 64) & 1 != 0
}

#[inline(always)]
pub fn insert(set: &mut [u64], v: usize) {
    set[v / 64] |= 1 << (v % 64);
}

#[inline(always)]
pub fn remove(set: &mut [u64], v: usize) {
    set[v / 64] &= !(1 << (v % 64));
}

#[inline(always)]
pub fn is_empty(set: &[u64]) -> bool {
    set.iter().fold(0, |any, word| any | word) == 0
}

#[inline(always)]
pub fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// The size of the intersection.
#[inline(always)]
pub fn count_common(a: &[u64], b: &[u64]) -> usize {
    a.iter().zip(b).map(|(a, b)| (a & b).count_ones() as usize).sum()
}

/// Keeps in `set` what is also in `other`.
#[inline(always)]
pub fn intersect(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
}

/// Takes out of `set` what is in `other`.
#[inline(always)]
pub fn subtract(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= !other);
}

/// The lowest member.
#[inline(always)]
pub fn first(set: &[u64]) -> Option<usize> {
    ones(set).next()
}

/// The highest member.
#[inline(always)]
pub fn last(set: &[u64]) -> Option<usize> {
    set.iter().rposition(|&word| word != 0).map(|word| 64 * word + set[word].ilog2() as usize)
}

/// The members, in increasing order.
#[inline(always)]
pub fn ones(set: &[u64]) -> Ones<impl Iterator<Item = u64>> {
    Ones::new(set.iter().copied())
}

/// The members of the intersection, in increasing order.
#[inline(always)]
pub fn common(a: &[u64], b: &[u64]) -> Ones<impl Iterator<Item = u64>> {
    Ones::new(a.iter().zip(b).map(|(a, b)| a & b))
}

/// The members of `a` that are not in `b`, in increasing order.
#[inline(always)]
pub fn difference(a: &[u64], b: &[u64]) -> Ones<impl Iterator<Item = u64>> {
    Ones::new(a.iter().zip(b).map(|(a, b)| a & !b))
}

/// The positions of the set bits in a stream of words.
pub struct Ones<I> {
    words: I,
    word: u64,
    end: usize,
}

impl<I> Ones<I> {
    #[inline(always)]
    pub fn new(words: I) -> Self {
        Self { words, word: 0, end: 0 }
    }
}

impl<I: Iterator<Item = u64>> Iterator for Ones<I> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            self.word = self.words.next()?;
            self.end += 64;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(self.end - 64 + bit)
    }
}

/// An owned set. It dereferences to its words, which this module's functions take.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BitSet(Vec<u64>);

impl BitSet {
    /// The empty set, with room for `0..n`.
    pub fn empty(n: usize) -> Self {
        Self(vec![0; n.div_ceil(64)])
    }

    /// Makes room for the vertices below `n`.
    pub fn grow(&mut self, n: usize) {
        self.0.resize(self.0.len().max(n.div_ceil(64)), 0);
    }

    /// All of `0..n`.
    pub fn full(n: usize) -> Self {
        let mut words = vec![u64::MAX; n / 64];
        if !n.is_multiple_of(64) {
            words.push((1 << (n % 64)) - 1);
        }
        Self(words)
    }

    /// The given members, with room for `0..n`.
    pub fn of(n: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::empty(n);
        members.into_iter().for_each(|v| insert(&mut set, v));
        set
    }
}

impl From<&[u64]> for BitSet {
    fn from(words: &[u64]) -> Self {
        Self(words.to_vec())
    }
}

impl Deref for BitSet {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        &self.0
    }
}

impl DerefMut for BitSet {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }
}
