//! Steps 6 and 7: the eigenvalues of Â, its clusters of equal ones, and c = Rᵀb̂.

use std::ops::Range;

use super::reduced::Reduced;
use super::{Program, Secular};
use crate::error::Result;
use crate::linalg::{self, Eigenbasis, Eigensolver};
use crate::run::{Control, Reservation};

/// Up to this order double precision costs about a millisecond more.
const DOUBLE_UP_TO: usize = 256;

/// If the weights are spread wider than this, single precision would blur the eigenvalues of the light vertices.
const SINGLE_SPREAD: f64 = 1024.0;

/// The errors of a regular graph are not spread evenly, and leak up to this many times more into one cluster.
const LEAK_FACTOR: f64 = 3.0;

/// Eigenvalues that are equal up to rounding.
#[derive(Clone, Debug)]
pub struct Cluster {
    pub indices: Range<usize>,
    pub value: f64,
    /// The sum of their c². It is exactly 0 if the cluster is degenerate (21).
    pub mass: f64,
}

/// What turns a multiplier into a point.
pub(super) enum Basis {
    Reduced(Reduced),
    Eigenvectors(Eigenbasis),
}

pub struct Spectrum {
    pub program: Program,
    /// Each λ with its c, by increasing λ.
    pub pairs: Vec<(f64, f64)>,
    /// By increasing value.
    pub clusters: Vec<Cluster>,
    /// How far rounding may have moved an eigenvalue.
    pub noise: f64,
    pub(super) basis: Basis,
    _memory: Reservation,
}

impl Spectrum {
    /// The memory for a decomposition of order `n`, if that is free and this build can do it.
    pub fn reserve(n: usize, solver: Eigensolver, control: &Control) -> Result<Reservation> {
        let needed = match solver {
            Eigensolver::Auto => Reduced::bytes(n, control.threads),
            driver => linalg::memory_needed(n, driver, control.threads)?,
        };
        control.memory.reserve(needed, format_args!("the eigendecomposition for {n} vertices"))
    }

    /// A guess at the work of a decomposition of order `n`. A wrong one wastes time, but breaks no limit.
    pub fn work(n: usize, solver: Eigensolver) -> u64 {
        let per_cube = match solver {
            Eigensolver::Auto => 0.002,
            Eigensolver::Dsyevd => 0.018,
            Eigensolver::Dsyev => 0.12,
        };
        ((per_cube * n as f64 + 3.0) * (n as f64).powi(2)) as u64
    }

    /// The spectrum, or `None` if the run was stopped first.
    pub fn new(program: Program, solver: Eigensolver, control: &Control) -> Result<Option<Self>> {
        let _memory = Self::reserve(program.len(), solver, control)?;
        let is_single = solver == Eigensolver::Auto
            && program.len() > DOUBLE_UP_TO
            && program.w_min * SINGLE_SPREAD >= 1.0;
        let found = match solver {
            Eigensolver::Auto => {
                let reduce = if is_single { Reduced::new::<f32> } else { Reduced::new::<f64> };
                reduce(&program, control).map(|(pairs, reduced)| (pairs, Basis::Reduced(reduced)))
            }
            driver => Eigenbasis::new(program.projected_matrix(), program.linear_term(), driver, &|| {
                control.stopped()
            })?
            .map(|basis| (basis.pairs.clone(), Basis::Eigenvectors(basis))),
        };
        Ok(found.map(|(pairs, basis)| {
            let noise = noise(&program, &pairs, is_single);
            Self { clusters: clusters(&program, &pairs, noise), program, pairs, noise, basis, _memory }
        }))
    }
}

/// n·ε times the size of the terms that Â was computed from. In single precision that would take in distinct
/// eigenvalues, so there it is √n·ε·‖Â‖, as for errors of random sign.
fn noise(program: &Program, pairs: &[(f64, f64)], is_single: bool) -> f64 {
    let (n, norm) = (program.len() as f64, pairs.iter().fold(0.0, |norm: f64, pair| norm.max(pair.0.abs())));
    let double = (n + 8.0) * f64::EPSILON * norm.max(program.degree_sum / program.total);
    double + if is_single { n.sqrt() * f64::from(f32::EPSILON) * norm } else { 0.0 }
}

fn clusters(program: &Program, pairs: &[(f64, f64)], noise: f64) -> Vec<Cluster> {
    let (mut start, no_mass) = (0, program.linear_noise().powi(2));
    let cluster = |members: &[(f64, f64)]| {
        let indices = start..start + members.len();
        start = indices.end;
        let mass: f64 = members.iter().map(|(_, c)| c * c).sum();
        let (middle, mass) = (members[members.len() / 2].0, if mass <= no_mass { 0.0 } else { mass });
        let moment: f64 = members.iter().map(|(value, c)| (value - middle) * c * c).sum();
        let value = if mass > 0.0 { middle + moment / mass } else { middle };
        Cluster { indices, value: if value.abs() <= noise { 0.0 } else { value }, mass }
    };
    let mut clusters = Vec::from_iter(pairs.chunk_by(|low, high| high.0 - low.0 <= noise).map(cluster));

    // An error E in Â leaks Σ Eᵢⱼcⱼ/(λᵢ − λⱼ) into cᵢ, and its entries are about ‖E‖/√n.
    let secular = Secular::new(&clusters);
    let leak = |cluster: &Cluster| {
        cluster.indices.len() as f64 / pairs.len() as f64
            * (LEAK_FACTOR * noise).powi(2)
            * secular.without_pole(cluster.value)
    };
    let leaks = Vec::from_iter(clusters.iter().map(leak));
    clusters
        .iter_mut()
        .zip(leaks)
        .filter(|(cluster, leak)| cluster.mass <= *leak)
        .for_each(|(cluster, _)| cluster.mass = 0.0);
    clusters
}
