//! The best set so far, the best bound, and the record of how they came about.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::Control;

/// Real weights that differ by less than 2⁻⁴⁰ (under 1e-12) of the objective may count as equal.
const TOLERANCE_BITS: u32 = 40;

/// How much a proof may overlook. Without it, rounded real weights would make every tie worth searching.
#[derive(Clone, Copy, Debug)]
pub enum Tolerance {
    Exact,
    /// Relative to the distance of the best weight from `zero`: 0 for a clique, the total for a cover.
    Relative {
        zero: i128,
    },
}

/// The state of a run, in scaled weights.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub vertices: Vec<usize>,
    pub weight: i128,
    pub bound: Option<i128>,
    pub found_by: &'static str,
    /// The stage that is running.
    pub stage: &'static str,
    /// Each finished stage's name, its time, and the best weight after it.
    pub stages: Vec<(&'static str, Duration, i128)>,
    pub warnings: Vec<String>,
}

type Observer<'a> = &'a (dyn Fn(&Snapshot) + Sync);

/// Shared by all stages and threads that work on one problem.
pub struct Incumbent<'a> {
    pub control: Control,
    /// The scaled weight of every vertex.
    pub weights: &'a [i128],
    pub tolerance: Tolerance,
    /// A set this heavy ends the run.
    pub goal: i128,
    /// Called when a stage starts, and when the weight or the bound improves.
    pub observer: Option<Observer<'a>>,
    state: Mutex<Snapshot>,
    finished: AtomicBool,
    nodes: AtomicU64,
    steps: AtomicU64,
}

impl<'a> Incumbent<'a> {
    /// Starts from the empty set, with no tolerance, goal or observer.
    pub fn new(weights: &'a [i128], control: Control) -> Self {
        let (vertices, stages, warnings) = Default::default();
        let name = "preprocess";
        let state =
            Snapshot { vertices, weight: 0, bound: None, found_by: name, stage: name, stages, warnings };
        Self {
            control,
            weights,
            tolerance: Tolerance::Exact,
            goal: i128::MAX,
            observer: None,
            state: Mutex::new(state),
            finished: AtomicBool::new(false),
            nodes: AtomicU64::new(0),
            steps: AtomicU64::new(0),
        }
    }

    fn state(&self) -> MutexGuard<'_, Snapshot> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn changed(&self, state: &Snapshot) {
        if state.weight >= self.goal.min(state.bound.unwrap_or(i128::MAX)) {
            self.finished.store(true, Relaxed);
        }
        if let Some(observer) = self.observer {
            observer(state);
        }
    }

    /// Keeps `vertices` if they are heavier than the best so far.
    pub fn offer(&self, vertices: Vec<usize>, found_by: &'static str) {
        let weight = vertices.iter().map(|&v| self.weights[v]).sum();
        let mut state = self.state();
        if weight > state.weight {
            (state.vertices, state.weight, state.found_by) = (vertices, weight, found_by);
            state.bound = state.bound.map(|bound| bound.max(weight));
            self.changed(&state);
        }
    }

    /// Records a proof that no set is heavier than both `bound` and the best so far.
    pub fn tighten(&self, bound: i128) {
        let mut state = self.state();
        let bound = bound.max(state.weight);
        if state.bound.is_none_or(|old| bound < old) {
            state.bound = Some(bound);
            self.changed(&state);
        }
    }

    pub fn weight(&self) -> i128 {
        self.state().weight
    }

    pub fn bound(&self) -> Option<i128> {
        self.state().bound
    }

    pub fn vertices(&self) -> Vec<usize> {
        self.state().vertices.clone()
    }

    /// How much heavier than `weight` a set may be, and yet be overlooked by a proof.
    pub fn slack(&self, weight: i128) -> i128 {
        match self.tolerance {
            Tolerance::Exact => 0,
            Tolerance::Relative { zero } => (zero - weight).abs() >> TOLERANCE_BITS,
        }
    }

    /// Whether to stop: on a proof, at the goal, at the deadline, or when cancelled.
    pub fn stopped(&self) -> bool {
        self.finished.load(Relaxed) || self.control.stopped()
    }

    /// Runs and records a stage. A stage that runs again adds to its earlier time.
    pub fn stage<R>(&self, name: &'static str, work: impl FnOnce() -> R) -> R {
        let started = Instant::now();
        let mut state = self.state();
        state.stage = name;
        self.changed(&state);
        drop(state);
        let result = work();
        let mut state = self.state();
        let earlier = state.stages.iter().position(|stage| stage.0 == name);
        let before = earlier.map_or(Duration::ZERO, |index| state.stages.remove(index).1);
        let weight = state.weight;
        state.stages.push((name, before + started.elapsed(), weight));
        result
    }

    /// Leaves a line for the user.
    pub fn warn(&self, warning: String) {
        self.state().warnings.push(warning);
    }

    /// Adds to the count of branch-and-bound nodes.
    pub fn count_nodes(&self, nodes: u64) {
        self.nodes.fetch_add(nodes, Relaxed);
    }

    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    /// Adds to the count of tabu moves.
    pub fn count_steps(&self, steps: u64) {
        self.steps.fetch_add(steps, Relaxed);
    }

    pub fn steps(&self) -> u64 {
        self.steps.load(Relaxed)
    }

    pub fn snapshot(&self) -> Snapshot {
        self.state().clone()
    }
}
