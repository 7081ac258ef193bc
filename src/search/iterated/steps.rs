//! One thread's iterated local search.

use std::sync::Arc;

use rand::Rng;

use super::cooling::Cooling;
use super::record::Record;
use super::state::State;
use crate::graph::Lists;
use crate::kernels::prefetch::AHEAD;
use crate::run::{Budget, Random};

/// The list entries that are visited in one unit of work.
const ENTRIES_PER_UNIT: u64 = 3;
/// What a step costs beside its list entries, counted as entries.
const STEP_WORK: u64 = 16;
/// The steps between two looks at the budget end after this many entries. Only those at a hub come near.
const BATCH_WORK: u64 = 100_000;
/// Above this many vertices, the state no longer fits in a core's own cache.
const CACHED_VERTICES: usize = 20_000;
/// There, one in this many of the vertices that are far outweighed by their neighbours is tried.
const LONG_SHOTS: u32 = 16;

/// A resumable search for a heavy independent set. Its course depends only on its arguments.
pub struct Search {
    state: State,
    record: Record,
    cooling: Cooling,
    random: Random,
}

impl Search {
    /// Starts from the independent set `start`. The weights are positive, and their sum fits in 62 bits.
    pub fn new(conflicts: Arc<Lists>, weights: Arc<[i64]>, start: &[usize], random: Random) -> Self {
        let (cooling, state) = (Cooling::new(&weights), State::new(conflicts, weights, start));
        Self { record: Record::new(&state), state, cooling, random }
    }

    /// Goes on until the budget is spent or a set weighs `goal`.
    pub fn run(&mut self, budget: &mut Budget, goal: i64) {
        while !budget.is_spent() && self.record.weight < goal {
            if self.state.member.len() > CACHED_VERTICES {
                self.steps_ahead();
            } else {
                for _ in 0..AHEAD {
                    self.choose().filter(|_| self.record.weight < goal).inspect(|&v| self.step(v));
                    if self.state.work > BATCH_WORK {
                        break;
                    }
                }
            }
            budget.charge((std::mem::take(&mut self.state.work) / ENTRIES_PER_UNIT) as usize);
        }
    }

    /// The cooling's next vertex, if it is worth a step.
    #[inline]
    fn choose(&mut self) -> Option<usize> {
        self.state.work += 1;
        let Some(v) = self.cooling.next(&mut self.random) else {
            self.record.merge(&mut self.state);
            return None;
        };
        let skipped =
            self.state.member[v] || self.cooling.skips_losing_swaps() && self.state.is_losing_swap(v);
        (!skipped).then_some(v)
    }

    /// Several steps on a graph that outgrows the cache. There is time for few sweeps, so long shots are rare.
    fn steps_ahead(&mut self) {
        let (mut chosen, mut count) = ([0; AHEAD], 0);
        for _ in 0..AHEAD {
            let Some(v) = self.choose() else { continue };
            if !self.state.is_outweighed(v) || self.random.random_ratio(1, LONG_SHOTS) {
                (chosen[count], count) = (v as u32, count + 1);
            }
        }
        self.state.look_ahead(&chosen[..count]);
        for v in chosen[..count].iter().map(|&v| v as usize) {
            if !self.state.member[v] && self.state.work <= BATCH_WORK {
                self.step(v);
            }
        }
    }

    fn step(&mut self, v: usize) {
        let before = self.state.weight;
        self.state.work += STEP_WORK;
        self.state.force(v);
        self.state.descend(v, &mut self.random);
        let loss = before - self.state.weight;
        if loss <= 0 || self.cooling.accepts(loss, &mut self.random) {
            self.record.follow(&mut self.state);
        } else {
            self.state.undo();
        }
    }

    /// The weight of [`Self::best`].
    pub fn best_weight(&self) -> i64 {
        self.record.weight
    }

    /// The heaviest set so far, in increasing order.
    pub fn best(&self) -> Vec<usize> {
        (0..self.record.member.len()).filter(|&v| self.record.member[v]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Lists;
    use crate::run::Control;
    use crate::testing::{Case, rng};

    fn budget(work: u64) -> Budget {
        Budget::new(&Control::default(), work)
    }

    fn conflicts_and_weights(case: &Case) -> (Arc<Lists>, Arc<[i64]>) {
        (
            Lists::from_matrix(&case.matrix.complement()).into(),
            case.weights.iter().map(|&w| w as i64).collect(),
        )
    }

    #[test]
    fn the_search_reaches_the_optimum_of_small_graphs() {
        for seed in (0..300).filter(|seed| seed % 4 != 3) {
            let case = Case::any(seed, 24);
            let (conflicts, weights) = conflicts_and_weights(&case);
            let mut search = Search::new(conflicts, weights, &[], rng(seed));
            search.run(&mut budget(10_000_000), case.optimum() as i64);
            assert!(case.matrix.is_clique(&search.best()));
            assert_eq!(search.best().iter().map(|&v| case.weights[v]).sum::<i128>(), case.optimum());
        }
    }

    #[test]
    fn the_best_set_stays_independent_and_never_gets_lighter() {
        let case = Case::new(1, 600, 0.993, 50);
        let (conflicts, weights) = conflicts_and_weights(&case);
        let mut search = Search::new(conflicts, weights.clone(), &[7], rng(1));
        let mut earlier = weights[7];
        for _ in 0..200 {
            search.run(&mut budget(20_000), i64::MAX);
            let best = search.best();
            assert!(case.matrix.is_clique(&best));
            assert_eq!(best.iter().map(|&v| weights[v]).sum::<i64>(), search.best_weight());
            assert!(search.best_weight() >= earlier);
            earlier = search.best_weight();
        }
    }

    #[test]
    fn a_graph_that_outgrows_the_cache_is_searched_as_well() {
        // Triangles with one heavy corner each, chained by their light corners.
        let n = 3 * CACHED_VERTICES as u32;
        let triangles =
            (0..n).step_by(3).flat_map(|v| [[v, v + 1], [v, v + 2], [v + 1, v + 2], [v + 2, (v + 4) % n]]);
        let conflicts = Lists::from_pairs(n as usize, &Vec::from_iter(triangles));
        let weights = [5, 1, 2].repeat(CACHED_VERTICES);
        let mut search = Search::new(conflicts.into(), weights.into(), &[1], rng(0));
        search.run(&mut budget(10_000_000), 5 * CACHED_VERTICES as i64);
        assert_eq!(search.best(), Vec::from_iter((0..n as usize).step_by(3)));
    }

    #[test]
    fn a_graph_without_vertices_uses_up_its_work() {
        let conflicts = Lists::from_pairs(0, &[]);
        let mut search = Search::new(conflicts.into(), [].into(), &[], rng(0));
        search.run(&mut budget(10_000), i64::MAX);
        assert!(search.best().is_empty());
    }
}
