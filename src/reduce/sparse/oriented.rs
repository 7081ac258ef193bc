//! The degeneracy order, which always takes a vertex of low degree next.
//!
//! Every clique is its first vertex plus some of that vertex's later neighbours, and in a sparse graph no
//! vertex has many of those, however large its degree.

use std::hint::black_box;

use super::CLOCK_PERIOD;
use crate::control::Control;
use crate::graph::Lists;
use crate::kernels::{BitSet, bits};

/// A span's low bits hold its length. A degeneracy of 2²⁴ would take 2⁴⁷ edges.
const LENGTH_BITS: u32 = 24;
/// This many rows are fetched together, so that their cache misses overlap.
const FETCHED: usize = 32;

/// A subgraph whose edges all point from the earlier end to the later one.
pub struct Oriented {
    pub order: Vec<u32>,
    /// The most later neighbours that a vertex has.
    pub width: usize,
    spans: Vec<u64>,
    later: Vec<u32>,
}

impl Oriented {
    /// The memory that ordering `lists` takes.
    pub fn bytes(lists: &Lists) -> u64 {
        24 * lists.len() as u64 + 4 * lists.edge_count() as u64
    }

    /// Orders the subgraph on `alive`, unless the run is stopped first.
    pub fn new(lists: &Lists, mut alive: BitSet, control: &Control) -> Option<Self> {
        let mut rest: Vec<u32> = bits::ones(&alive).map(|v| v as u32).collect();
        let (mut degrees, mut entries) = (vec![0_u32; lists.len()], 0);
        for vertices in rest.chunks(CLOCK_PERIOD) {
            for v in vertices.iter().map(|&v| v as usize) {
                degrees[v] = lists.neighbors(v).filter(|&u| bits::contains(&alive, u)).count() as u32;
                entries += degrees[v] as usize;
            }
            (!control.stopped()).then_some(())?;
        }
        let (mut order, mut spans) = (Vec::with_capacity(rest.len()), vec![0; lists.len()]);
        let mut later = vec![0; entries / 2 + 1];
        let (mut done, mut end, mut width) = (0, 0, 0);
        while let Some(level) = rest.iter().map(|&v| degrees[v as usize]).min() {
            order.extend(rest.iter().filter(|&&v| degrees[v as usize] == level));
            while let Some(&v) = order.get(done) {
                if done.is_multiple_of(FETCHED) {
                    fetch(order[done..].iter().take(FETCHED).map(|&u| lists.row(u as usize)));
                }
                if done.is_multiple_of(CLOCK_PERIOD) && control.stopped() {
                    return None;
                }
                bits::remove(&mut alive, v as usize);
                let start = end;
                for &u in lists.row(v as usize) {
                    later[end] = u;
                    end += usize::from(bits::contains(&alive, u as usize));
                }
                for &u in &later[start..end] {
                    degrees[u as usize] -= 1;
                    if degrees[u as usize] == level {
                        order.push(u);
                    }
                }
                spans[v as usize] = (start as u64) << LENGTH_BITS | (end - start) as u64;
                width = width.max(end - start);
                done += 1;
            }
            rest.retain(|&v| bits::contains(&alive, v as usize));
        }
        Some(Self { order, width, spans, later })
    }

    /// The neighbours of `v` that come after it, by increasing number.
    #[inline(always)]
    pub fn later(&self, v: u32) -> &[u32] {
        let span = self.spans[v as usize];
        &self.later[(span >> LENGTH_BITS) as usize..][..(span % (1 << LENGTH_BITS)) as usize]
    }

    /// Calls `visit` with the places in the increasing `vertices` of the ends of each edge among them.
    #[inline]
    pub fn edges_among(&self, vertices: &[u32], places: &mut Places, mut visit: impl FnMut(usize, usize)) {
        places.set(vertices);
        fetch(vertices.iter().map(|&v| self.later(v)));
        for (i, &v) in vertices.iter().enumerate() {
            places.of(self.later(v)).for_each(|j| visit(i, j));
        }
    }
}

#[inline(always)]
fn fetch<'a>(rows: impl Iterator<Item = &'a [u32]>) {
    black_box(rows.fold(0, |any, row| any | row.first().copied().unwrap_or(0)));
}

/// Finds vertices in a short increasing list, at one bit of memory for each vertex of the graph.
pub struct Places {
    listed: BitSet,
    list: Vec<u32>,
}

impl Places {
    pub fn new(n: usize) -> Self {
        Self { listed: BitSet::empty(n), list: Vec::new() }
    }

    #[inline]
    fn set(&mut self, list: &[u32]) {
        self.list.drain(..).for_each(|v| bits::remove(&mut self.listed, v as usize));
        self.list.extend_from_slice(list);
        list.iter().for_each(|&v| bits::insert(&mut self.listed, v as usize));
    }

    /// The places of those of the increasing `vertices` that [`Oriented::edges_among`] was last given.
    #[inline]
    pub fn of(&self, vertices: &[u32]) -> impl Iterator<Item = usize> {
        let mut place = 0;
        vertices.iter().filter(|&&v| bits::contains(&self.listed, v as usize)).map(move |&v| {
            while self.list[place] != v {
                place += 1;
            }
            place
        })
    }
}
