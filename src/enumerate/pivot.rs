//! Pivoting, after Tomita, Tanaka and Takahashi. A clique inside the neighbourhood of a vertex that would
//! extend it is not maximal, so every maximal clique holds a candidate outside that neighbourhood.

use crate::kernels::bits;

/// Narrows `branches` to the `candidates` that the best of the `pivots` misses, if those are fewer.
#[inline(always)]
pub fn pivot<'a>(pivots: impl Iterator<Item = &'a [u64]>, candidates: &[u64], branches: &mut [u64]) {
    let size = bits::count(candidates);
    let (mut best, mut most) = (None, size - bits::count(branches));
    for row in pivots {
        let met = bits::count_common(row, candidates);
        if met > most {
            (best, most) = (Some(row), met);
        }
        if most + 1 >= size {
            break;
        }
    }
    if let Some(row) = best {
        branches.copy_from_slice(candidates);
        bits::subtract(branches, row);
    }
}
