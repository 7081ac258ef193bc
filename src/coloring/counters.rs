//! One small counter for each vertex, stored as a bitset for each binary digit.
//!
//! Counting up on a set, and finding a set's largest counters, then take a few passes over a row.

use crate::kernels::bits;

pub struct Counters {
    words: usize,
    /// The digits, least significant first.
    planes: Vec<u64>,
}

impl Counters {
    /// Counters at zero for the vertices of `words` words, with room to count to `most`.
    pub fn new(words: usize, most: usize) -> Self {
        Self { words, planes: vec![0; words * (most.max(1).ilog2() as usize + 1)] }
    }

    /// Gives a counter that is at zero its `value`.
    pub fn set(&mut self, v: usize, value: usize) {
        bits::ones(&[value as u64]).for_each(|digit| bits::insert(&mut self.planes[digit * self.words..], v));
    }

    /// Adds 1 to the counters of `set`, which is used up.
    #[inline(always)]
    pub fn increment(&mut self, set: &mut [u64]) {
        self.ripple(set, 0);
    }

    /// Takes 1 from the counters of `set`, which is used up.
    #[inline(always)]
    pub fn decrement(&mut self, set: &mut [u64]) {
        self.ripple(set, u64::MAX);
    }

    #[inline(always)]
    fn ripple(&mut self, carry: &mut [u64], borrowing: u64) {
        for plane in self.planes.chunks_exact_mut(carry.len()) {
            for (digit, carry) in plane.iter_mut().zip(carry.iter_mut()) {
                (*digit, *carry) = (*digit ^ *carry, (*digit ^ borrowing) & *carry);
            }
        }
    }

    /// Keeps in `set` only the vertices whose counter is the largest there.
    #[inline(always)]
    pub fn keep_largest(&self, set: &mut [u64]) {
        for plane in self.planes.rchunks_exact(set.len()) {
            let common = set.iter().zip(plane).fold(0, |any, (member, digit)| any | member & digit);
            let spared = if common == 0 { u64::MAX } else { 0 };
            set.iter_mut().zip(plane).for_each(|(member, digit)| *member &= digit | spared);
        }
    }
}
