//! The four ways to a lower bound.

use super::penalty;
use crate::control::Subproblem;
use crate::exact;
use crate::greedy::{Greedy, Nbiw};
use crate::kernels::BitSet;
use crate::names::named_enum;

named_enum! {
    /// A search for a heavy clique.
    pub enum Lower ("lower bound") {
        /// The greedy procedure MIN: keep taking the vertex with the largest neighbourhood.
        Min = "min",
        /// Branch and bound.
        Exact = "exact",
        /// The penalty-evaporation heuristic.
        Penalty = "penalty",
        /// Penalty-evaporation on the neighbourhoods of one clique after another.
        ImprovedPenalty = "improved-penalty",
    }
}

impl Lower {
    /// Offers what it finds to `problem`, and returns whether it ran to its end.
    pub(super) fn search(self, problem: &Subproblem) -> bool {
        let name = self.name();
        match self {
            Self::Min => {
                min(problem);
                return true;
            }
            Self::Exact => {
                min(problem);
                return exact::search(problem, problem.incumbent.control.threads, u64::MAX)
                    <= problem.threshold();
            }
            Self::Penalty => {
                problem.offer(&penalty::evaporate(problem, &Vec::from_iter(0..problem.len()), 0), name)
            }
            Self::ImprovedPenalty => problem.offer(&penalty::improved(problem), name),
        }
        !problem.stopped()
    }
}

/// MIN is NBIW, which extends it to weights.
fn min(problem: &Subproblem) {
    let greedy = Greedy::new(problem);
    problem.offer(Nbiw::new(&greedy).run_within(&greedy.weights, &BitSet::full(problem.len())), "min");
}
