//! Random graphs and a brute-force oracle for the unit tests.

use std::sync::Arc;

use rand::{Rng, SeedableRng};

use crate::graph::Subproblem;
use crate::kernels::BitMatrix;
use crate::run::{Control, Incumbent, Random, Tolerance};

pub fn rng(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

pub fn random_matrix(rng: &mut Random, n: usize, density: f64) -> BitMatrix {
    BitMatrix::from_fn(n, |_, _| rng.random_bool(density))
}

/// A weighted graph to test on.
#[derive(Clone, Debug)]
pub struct Case {
    pub matrix: BitMatrix,
    pub weights: Vec<i128>,
}

impl Case {
    /// Weights are uniform in `1..=max_weight`.
    pub fn new(seed: u64, n: usize, density: f64, max_weight: i128) -> Self {
        let mut rng = rng(seed);
        let matrix = random_matrix(&mut rng, n, density);
        Self { matrix, weights: (0..n).map(|_| rng.random_range(1..=max_weight)).collect() }
    }

    /// Up to `max_n` vertices at any density; weights unit, small, large, or huge and nearly equal.
    pub fn any(seed: u64, max_n: usize) -> Self {
        let mut rng = rng(!seed);
        let (base, spread) = [(0, 1), (0, 10), (0, 1 << 40), (1 << 62, 5)][seed as usize % 4];
        let mut case = Self::new(seed, rng.random_range(0..=max_n), rng.random(), spread);
        case.weights.iter_mut().for_each(|weight| *weight += base);
        case
    }

    /// The optimum, by visiting every clique that the remaining weight doesn't rule out.
    pub fn optimum(&self) -> i128 {
        fn visit(case: &Case, weight: i128, candidates: &[usize], best: &mut i128) {
            *best = weight.max(*best);
            if weight + candidates.iter().map(|&v| case.weights[v]).sum::<i128>() <= *best {
                return;
            }
            for (i, &v) in candidates.iter().enumerate() {
                let next: Vec<_> =
                    candidates[i + 1..].iter().copied().filter(|&u| case.matrix.has_edge(u, v)).collect();
                visit(case, weight + case.weights[v], &next, best);
            }
        }
        let mut best = 0;
        visit(self, 0, &Vec::from_iter(0..self.weights.len()), &mut best);
        best
    }

    /// Runs `work` on the whole graph, with one thread and no limits.
    pub fn with<R>(&self, work: impl FnOnce(Subproblem) -> R) -> R {
        let incumbent =
            Incumbent::new(&Arc::new(self.weights.clone()), Tolerance::Exact, &Control::default());
        work(Subproblem::new(
            &incumbent,
            self.matrix.clone().into(),
            Vec::from_iter(0..self.weights.len()),
            Vec::new(),
        ))
    }
}
