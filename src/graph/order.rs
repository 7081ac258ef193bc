//! An order of the vertices in which greedy colouring does well: the smallest-last order of Matula and Beck.

use crate::kernels::scores::{self, Adder, Lane};
use crate::kernels::{BitMatrix, BitSet, bits};

/// `matrix`, which is the graph on `vertices`, and these, both in [`degeneracy_order`]. `weight` takes one of them.
pub fn in_degeneracy_order(
    matrix: &BitMatrix,
    vertices: &[usize],
    weight: impl Fn(usize) -> i64,
) -> (BitMatrix, Vec<usize>) {
    let order = degeneracy_order(matrix, |v| weight(vertices[v]));
    (matrix.induced(&order), order.iter().map(|&v| vertices[v]).collect())
}

/// Weighted degeneracy order: the vertex with the lightest neighbours goes last, again and again.
pub fn degeneracy_order(matrix: &BitMatrix, weight: impl Fn(usize) -> i64) -> Vec<usize> {
    let n = matrix.len();
    let mut alive = BitSet::full(n);
    let negated: Vec<(u32, f32)> = (0..n).map(|v| (v as u32, -(weight(v) as f32))).collect();
    let mut scores: Vec<Lane> = vec![[f32::NEG_INFINITY; 64]; matrix.words()];
    scores.as_flattened_mut()[..n].fill(0.0);
    let mut adder = Adder::default();
    adder.add_rows(&mut scores, matrix, &negated, &alive);
    let mut order = vec![0; n];
    for place in order.iter_mut().rev() {
        *place = scores::argmax(&scores);
        scores.as_flattened_mut()[*place] = f32::NEG_INFINITY;
        bits::remove(&mut alive, *place);
        adder.add_rows(&mut scores, matrix, &[(*place as u32, -negated[*place].1)], &alive);
    }
    order
}
