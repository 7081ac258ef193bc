//! A graph as one bitset of neighbours for each vertex.

use super::{BitSet, accelerated, bits};

/// The words of the widest vector.
pub(super) const BLOCK: usize = 8;

/// A symmetric adjacency matrix with an empty diagonal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BitMatrix {
    n: usize,
    words: usize,
    bits: Vec<u64>,
}

impl Default for BitMatrix {
    fn default() -> Self {
        Self::new(0)
    }
}

impl BitMatrix {
    /// `n` vertices and no edges.
    pub fn new(n: usize) -> Self {
        let words = n.div_ceil(64);
        Self { n, words, bits: vec![0; n * words + BLOCK] }
    }

    /// The graph whose edges are the pairs `u < v` that `adjacent` accepts, asked row by row.
    pub fn from_fn(n: usize, mut adjacent: impl FnMut(usize, usize) -> bool) -> Self {
        let mut matrix = Self::new(n);
        for u in 0..n {
            let row = matrix.row_mut(u);
            for v in u + 1..n {
                row[v / 64] |= u64::from(adjacent(u, v)) << (v % 64);
            }
        }
        matrix.symmetrize();
        matrix
    }

    /// The memory that a matrix on `n` vertices takes.
    pub fn bytes(n: usize) -> u64 {
        (n as u64).saturating_mul(n.div_ceil(64) as u64 * 8)
    }

    /// The number of vertices.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.n
    }

    /// The number of words in a row.
    #[inline(always)]
    pub fn words(&self) -> usize {
        self.words
    }

    #[inline(always)]
    pub fn row(&self, v: usize) -> &[u64] {
        &self.bits[v * self.words..][..self.words]
    }

    /// Row `v` in whole blocks. The last one may reach into the next row.
    #[inline(always)]
    pub(super) fn blocks(&self, v: usize) -> &[[u64; BLOCK]] {
        self.bits[v * self.words..][..self.words.next_multiple_of(BLOCK)].as_chunks().0
    }

    /// For filling in half of the matrix; [`Self::symmetrize`] adds the other half.
    #[inline(always)]
    pub fn row_mut(&mut self, v: usize) -> &mut [u64] {
        &mut self.bits[v * self.words..][..self.words]
    }

    #[inline(always)]
    pub fn has_edge(&self, u: usize, v: usize) -> bool {
        bits::contains(self.row(u), v)
    }

    /// Which of the 32 vertices from `first` on, a multiple of 32, are adjacent to `v`.
    #[inline(always)]
    pub fn flags(&self, v: usize, first: usize) -> u32 {
        (self.row(v)[first / 64] >> (first % 64)) as u32
    }

    #[inline(always)]
    pub fn add_edge(&mut self, u: usize, v: usize) {
        debug_assert_ne!(u, v);
        bits::insert(self.row_mut(u), v);
        bits::insert(self.row_mut(v), u);
    }

    #[inline(always)]
    pub fn degree(&self, v: usize) -> usize {
        bits::count(self.row(v))
    }

    pub fn edge_count(&self) -> usize {
        accelerated(
            #[inline(always)]
            || bits::count(&self.bits),
        ) / 2
    }

    /// The share of the pairs that are edges.
    pub fn density(&self) -> f64 {
        2.0 * self.edge_count() as f64 / (self.n * self.n.saturating_sub(1)).max(1) as f64
    }

    /// Whether `vertices` are distinct and pairwise adjacent.
    #[cfg(test)]
    pub fn is_clique(&self, vertices: &[usize]) -> bool {
        let members = BitSet::of(self.n, vertices.iter().copied());
        vertices.iter().all(|&v| bits::count_common(self.row(v), &members) + 1 == vertices.len())
    }

    /// Mirrors every bit across the diagonal, and clears the diagonal.
    pub fn symmetrize(&mut self) {
        for i in 0..self.words {
            for j in 0..=i {
                let mut block = self.transposed_block((64 * j..self.n).take(64), i);
                for (word, v) in block.iter_mut().zip(64 * i..self.n) {
                    *word |= self.row(v)[j];
                    self.row_mut(v)[j] = *word;
                }
                transpose(&mut block);
                block.iter().zip(64 * j..self.n).for_each(|(&word, v)| self.row_mut(v)[i] = word);
            }
        }
        (0..self.n).for_each(|v| bits::remove(self.row_mut(v), v));
    }

    pub fn complement(&self) -> Self {
        let all = BitSet::full(self.n);
        let mut complement = self.clone();
        for v in 0..self.n {
            let row = complement.row_mut(v);
            row.iter_mut().zip(all.iter()).for_each(|(word, all)| *word ^= all);
            bits::remove(row, v);
        }
        complement
    }

    /// The vertices of each component of the complement, increasing.
    pub fn complement_components(&self) -> Vec<Vec<usize>> {
        let (mut left, mut components) = (BitSet::full(self.n), Vec::new());
        while let Some(first) = bits::first(&left) {
            let (mut members, mut done) = (vec![first], 0);
            bits::remove(&mut left, first);
            while let Some(&v) = members.get(done).filter(|_| !bits::is_empty(&left)) {
                members.extend(bits::difference(&left, self.row(v)));
                bits::intersect(&mut left, self.row(v));
                done += 1;
            }
            members.sort_unstable();
            components.push(members);
        }
        components
    }

    /// The subgraph on the distinct `vertices`, in which `vertices[i]` becomes `i`.
    pub fn induced(&self, vertices: &[usize]) -> Self {
        let mut induced = Self::new(vertices.len());
        let wanted = BitSet::of(self.n, vertices.iter().copied());
        // By symmetry, 64 chosen rows, transposed, hold one word of every new row.
        let mut columns = vec![[0; 64]; self.words];
        for (word, rows) in vertices.chunks(64).enumerate() {
            for (index, block) in columns.iter_mut().enumerate().filter(|(index, _)| wanted[*index] != 0) {
                *block = self.transposed_block(rows.iter().copied(), index);
            }
            for (new, &old) in vertices.iter().enumerate() {
                induced.row_mut(new)[word] = columns[old / 64][old % 64];
            }
        }
        induced
    }

    fn transposed_block(&self, rows: impl Iterator<Item = usize>, word: usize) -> [u64; 64] {
        let mut block = [0; 64];
        block.iter_mut().zip(rows).for_each(|(slot, v)| *slot = self.row(v)[word]);
        transpose(&mut block);
        block
    }
}

