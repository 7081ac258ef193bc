//! The form in which every dense solver sees its work: a bit matrix and positive 64-bit weights.
//!
//! Where the scaled weights add up to more than fits, they are divided and rounded up. Every bound then
//! stays valid, and the incumbent still compares cliques by their full weights. So a solver is exact if it
//! prunes only what can't pass [`Subproblem::threshold`] and offers whatever does.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use super::Incumbent;
use crate::graph::common_divisor;
use crate::kernels::{BitMatrix, bits};

/// The weights' total stays below this many bits, which leaves room to add totals in an `i64`.
const TOTAL_BITS: u32 = 61;

/// The search for a clique that extends some fixed vertices and beats the incumbent.
pub struct Subproblem<'a> {
    pub adjacency: BitMatrix,
    pub weights: Vec<i64>,
    pub incumbent: &'a Incumbent<'a>,
    /// The incumbent's index of each vertex.
    pub origin: Vec<usize>,
    /// Part of every clique here, by the incumbent's indices.
    fixed: Vec<usize>,
    pub fixed_weight: i128,
    unit: i128,
    rounded: bool,
    threshold: AtomicI64,
}

impl<'a> Subproblem<'a> {
    /// Vertex `i` of `adjacency` is the incumbent's `origin[i]`, of positive weight and compatible with `fixed`.
    pub fn new(
        incumbent: &'a Incumbent<'a>,
        adjacency: BitMatrix,
        origin: Vec<usize>,
        fixed: Vec<usize>,
    ) -> Self {
        let full = || origin.iter().map(|&v| incumbent.weights[v]);
        let divisor = common_divisor(full());
        let excess = ((full().sum::<i128>() / divisor).max(1).ilog2() + 1).saturating_sub(TOTAL_BITS);
        let unit = divisor << excess;
        let divided = |weight: i128| if unit == 1 { weight } else { (weight + unit - 1) / unit };
        let weights = full().map(|weight| divided(weight) as i64).collect();
        let fixed_weight = fixed.iter().map(|&v| incumbent.weights[v]).sum();
        let (rounded, threshold) = (excess > 0, AtomicI64::new(-1));
        let subproblem =
            Self { adjacency, weights, incumbent, origin, fixed, fixed_weight, unit, rounded, threshold };
        subproblem.refresh();
        subproblem
    }

    /// The search among `vertices`, in that order, with the clique `chosen` fixed too.
    pub fn restrict(&self, vertices: &[usize], chosen: &[usize]) -> Self {
        let origin = vertices.iter().map(|&v| self.origin[v]).collect();
        Self::new(self.incumbent, self.adjacency.induced(vertices), origin, self.lift(chosen))
    }

    /// The number of vertices.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.weights.len()
    }

    /// Whether every weight is exactly 1.
    pub fn is_unweighted(&self) -> bool {
        !self.rounded && self.weights.iter().all(|&weight| weight == 1)
    }

    /// How far a weight may lie above the truth: 1 if the weights were rounded, else 0.
    pub fn rounding(&self) -> i64 {
        self.rounded.into()
    }

    /// The weight at which a search can stop, because the target or a proven bound is met.
    pub fn goal(&self) -> i64 {
        let goal = self.incumbent.goal.min(self.incumbent.bound().unwrap_or(i128::MAX));
        let missing = goal.saturating_sub(self.fixed_weight).max(1);
        ((missing - 1) / self.unit + 1).min(2 << TOTAL_BITS) as i64 + self.rounding() * self.len() as i64
    }

    pub fn weight_of(&self, vertices: &[usize]) -> i64 {
        vertices.iter().map(|&v| self.weights[v]).sum()
    }

    /// The weight of a set given as bits.
    #[inline(always)]
    pub fn weight_in(&self, set: &[u64]) -> i64 {
        bits::ones(set).map(|v| self.weights[v]).sum()
    }

    /// Only a clique heavier than this can improve on the incumbent. After an offer, read it again.
    #[inline(always)]
    pub fn threshold(&self) -> i64 {
        self.threshold.load(Relaxed)
    }

    /// Catches up with cliques that reached the incumbent by another way than this subproblem's offers.
    pub fn refresh(&self) {
        let best = self.incumbent.weight();
        let rounding = if self.rounded { self.unit * self.len() as i128 } else { 0 };
        let gap = best + self.incumbent.slack(best).min(rounding) - self.fixed_weight;
        self.threshold.fetch_max(gap.div_euclid(self.unit).clamp(-1, 2 << TOTAL_BITS) as i64, Relaxed);
    }

    fn lift(&self, clique: &[usize]) -> Vec<usize> {
        self.fixed.iter().copied().chain(clique.iter().map(|&v| self.origin[v])).collect()
    }

    /// Hands a clique to the incumbent, in the name of the stage that found it.
    pub fn offer(&self, clique: &[usize], found_by: &'static str) {
        debug_assert!(self.adjacency.is_clique(clique));
        if self.weight_of(clique) > self.threshold() {
            self.incumbent.offer(self.lift(clique), found_by);
            self.refresh();
        }
    }

    /// Turns a bound on the cliques here into the incumbent's terms. One that prunes everything becomes 0.
    pub fn lift_bound(&self, bound: i64) -> i128 {
        self.refresh();
        let bound = bound.min(self.weights.iter().sum());
        if bound <= self.threshold() { 0 } else { self.fixed_weight + self.unit * i128::from(bound) }
    }

    /// Records a bound on the cliques here, when nothing outside can beat the incumbent.
    pub fn prove(&self, bound: i64) {
        self.incumbent.tighten(self.lift_bound(bound));
    }

    pub fn stopped(&self) -> bool {
        self.incumbent.stopped()
    }
}
