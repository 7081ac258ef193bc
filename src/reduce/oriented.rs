//! An order in which no vertex has many later neighbours, however large its degree.
//!
//! Every clique is its first vertex plus some of that vertex's later neighbours. Vertices of low degree come
//! first, by number, which reads memory in sequence. The others follow in degeneracy order, which always
//! takes next a vertex that has few neighbours left.

use crate::graph::Lists;
use crate::kernels::prefetch::{AHEAD, ends, fetch};
use crate::kernels::{BitSet, bits};
use crate::run::{Budget, Control};

/// A span's low bits hold its length. A degeneracy of 2²⁴ would take 2⁴⁷ edges.
const LENGTH_BITS: u32 = 24;
/// Up to this degree, a better place in the order saves less than finding it costs.
const LOW_DEGREE: usize = 32;
/// A filter of this many bits stays in the fastest cache, however large the graph.
const FILTER_BITS: usize = 1 << 16;

/// A subgraph whose edges all point from the earlier end to the later one.
pub struct Oriented {
    pub order: Vec<u32>,
    /// The most later neighbours that a vertex has.
    pub width: usize,
    spans: Vec<u64>,
    later: Vec<u32>,
    filled: usize,
}

impl Oriented {
    /// The memory that ordering `lists` takes.
    pub fn bytes(lists: &Lists) -> u64 {
        24 * lists.len() as u64 + 4 * lists.edge_count() as u64
    }

    /// Orders the subgraph on `alive`, unless the run is stopped first.
    pub fn new(lists: &Lists, mut alive: BitSet, control: &Control) -> Option<Self> {
        let vertices = bits::ones(&alive).map(|v| v as u32);
        let (order, high): (Vec<u32>, _) = vertices.partition(|&v| lists.degree(v as usize) <= LOW_DEGREE);
        // A spare place lets a loop write first and then decide, without a branch.
        let (spans, later) = (vec![0; lists.len()], vec![0; lists.edge_count() + 1]);
        let mut graph = Self { order, width: 0, spans, later, filled: 0 };
        let mut budget = control.budget();
        for done in 0..graph.order.len() {
            budget.charge(LOW_DEGREE / 4).then_some(())?;
            graph.orient(lists, graph.order[done], &mut alive);
        }
        graph.add_by_degeneracy(lists, high, alive, &mut budget)?;
        Some(graph)
    }

    /// Points the edges from `v` to the vertices that are still `waiting`.
    #[inline(always)]
    fn orient(&mut self, lists: &Lists, v: u32, waiting: &mut [u64]) {
        bits::remove(waiting, v as usize);
        let (start, mut end) = (self.filled, self.filled);
        for &u in lists.row(v as usize) {
            self.later[end] = u;
            end += usize::from(bits::contains(waiting, u as usize));
        }
        self.spans[v as usize] = (start as u64) << LENGTH_BITS | (end - start) as u64;
        (self.width, self.filled) = (self.width.max(end - start), end);
    }

    fn add_by_degeneracy(
        &mut self,
        lists: &Lists,
        mut rest: Vec<u32>,
        mut waiting: BitSet,
        budget: &mut Budget,
    ) -> Option<()> {
        let mut degrees = vec![0_u32; lists.len()];
        for v in rest.iter().map(|&v| v as usize) {
            degrees[v] = lists.neighbors(v).map(|u| u32::from(bits::contains(&waiting, u))).sum();
            budget.charge(lists.degree(v) / 4).then_some(())?;
        }
        let mut done = self.order.len();
        while let Some(level) = rest.iter().map(|&v| degrees[v as usize]).min() {
            self.order.extend(rest.iter().filter(|&&v| degrees[v as usize] == level));
            while done < self.order.len() {
                let (batch, first) = (done..self.order.len().min(done + AHEAD), self.filled);
                done = batch.end;
                fetch(self.order[batch.clone()].iter().map(|&v| ends(lists.row(v as usize))));
                batch.for_each(|index| self.orient(lists, self.order[index], &mut waiting));
                fetch(self.later[first..self.filled].iter().map(|&u| degrees[u as usize]));
                for &u in &self.later[first..self.filled] {
                    degrees[u as usize] -= 1;
                    if degrees[u as usize] == level {
                        self.order.push(u);
                    }
                }
                budget.charge(AHEAD + self.filled - first).then_some(())?;
            }
            rest.retain(|&v| bits::contains(&waiting, v as usize));
        }
        Some(())
    }

    /// The neighbours of `v` that come after it, by increasing number.
    #[inline(always)]
    pub fn later(&self, v: u32) -> &[u32] {
        let span = self.spans[v as usize];
        &self.later[(span >> LENGTH_BITS) as usize..][..(span % (1 << LENGTH_BITS)) as usize]
    }

    /// Brings the later neighbours of `vertices` into the cache.
    pub fn fetch(&self, vertices: &[u32]) {
        let spans = || vertices.iter().map(|&v| self.spans[v as usize]);
        fetch(spans().map(|span| span as u32));
        fetch(spans().map(|span| self.later[(span >> LENGTH_BITS) as usize]));
    }

    /// Whether any two of `vertices` are adjacent.
    #[inline]
    pub fn has_edge_among(&self, vertices: &[u32], places: &mut Places) -> bool {
        places.set(vertices);
        vertices.iter().any(|&v| places.of(self.later(v)).next().is_some())
    }

    /// Calls `visit` with the places in the increasing `vertices` of the ends of each edge among them.
    #[inline]
    pub fn edges_among(&self, vertices: &[u32], places: &mut Places, mut visit: impl FnMut(usize, usize)) {
        places.set(vertices);
        for (i, &v) in vertices.iter().enumerate() {
            places.of(self.later(v)).for_each(|j| visit(i, j));
        }
    }
}

/// Finds vertices in a short increasing list.
pub struct Places {
    /// The listed vertices modulo [`FILTER_BITS`], which rules out nearly all others without a search.
    filter: [u64; FILTER_BITS / 64],
    list: Vec<u32>,
}

impl Places {
    pub fn new() -> Self {
        Self { filter: [0; FILTER_BITS / 64], list: Vec::new() }
    }

    #[inline]
    fn set(&mut self, list: &[u32]) {
        self.list.drain(..).for_each(|v| bits::remove(&mut self.filter, v as usize % FILTER_BITS));
        self.list.extend_from_slice(list);
        list.iter().for_each(|&v| bits::insert(&mut self.filter, v as usize % FILTER_BITS));
    }

    /// The places of those of the increasing `vertices` that [`Oriented::edges_among`] was last given.
    #[inline]
    pub fn of(&self, vertices: &[u32]) -> impl Iterator<Item = usize> {
        let mut place = 0;
        let likely = vertices.iter().filter(|&&v| bits::contains(&self.filter, v as usize % FILTER_BITS));
        likely.filter_map(move |v| {
            while self.list.get(place)? < v {
                place += 1;
            }
            (self.list[place] == *v).then_some(place)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vertices_that_share_a_bit_of_the_filter_are_told_apart() {
        let (mut places, far) = (Places::new(), FILTER_BITS as u32);
        places.set(&[3, 5, far + 7]);
        assert_eq!(Vec::from_iter(places.of(&[5, 7, far + 3, far + 7, 2 * far + 5])), [1, 2]);
    }
}
