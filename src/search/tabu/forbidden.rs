//! The tabu list: the vertices that may not enter the clique, and when each may again.

use super::misses::{SPAN, Span};
use crate::kernels::Set;

/// Tenures are capped below this, so a wheel of this many slots can hold the vertices by their step of release.
const WHEEL: usize = 256;

/// Ends a list on the wheel.
const END: u32 = u32::MAX;

pub struct Forbidden {
    pub spans: Vec<Span>,
    /// The first vertex of each slot's linked list.
    wheel: [u32; WHEEL],
    next: Vec<u32>,
}

impl Forbidden {
    pub fn new(n: usize) -> Self {
        Self { spans: vec![Span(Set::EMPTY); n.div_ceil(SPAN)], wheel: [END; WHEEL], next: vec![END; n] }
    }

    /// Forbids `v` for the `tenure` steps after `step`, unless it is forbidden already.
    #[inline(always)]
    pub fn insert(&mut self, v: usize, step: u64, tenure: usize) {
        let (Span(span), only) = (&mut self.spans[v / SPAN], Set::only(v % SPAN));
        if (*span & only).is_empty() {
            *span = *span | only;
            let slot = &mut self.wheel[(step as usize + 1 + tenure.min(WHEEL - 2)) % WHEEL];
            self.next[v] = std::mem::replace(slot, v as u32);
        }
    }

    /// Frees the vertices whose tenure ends at `step`.
    #[inline(always)]
    pub fn release(&mut self, step: u64) {
        let mut next = std::mem::replace(&mut self.wheel[step as usize % WHEEL], END);
        while next != END {
            let v = next as usize;
            self.spans[v / SPAN].0 = self.spans[v / SPAN].0 - Set::only(v % SPAN);
            next = self.next[v];
        }
    }
}
