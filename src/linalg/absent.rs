//! Stands in when neither backend is built, as for fuzzing the readers.

use ndarray::Array2;

use super::{Eigensolver, Factors};
use crate::error::{Error, Result};

pub fn check_available(_solver: Eigensolver) -> Result<()> {
    Err(Error::Invalid("this build has no eigensolver: enable the cargo feature openblas or faer".into()))
}

/// Nothing here is torn down at exit, so the thread needs no care.
pub fn leave_behind(_thread: std::thread::JoinHandle<()>) {}

pub fn use_threads(_threads: usize) {}

pub fn memory_needed(_n: usize, _solver: Eigensolver, _threads: usize) -> u64 {
    0
}

pub(super) fn decompose(
    _: Array2<f64>,
    _: &mut Array2<f64>,
    _: Eigensolver,
    _: &dyn Fn() -> bool,
) -> Option<Factors> {
    None
}
