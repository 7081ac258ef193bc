//! The rest of Algorithm 4, the wider scan and the spectral bound, as an engine with a single turn.
//!
//! They can stop, but not pause. Their work is known beforehand, so the scheduler saves up for it.

use super::policy::{FIRST_TURN, Policy};
use super::task::Task;
use crate::graph::Subproblem;
use crate::linalg::Eigensolver;
use crate::qualex::{self, Greedy, Spectrum};
use crate::run::{Best, Budget, Engine, Incumbent, Needs, Store, Turn, WORK_PER_SECOND};

/// The stages take about this many times what the eigendecomposition does, as measured on DIMACS.
const STAGES_PER_DECOMPOSITION: u64 = 3;
/// Up to this many vertices they take seconds, not minutes. A fixed amount of work leaves them out on more, and the
/// papers' methods reduce a sparse graph first.
pub const PATIENT_UP_TO: usize = 5000;
/// Only a clique far heavier than others stands out of the spectrum. A bound within this factor rules that out.
const NOTHING_HIDDEN: f64 = 1.05;

pub struct SpectralStages {
    problem: Subproblem,
    solver: Eigensolver,
    /// The best cliques, best first.
    found: Vec<Vec<usize>>,
}

impl SpectralStages {
    /// They reserve their memory themselves, so as to say if it isn't there.
    pub fn needs(task: &Task, policy: &Policy) -> Option<Needs> {
        let work = Self::work(task.n, &task.incumbent, policy.eigensolver);
        let is_long = task.n > PATIENT_UP_TO
            || Self::rounding_work(task.n, &task.incumbent)
                > Spectrum::work(PATIENT_UP_TO, Eigensolver::Auto);
        let Best { weight, bound, .. } = *task.incumbent.best();
        if bound.is_some_and(|bound| bound as f64 <= NOTHING_HIDDEN * weight as f64) {
            return None;
        }
        if is_long && policy.has_fixed_work() {
            // They start after twice their work, and need twice their work to be left. The rest is margin.
            let minutes = (7.0 * work as f64 / WORK_PER_SECOND / 60.0).ceil();
            task.control().log.leave_out(format!(
                "left out the spectral stages, which find hidden cliques but are slow on {} vertices: to run them, \
                 choose the method qualex, or set a time limit of {} seconds or more",
                task.n,
                60.0 * minutes
            ));
            return None;
        }
        Some(Needs { work, bytes: 0 })
    }

    fn work(n: usize, incumbent: &Incumbent, solver: Eigensolver) -> u64 {
        (STAGES_PER_DECOMPOSITION * Spectrum::work(n, solver)).max(Self::rounding_work(n, incumbent))
            + FIRST_TURN
    }

    /// NBIW runs about 2n times, and reads n scores, a dozen in a unit, for each vertex of its clique. That outweighs
    /// the rest only if cliques have hundreds of vertices.
    fn rounding_work(n: usize, incumbent: &Incumbent) -> u64 {
        (n * n * incumbent.best().vertices.len().min(n)) as u64 / 6
    }

    pub fn new(problem: Subproblem, solver: Eigensolver) -> Self {
        Self { problem, solver, found: Vec::new() }
    }
}

impl Engine for SpectralStages {
    fn turn(&mut self, budget: &mut Budget) -> Turn {
        let (problem, solver, control) = (&self.problem, self.solver, self.problem.control());
        let without = |error| control.log.warn(format!("going on without the spectral stages: {error}"));
        if Spectrum::reserve(problem.len(), solver, control).map_err(without).is_err() {
            return Turn::Done;
        }
        let greedy = Greedy::new(problem);
        let mut found = qualex::from_every_vertex(&greedy);
        if let Ok(Some(spectrum)) = qualex::diagonalize(problem, solver).map_err(without) {
            spectrum.bound(problem).inspect(|&bound| problem.prove(bound));
            let target = spectrum.program.squared_radius(found.first().map_or(0, |best| best.weight));
            let rounded = qualex::round_stationary_points(&greedy, &spectrum, target);
            let best: Vec<_> =
                rounded.iter().map(|(found, multiplier)| (found.weight, *multiplier)).collect();
            found.extend(rounded.into_iter().map(|(found, _)| found));
            if !problem.stopped() {
                found.extend(qualex::scan(&greedy, &spectrum, target, &best));
            }
        }
        found.sort_by_key(|found| -found.weight);
        found.dedup_by(|a, b| a.clique == b.clique);
        self.found = found.into_iter().map(|found| found.clique).collect();
        budget.add(Self::work(problem.len(), &problem.incumbent, solver) as usize);
        Turn::Done
    }

    fn exchange(&mut self, store: &mut Store) {
        store.solutions.append(&mut self.found);
    }
}
