//! The eigendecomposition in pure Rust, for machines without LAPACK.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use faer::diag::DiagMut;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{ComputeEigenvectors, self_adjoint_evd, self_adjoint_evd_scratch};
use faer::{MatMut, MatRef, Par};
use ndarray::Array2;

use super::{Eigensolver, Factors};
use crate::error::{Error, Result};

static THREADS: AtomicUsize = AtomicUsize::new(1);

pub fn check_available(solver: Eigensolver) -> Result<()> {
    if solver == Eigensolver::Auto {
        return Ok(());
    }
    Err(Error::Invalid(format!("{solver} is a LAPACK driver, and this build uses faer instead: choose auto")))
}

/// Nothing here is torn down at exit, so the thread needs no care.
pub fn leave_behind(_thread: std::thread::JoinHandle<()>) {}

pub fn use_threads(threads: usize) {
    THREADS.store(threads, Relaxed);
}

fn scratch(n: usize, parallelism: Par) -> faer::dyn_stack::StackReq {
    self_adjoint_evd_scratch::<f64>(n, ComputeEigenvectors::Yes, parallelism, Default::default())
}

/// The peak memory of decomposing an n × n matrix, in bytes.
pub fn memory_needed(n: usize, _solver: Eigensolver, _threads: usize) -> u64 {
    (16 * n * n + scratch(n, Par::Seq).size_bytes()) as u64
}

pub(super) fn decompose(
    matrix: Array2<f64>,
    _rows: &mut Array2<f64>,
    _solver: Eigensolver,
    _abandoned: &dyn Fn() -> bool,
) -> Option<Factors> {
    let n = matrix.nrows();
    let threads = THREADS.load(Relaxed);
    let parallelism = if threads > 1 { Par::rayon(threads) } else { Par::Seq };
    let (mut values, mut vectors) = (vec![0.0; n], Array2::zeros((n, n)));
    self_adjoint_evd(
        MatRef::from_column_major_slice(matrix.as_slice()?, n, n),
        DiagMut::from_slice_mut(&mut values),
        Some(MatMut::from_column_major_slice_mut(vectors.as_slice_mut()?, n, n)),
        parallelism,
        MemStack::new(&mut MemBuffer::try_new(scratch(n, parallelism)).ok()?),
        Default::default(),
    )
    .ok()?;
    Some(Factors { values: values.into(), vectors, reflectors: None })
}
