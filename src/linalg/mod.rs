//! The eigendecomposition and the matrix product, by OpenBLAS or by `faer`.

#[cfg(feature = "openblas")]
#[path = "lapack.rs"]
mod backend;
#[cfg(all(feature = "faer", not(feature = "openblas")))]
#[path = "faer.rs"]
mod backend;
#[cfg(not(any(feature = "faer", feature = "openblas")))]
#[path = "absent.rs"]
mod backend;
mod reflectors;
#[cfg(static_openblas)]
mod startup;

pub use backend::{check_available, leave_behind, memory_needed, use_threads};
use ndarray::{Array1, Array2, ArrayView1, s};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use reflectors::Reflectors;

use crate::error::{Error, Result};
use crate::names::named_enum;

named_enum! {
    /// How to diagonalise the projected matrix.
    #[derive(Default)]
    pub enum Eigensolver ("eigensolver") {
        /// The fastest way that is safe. With LAPACK: the steps of dsyevd, with the eigenvectors kept as a product.
        #[default]
        Auto = "auto",
        /// LAPACK's divide-and-conquer driver.
        Dsyevd = "dsyevd",
        /// LAPACK's QR driver: the slowest, but it takes the least memory.
        Dsyev = "dsyev",
    }
}

/// A decomposition is accepted if a probe finds it within this many n·ε·‖A‖ of the matrix.
const RESIDUAL_FACTOR: f64 = 4.0;

/// What a backend returns.
struct Factors {
    values: Array1<f64>,
    /// One eigenvector a row: of the matrix, or of its tridiagonal form if there are reflectors.
    vectors: Array2<f64>,
    reflectors: Option<Reflectors>,
}

/// A = R diag(λ) Rᵀ. The eigenvectors only guide the rounding, so they are kept in single precision.
pub struct Eigenbasis {
    /// λ, increasing.
    pub values: Vec<f64>,
    /// Rᵀb.
    pub coefficients: Vec<f64>,
    vectors: Array2<f32>,
    reflectors: Option<Reflectors>,
}

impl Eigenbasis {
    /// Diagonalises the symmetric matrix whose upper triangle `build` makes. Should the result fail its check,
    /// `dsyev` tries again. Between steps it gives up if `abandoned` says so.
    pub fn new(
        build: impl Fn() -> Array2<f64>,
        b: &[f64],
        solver: Eigensolver,
        abandoned: &dyn Fn() -> bool,
    ) -> Result<Self> {
        let attempt = |solver| {
            Self::checked(build(), b, |matrix, rows| backend::decompose(matrix, rows, solver, abandoned))
        };
        let retry = solver != Eigensolver::Dsyev && cfg!(feature = "openblas");
        attempt(solver).or_else(|| (retry && !abandoned()).then(|| attempt(Eigensolver::Dsyev))?).ok_or_else(
            || {
                Error::Internal(
                    "the eigendecomposition failed its check: the BLAS library may be faulty here".into(),
                )
            },
        )
    }

    /// `decompose` must apply its reflectors, if it has any, to the rows that it is given.
    fn checked(
        matrix: Array2<f64>,
        b: &[f64],
        decompose: impl FnOnce(Array2<f64>, &mut Array2<f64>) -> Option<Factors>,
    ) -> Option<Self> {
        let n = b.len();
        let mut random = SplitMix64::seed_from_u64(0);
        let probe = Array1::from_shape_fn(n, |_| random.random_range(-1.0..1.0));
        let mut rows = ndarray::stack![ndarray::Axis(0), b, probe, symmetric_product(&matrix, probe.view())];
        let Factors { values, vectors, reflectors } = decompose(matrix, &mut rows)?;
        let [coefficients, turned, image] = [0, 1, 2].map(|row| vectors.dot(&rows.row(row)));

        // Rᵀ keeps the probe's length, and Rᵀ(A·probe) = λ·Rᵀprobe.
        let length = |vector: &Array1<f64>| vector.dot(vector).sqrt();
        let allowed = RESIDUAL_FACTOR * (n + 8) as f64 * f64::EPSILON * length(&probe);
        let norm = values.fold(0.0, |norm: f64, value| norm.max(value.abs()));
        let sound = (length(&turned) - length(&probe)).abs() <= allowed
            && length(&(image - &values * &turned)) <= allowed * norm;
        sound.then(|| Self {
            values: values.to_vec(),
            coefficients: coefficients.to_vec(),
            vectors: vectors.mapv(single),
            reflectors,
        })
    }

    /// R·y for each row y, by matrix products.
    pub fn turn_back(&self, coordinates: &Array2<f32>) -> Array2<f32> {
        let mut points = coordinates.dot(&self.vectors);
        if let Some(reflectors) = &self.reflectors {
            reflectors.apply(&mut points);
        }
        points
    }
}

/// Rounds to single precision. Negligible entries become 0, because subnormal products are very slow.
pub fn single(value: f64) -> f32 {
    if value.abs() < 1e-15 { 0.0 } else { value as f32 }
}

/// A·x from the upper triangle of A.
fn symmetric_product(matrix: &Array2<f64>, x: ArrayView1<f64>) -> Array1<f64> {
    let mut product = Array1::zeros(x.len());
    for (i, row) in matrix.rows().into_iter().enumerate() {
        product[i] += row.slice(s![i..]).dot(&x.slice(s![i..]));
        product.slice_mut(s![i + 1..]).scaled_add(x[i], &row.slice(s![i + 1..]));
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::rng;

    fn symmetric(n: usize) -> Array2<f64> {
        let mut rng = rng(n as u64);
        let half = Array2::from_shape_fn((n, n), |_| rng.random_range(-1.0..1.0));
        &half + &half.t()
    }

    #[test]
    fn every_solver_finds_the_eigenpairs() {
        for &solver in Eigensolver::ALL.iter().filter(|&&solver| check_available(solver).is_ok()) {
            for n in [1, 2, 3, 40, 150] {
                let (matrix, b) = (symmetric(n), vec![1.0; n]);
                let basis = Eigenbasis::checked(matrix.clone(), &b, |matrix, rows| {
                    backend::decompose(matrix, rows, solver, &|| false)
                });
                let basis = basis.unwrap();
                let vectors = basis.turn_back(&Array2::eye(n)).mapv(f64::from);
                for (i, vector) in vectors.rows().into_iter().enumerate() {
                    let residual = matrix.dot(&vector) - basis.values[i] * &vector;
                    assert!(residual.iter().all(|entry| entry.abs() < 1e-4), "{solver}, n = {n}");
                    assert!((vector.dot(&vector) - 1.0).abs() < 1e-5);
                    assert!((vector.sum() - basis.coefficients[i]).abs() < 1e-4);
                }
            }
        }
    }

    #[test]
    fn a_slightly_wrong_decomposition_is_refused() {
        let spoiled = Eigenbasis::checked(symmetric(50), &[1.0; 50], |matrix, rows| {
            let mut factors = backend::decompose(matrix, rows, Eigensolver::Auto, &|| false)?;
            factors.values[49] += 1e-8;
            Some(factors)
        });
        assert!(spoiled.is_none());
    }
}
