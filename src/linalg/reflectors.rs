//! The orthogonal factor Q of a tridiagonalisation, as blocks of Householder reflectors.
//!
//! Applying Q to the stationary points costs less than forming the eigenvectors, as `dsyevd` does, because
//! there are fewer points than vectors and single precision is enough for them.
#![cfg_attr(not(feature = "openblas"), allow(dead_code))]

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, s};

use super::single;

/// Reflectors in a block: enough for the matrix products to run near their peak.
const BLOCK: usize = 96;

/// The product of a block's reflectors is I − Vᵀ·T·V on the trailing coordinates.
struct Block {
    v: Array2<f32>,
    t: Array2<f32>,
}

pub struct Reflectors(Vec<Block>);

impl Reflectors {
    /// From what `dsytrd` leaves: row i holds reflector i after its implicit 1 at column i + 1.
    pub fn new(packed: &Array2<f64>, scales: &[f64]) -> Self {
        let n = packed.nrows();
        let block = |first: usize| {
            let size = BLOCK.min(n - 1 - first);
            let mut v = Array2::zeros((size, n - 1 - first));
            for (i, mut row) in v.rows_mut().into_iter().enumerate() {
                row[i] = 1.0;
                let tail = packed.slice(s![first + i, first + i + 2..]);
                row.slice_mut(s![i + 1..]).zip_mut_with(&tail, |entry, &value| *entry = single(value));
            }
            let overlaps = v.dot(&v.t());
            let mut t = Array2::<f32>::zeros((size, size));
            for j in 0..size {
                let scale = scales[first + j] as f32;
                let column = t.slice(s![..j, ..j]).dot(&overlaps.slice(s![j, ..j])) * -scale;
                t.slice_mut(s![..j, j]).assign(&column);
                t[[j, j]] = scale;
            }
            Block { v, t }
        };
        Self((0..n.saturating_sub(1)).step_by(BLOCK).map(block).collect())
    }

    /// Replaces each row x by Q·x.
    pub fn apply(&self, rows: &mut Array2<f32>) {
        for Block { v, t } in self.0.iter().rev() {
            let start = rows.ncols() - v.ncols();
            let mut trailing = rows.slice_mut(s![.., start..]);
            let amounts = trailing.dot(&v.t()).dot(&t.t());
            general_mat_mul(-1.0, &amounts, v, 1.0, &mut trailing);
        }
    }
}
