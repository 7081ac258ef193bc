//! NBIW's inner loops: adding adjacency rows to a vector of scores, and finding its maximum.
//!
//! Every version adds the same numbers in the same order, so all processors get the same bits.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use super::dispatch::Level;
use super::{BitMatrix, accelerated, bits};

/// The scores of the 64 vertices of one word.
pub type Lane = [f32; 64];

/// Rows added for one load and store of the scores. Eight broadcast values still fit AVX2's registers.
const GROUP: usize = 8;

/// For each `(v, value)`, adds `value` to the score of every neighbour of `v`.
///
/// Lanes in which `active` has no member are passed over.
pub fn add_rows(scores: &mut [Lane], matrix: &BitMatrix, rows: &[(u32, f32)], active: &[u64]) {
    add_rows_at(Level::best(), scores, matrix, rows, active);
}

fn add_rows_at(level: Level, scores: &mut [Lane], matrix: &BitMatrix, rows: &[(u32, f32)], active: &[u64]) {
    match level {
        Level::Portable => in_groups(scores, matrix, rows, active, add_portable),
        // SAFETY: a vector level exists only where its features were detected.
        #[cfg(target_arch = "x86_64")]
        Level::Avx2 => unsafe { add_avx2(scores, matrix, rows, active) },
        // SAFETY: a vector level exists only where its features were detected.
        #[cfg(target_arch = "x86_64")]
        Level::Avx512 => unsafe { add_avx512(scores, matrix, rows, active) },
    }
}

#[inline(always)]
fn in_groups(
    scores: &mut [Lane],
    matrix: &BitMatrix,
    rows: &[(u32, f32)],
    active: &[u64],
    add: impl Fn(&mut Lane, [&u64; GROUP], &[f32; GROUP]),
) {
    let words = matrix.words();
    let (scores, active) = (&mut scores[..words], &active[..words]);
    for group in rows.chunks(GROUP) {
        let (mut masks, mut values) = ([active; GROUP], [0.0; GROUP]);
        for (i, &(v, value)) in group.iter().enumerate() {
            (masks[i], values[i]) = (matrix.row(v as usize), value);
        }
        for word in 0..words {
            if active[word] != 0 {
                add(&mut scores[word], std::array::from_fn(|i| &masks[i][word]), &values);
            }
        }
    }
}

