//! The bound at one node: which of its candidates need a branch.

use super::classes::Classes;
use super::local::Local;
use super::reasoning::Reasoning;
use super::techniques::Techniques;
use super::{coloring, renumber, splitting};
use crate::kernels::{Set, Simd};
use crate::run::Budget;

pub struct Pruner<const W: usize> {
    pub graph: Local<W>,
    classes: Classes<W>,
    reasoning: Reasoning<W>,
    uncovered: Vec<i64>,
}

impl<const W: usize> Pruner<W> {
    pub fn new() -> Self {
        let uncovered = vec![0; 64 * W];
        Self { graph: Local::new(), classes: Classes::new(), reasoning: Reasoning::new(), uncovered }
    }

    /// Some of the `candidates`, without which no clique among them weighs more than `gap`.
    #[inline(always)]
    pub fn branches(
        &mut self,
        simd: Simd,
        candidates: Set<W>,
        gap: i64,
        techniques: &Techniques,
        budget: &mut Budget,
    ) -> Set<W> {
        let Self { graph, classes, reasoning, uncovered } = self;
        let mut left = match techniques.weighted {
            true => splitting::split(graph, classes, uncovered, candidates, gap),
            false => coloring::color(graph, classes, candidates, gap),
        };
        if !left.is_empty() && techniques.reason && classes.count > 1 {
            if techniques.weighted {
                left = reasoning.prune_weighted(simd, graph, classes, left);
            } else {
                left = renumber::renumber(simd, graph, classes, left);
                left = reasoning.prune(simd, graph, classes, left);
            }
            let pass_work = (2 + classes.used() * (4 + W) / 8) * if techniques.weighted { 2 } else { 7 };
            budget.add(std::mem::take(&mut reasoning.passes) * pass_work);
        }
        left
    }
}
