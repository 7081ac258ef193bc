//! The components of a kernel, each with its best independent set and its bound.

use super::pieces;
use crate::control::{Control, Incumbent, Subproblem};
use crate::kernels::{BitMatrix, BitSet, bits};
use crate::reduce::sparse::{Component, Kernel, clique_cover_bound, greedy_independent_set};

/// What is known of one component.
#[derive(Clone)]
pub struct Standing {
    pub set: Vec<usize>,
    pub weight: i128,
    pub bound: i128,
}

impl Standing {
    pub fn first(component: &Component, control: &Control) -> Self {
        let Component { conflicts, weights, .. } = component;
        let mut standing = Self { set: Vec::new(), weight: 0, bound: weights.iter().sum() };
        if !control.stopped() {
            standing.offer(component, greedy_independent_set(conflicts, weights));
        }
        if !control.stopped() {
            standing.bound = clique_cover_bound(conflicts, weights, control);
        }
        standing
    }

    pub fn is_open(&self) -> bool {
        self.weight < self.bound
    }

    /// Keeps `set` if it is heavier.
    pub fn offer(&mut self, component: &Component, set: Vec<usize>) {
        let weight = set.iter().map(|&v| component.weights[v]).sum();
        if weight > self.weight {
            (self.set, self.weight, self.bound) = (set, weight, self.bound.max(weight));
        }
    }

    /// Lets `solver` search the complement of `component` under `own`, a new incumbent for its weights.
    pub fn search<R>(
        &mut self,
        component: &Component,
        own: &Incumbent,
        solver: impl FnOnce(Subproblem) -> R,
    ) -> R {
        own.offer(self.set.clone(), "components");
        own.tighten(self.bound);
        let n = component.origin.len();
        let mut conflicts = BitMatrix::new(n);
        for v in 0..n {
            component.conflicts.neighbors(v).for_each(|u| bits::insert(conflicts.row_mut(v), u));
        }
        let result = solver(Subproblem::new(own, conflicts.complement(), (0..n).collect(), Vec::new()));
        self.offer(component, own.vertices());
        self.bound = own.bound().unwrap_or(self.bound);
        result
    }
}

pub struct Parts<'a> {
    pub kernel: &'a Kernel,
    pub standings: Vec<Standing>,
    pub incumbent: &'a Incumbent<'a>,
}

impl<'a> Parts<'a> {
    /// The indices of the components that are not proven.
    pub fn open(&self) -> Vec<usize> {
        (0..self.standings.len()).filter(|&index| self.standings[index].is_open()).collect()
    }

    /// How much the components must gain together to meet the run's goal.
    pub fn missing(&self) -> i128 {
        let kernel: i128 = self.standings.iter().map(|standing| standing.weight).sum();
        self.incumbent.goal - self.kernel.trail.offset - kernel
    }

    /// An incumbent for one component, whose goal is the run's.
    pub fn child(&self, index: usize, control: Control) -> Incumbent<'a> {
        let mut child = pieces::child(self.incumbent, &self.kernel.components[index].weights, control);
        child.goal = self.standings[index].weight.saturating_add(self.missing());
        child
    }

    /// Hands the whole set and the whole bound to the incumbent.
    pub fn publish(&self, found_by: &'static str) {
        self.publish_with(None, found_by);
    }

    /// Like [`Self::publish`], with a `newer` standing for the component of that index.
    pub fn publish_with(&self, newer: Option<(usize, &Standing)>, found_by: &'static str) {
        let standing = |index: usize| {
            newer.filter(|newer| newer.0 == index).map_or(&self.standings[index], |newer| newer.1)
        };
        let standings = || (0..self.standings.len()).map(standing);
        let offset = self.kernel.trail.offset;
        if offset + standings().map(|standing| standing.weight).sum::<i128>() > self.incumbent.weight() {
            let mut set = BitSet::empty(self.incumbent.weights.len());
            for (component, standing) in self.kernel.components.iter().zip(standings()) {
                standing.set.iter().for_each(|&v| bits::insert(&mut set, component.origin[v] as usize));
            }
            self.kernel.trail.lift(&mut set);
            self.incumbent.offer(bits::ones(&set).collect(), found_by);
        }
        self.incumbent.tighten(offset + standings().map(|standing| standing.bound).sum::<i128>());
    }
}