/// Four bits at a time through a table, which compilers turn into 128-bit vector code.
#[inline(always)]
fn add_portable(lane: &mut Lane, masks: [&u64; GROUP], values: &[f32; GROUP]) {
    const SPREAD: [[u32; 4]; 16] = {
        let (mut table, mut i) = ([[0; 4]; 16], 0);
        while i < 64 {
            table[i / 4][i % 4] = if (i / 4) >> (i % 4) & 1 == 1 { u32::MAX } else { 0 };
            i += 1;
        }
        table
    };
    for (nibble, four) in lane.chunks_exact_mut(4).enumerate() {
        for (mask, value) in masks.iter().zip(values) {
            let spread = SPREAD[(*mask >> (4 * nibble) & 15) as usize];
            four.iter_mut()
                .zip(spread)
                .for_each(|(score, keep)| *score += f32::from_bits(value.to_bits() & keep));
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn add_avx2(scores: &mut [Lane], matrix: &BitMatrix, rows: &[(u32, f32)], active: &[u64]) {
    in_groups(scores, matrix, rows, active, |lane, masks, values| {
        let bit = _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128);
        for (byte, eight) in lane.chunks_exact_mut(8).enumerate() {
            // SAFETY: `eight` holds 8 floats.
            let mut sum = unsafe { _mm256_loadu_ps(eight.as_ptr()) };
            for (mask, &value) in masks.iter().zip(values) {
                let repeated = _mm256_set1_epi8(mask.to_le_bytes()[byte] as i8);
                let keep = _mm256_castsi256_ps(_mm256_cmpeq_epi32(_mm256_and_si256(repeated, bit), bit));
                sum = _mm256_add_ps(sum, _mm256_and_ps(keep, _mm256_set1_ps(value)));
            }
            // SAFETY: `eight` holds 8 floats.
            unsafe { _mm256_storeu_ps(eight.as_mut_ptr(), sum) };
        }
    });
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512bw,avx512dq")]
fn add_avx512(scores: &mut [Lane], matrix: &BitMatrix, rows: &[(u32, f32)], active: &[u64]) {
    in_groups(scores, matrix, rows, active, |lane, masks, values| {
        for (quarter, sixteen) in lane.chunks_exact_mut(16).enumerate() {
            // SAFETY: `sixteen` holds 16 floats.
            let mut sum = unsafe { _mm512_loadu_ps(sixteen.as_ptr()) };
            for (&mask, &value) in masks.iter().zip(values) {
                // SAFETY: a word holds four aligned 16-bit masks. Loading one directly saves a shift and a move.
                let keep = unsafe { *std::ptr::from_ref(mask).cast::<u16>().add(quarter) };
                sum = _mm512_mask_add_ps(sum, keep, sum, _mm512_set1_ps(value));
            }
            // SAFETY: `sixteen` holds 16 floats.
            unsafe { _mm512_storeu_ps(sixteen.as_mut_ptr(), sum) };
        }
    });
}

/// Sets the score of each `active` vertex to the number of its active neighbours.
pub fn count_neighbors(scores: &mut [Lane], matrix: &BitMatrix, active: &[u64]) {
    let scores = scores.as_flattened_mut();
    accelerated(
        #[inline(always)]
        || {
            for v in bits::ones(active) {
                scores[v] = bits::count_common(matrix.row(v), active) as u32 as f32;
            }
        },
    );
}

/// The first position of the greatest score.
pub fn argmax(scores: &[Lane]) -> usize {
    argmax_at(Level::best(), scores)
}

fn argmax_at(level: Level, scores: &[Lane]) -> usize {
    let greater = |a: f32, b: f32| if a > b { a } else { b };
    level.run(
        #[inline(always)]
        |_| {
            let mut best = [f32::NEG_INFINITY; 64];
            for lane in scores {
                best = std::array::from_fn(|i| greater(lane[i], best[i]));
            }
            let best: [f32; 16] = std::array::from_fn(|i| {
                greater(greater(best[i], best[i + 16]), greater(best[i + 32], best[i + 48]))
            });
            let best: [f32; 4] = std::array::from_fn(|i| {
                greater(greater(best[i], best[i + 4]), greater(best[i + 8], best[i + 12]))
            });
            let best = greater(greater(best[0], best[1]), greater(best[2], best[3]));
            for (word, lane) in scores.iter().enumerate() {
                if lane.iter().fold(false, |any, &score| any | (score == best)) {
                    return 64 * word + lane.iter().position(|&score| score == best).unwrap_or(0);
                }
            }
            0
        },
    )
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::kernels::BitSet;
    use crate::testing::{random_matrix, rng};

    #[test]
    fn every_level_equals_the_plain_loops() {
        let mut rng = rng(3);
        for n in [1, 63, 64, 200] {
            let matrix = random_matrix(&mut rng, n, 0.6);
            let rows: Vec<_> =
                (0..n as u32).step_by(3).map(|v| (v, rng.random_range(-1.0..1.0f32))).collect();
            let mut plain = vec![[0.0; 64]; matrix.words()];
            for &(v, value) in &rows {
                bits::ones(matrix.row(v as usize)).for_each(|u| plain[u / 64][u % 64] += value);
            }
            let flat = plain.as_flattened();
            let top = (0..flat.len()).fold(0, |top, v| if flat[v] > flat[top] { v } else { top });
            for level in Level::supported() {
                let mut scores = vec![[0.0; 64]; matrix.words()];
                add_rows_at(level, &mut scores, &matrix, &rows, &BitSet::full(n));
                assert_eq!(scores, plain, "{level:?}");
                assert_eq!(argmax_at(level, &scores), top, "{level:?}");
            }
        }
    }
}
