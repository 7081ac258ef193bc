//! Hands the hard pieces of a sparse graph to the solvers for bit matrices, within limits of size and time.

use std::time::Instant;

use crate::control::{Control, Incumbent, Tolerance};
use crate::error::{Error, Result};
use crate::kernels::BitMatrix;
use crate::memory;
use crate::solve::{Method, Settings};

/// No piece of a sparse graph with more vertices becomes a matrix.
pub const MAX_VERTICES: usize = 20_000;
/// The dense solvers hold about this many copies of their matrix.
const COPIES: u64 = 4;
/// Without a time limit, the heuristics give up after this many pieces that they could not prove.
const MAX_FAILURES: usize = 4;
/// A piece gets at least one part in this many of the time left, or none would get far.
const MAX_SHARES: usize = 64;

/// Whether the method is a paper's, and so knows only bit matrices.
pub fn is_published(method: Method) -> bool {
    !matches!(method, Method::Auto | Method::Exact | Method::Tabu)
}

/// Refuses a matrix on `n` vertices that the dense solvers have no memory for.
pub fn check_memory(n: usize, settings: &Settings) -> Result<()> {
    let needed = COPIES.saturating_mul(BitMatrix::bytes(n));
    memory::check(needed, settings.max_memory, format_args!("a bit matrix on {n} vertices"))
}

/// Refuses a paper's method on the `n` vertices that reduction left, if they are too many.
pub fn check_remainder(n: usize, settings: &Settings) -> Result<()> {
    let cause = match check_memory(n, settings) {
        Ok(()) if n <= MAX_VERTICES => return Ok(()),
        Ok(()) => format!(
            "a bit matrix on {n} vertices needs {} MiB of memory, and a sparse graph gets none on more than \
             {MAX_VERTICES}",
            (COPIES * BitMatrix::bytes(n)) >> 20
        ),
        Err(error) => error.to_string(),
    };
    Err(Error::TooLarge(format!(
        "this graph is too large for the method {}, even when reduced: {cause}; use auto or exact, which work \
         on adjacency lists",
        settings.method
    )))
}

/// An incumbent for a piece of the problem of `parent`. What the pieces overlook adds up to the parent's slack.
pub fn child<'a>(parent: &Incumbent, weights: &'a [i128], control: Control) -> Incumbent<'a> {
    let mut child = Incumbent::new(weights, control);
    child.tolerance = match parent.tolerance {
        Tolerance::Relative { zero } if zero > 0 => Tolerance::Relative { zero: weights.iter().sum() },
        tolerance => tolerance,
    };
    child
}

/// Passes on the counts and the new warnings of a child that has ended.
pub fn report(child: &Incumbent, parent: &Incumbent) {
    parent.count_nodes(child.nodes());
    parent.count_steps(child.steps());
    for warning in child.snapshot().warnings {
        warn_once(parent, warning);
    }
}

pub fn warn_once(incumbent: &Incumbent, warning: String) {
    if !incumbent.snapshot().warnings.contains(&warning) {
        incumbent.warn(warning);
    }
}

/// Lets `attempt` try `pieces` in order, each within its own limits. It says whether the piece is settled.
///
/// A method that ends by itself tries each once. The others share the time that `control` has left.
pub fn share_out(
    incumbent: &Incumbent,
    control: &Control,
    method: Method,
    mut pieces: Vec<usize>,
    mut attempt: impl FnMut(usize, Control) -> Result<bool>,
) -> Result<()> {
    let heuristic = matches!(method, Method::Auto | Method::Tabu);
    let mut limits = control.clone();
    while !pieces.is_empty() {
        let mut failed = Vec::new();
        for (done, &piece) in pieces.iter().enumerate() {
            let spent = heuristic && control.deadline.is_none() && failed.len() >= MAX_FAILURES;
            if spent || incumbent.stopped() || control.stopped() {
                return Ok(());
            }
            if let Some(left) = control.remaining().filter(|_| heuristic || method == Method::Hts2) {
                limits.deadline = Some(Instant::now() + left / (pieces.len() - done).min(MAX_SHARES) as u32);
            }
            if !attempt(piece, limits.clone())? {
                failed.push(piece);
            }
        }
        pieces = if heuristic && control.deadline.is_some() { failed } else { Vec::new() };
        limits.seed = limits.seed.wrapping_add(1);
    }
    Ok(())
}