/// Transposes 64 × 64 bits by swapping ever smaller off-diagonal quarters.
fn transpose(block: &mut [u64; 64]) {
    #[inline(always)]
    fn swap_quarters<const SIDE: usize>(block: &mut [u64; 64]) {
        let low_halves = u64::MAX / ((1 << SIDE) + 1);
        for square in block.chunks_exact_mut(2 * SIDE) {
            let (top, bottom) = square.split_at_mut(SIDE);
            for (top, bottom) in top.iter_mut().zip(bottom) {
                let differing = (*top >> SIDE ^ *bottom) & low_halves;
                *top ^= differing << SIDE;
                *bottom ^= differing;
            }
        }
    }
    accelerated(
        #[inline(always)]
        || {
            swap_quarters::<32>(block);
            swap_quarters::<16>(block);
            swap_quarters::<8>(block);
            swap_quarters::<4>(block);
            swap_quarters::<2>(block);
            swap_quarters::<1>(block);
        },
    );
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::testing::{random_matrix, rng};

    #[test]
    fn a_half_matrix_is_mirrored() {
        let adjacent = |u: usize, v: usize| (u * v + u + v).is_multiple_of(3);
        let matrix = BitMatrix::from_fn(150, adjacent);
        let complement = matrix.complement();
        for (u, v) in (0..150).flat_map(|u| (0..150).map(move |v| (u, v))) {
            assert_eq!(matrix.has_edge(u, v), u != v && adjacent(u, v));
            assert_eq!(complement.has_edge(u, v), u != v && !adjacent(u, v));
        }
    }

    #[test]
    fn an_induced_subgraph_follows_the_given_order() {
        let mut rng = rng(1);
        for (n, kept) in [(0, 0), (5, 3), (64, 64), (200, 129)] {
            let matrix = random_matrix(&mut rng, n, 0.5);
            let mut order: Vec<usize> = (0..n).collect();
            order.shuffle(&mut rng);
            let expected = BitMatrix::from_fn(kept, |u, v| matrix.has_edge(order[u], order[v]));
            assert_eq!(matrix.induced(&order[..kept]), expected);
        }
    }
}
