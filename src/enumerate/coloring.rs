//! The colouring bound. A clique meets an independent set at most once, so if weights are split among
//! independent sets, no clique outweighs the sum of those sets' shares.

use crate::kernels::{BitMatrix, bits};

#[derive(Default)]
pub struct Coloring {
    /// The block's weights, none negative.
    pub weights: Vec<i64>,
    uncovered: Vec<i64>,
}

impl Coloring {
    /// Takes out of `candidates` vertices among which no clique weighs more than `budget`.
    #[inline(always)]
    pub fn cover(&mut self, matrix: &BitMatrix, candidates: &mut [u64], budget: i64) {
        // Sets of a length that the compiler knows stay in registers.
        match candidates.len() {
            1 => self.cover_with(matrix, candidates, budget, [0; 1]),
            2 => self.cover_with(matrix, candidates, budget, [0; 2]),
            3 => self.cover_with(matrix, candidates, budget, [0; 3]),
            4 => self.cover_with(matrix, candidates, budget, [0; 4]),
            words => self.cover_with(matrix, candidates, budget, vec![0; words]),
        }
    }

    #[inline(always)]
    fn cover_with<S>(&mut self, matrix: &BitMatrix, candidates: &mut [u64], mut budget: i64, empty: S)
    where
        S: AsMut<[u64]> + Clone,
    {
        let (mut waiting, mut class) = (empty.clone(), empty);
        let (waiting, class) = (waiting.as_mut(), class.as_mut());
        let words = waiting.len();
        self.uncovered.resize(self.weights.len(), 0);
        waiting.copy_from_slice(candidates);
        bits::ones(candidates).for_each(|v| self.uncovered[v] = self.weights[v]);
        while !bits::is_empty(waiting) {
            class.copy_from_slice(waiting);
            let mut share = i64::MAX;
            for word in 0..words {
                let mut open = class[word];
                while open != 0 {
                    let v = 64 * word + open.trailing_zeros() as usize;
                    let row = &matrix.row(v)[..words];
                    share = share.min(self.uncovered[v]);
                    open &= (open - 1) & !row[word];
                    bits::subtract(&mut class[word..], &row[word..]);
                }
            }
            let share = share.min(budget);
            budget -= share;
            for word in 0..words {
                let (mut covered, mut hopeless) = (0, 0);
                for bit in bits::ones(&[class[word]]) {
                    let uncovered = &mut self.uncovered[64 * word + bit];
                    *uncovered -= share;
                    covered |= u64::from(*uncovered == 0) << bit;
                    hopeless |= u64::from(*uncovered > budget) << bit;
                }
                waiting[word] &= !(covered | hopeless);
                candidates[word] &= !covered;
            }
            if budget == 0 {
                return;
            }
        }
    }
}
