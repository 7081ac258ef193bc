//! Algorithm 1, New-Best-In Weighted: keep adding the active vertex whose closed neighbourhood has the
//! greatest value. Ties go to the lowest vertex.
//!
//! Only the order of the scores matters, so they may all be off by one constant. They are single-precision
//! numbers; the weight of a clique is never computed from them.

use std::cmp::Reverse;

use super::PARALLEL_FROM;
use crate::graph::Lists;
use crate::graph::Subproblem;
use crate::kernels::scores::{self, Adder, Lane};
use crate::kernels::{BitSet, accelerated, bits};

/// From this density on, walking a vertex's non-neighbours is faster than a vector pass over its row.
const LISTS_FROM_DENSITY: f64 = 0.97;

/// Scores are summed afresh when the active weights have shrunk by this factor, before rounding errors from
/// the heavy vertices drown the light ones.
const SPREAD: i64 = 1 << 10;

/// Adding a row takes about as long as counting the bits of this many.
const COUNTS_PER_ROW: usize = 8;

/// Any number of unit rows takes little longer to add than this many do one by one.
const COUNTER_ROWS: usize = 24;

/// A pass over fewer lanes than this is faster than the search by their ceilings.
const CEILINGS_FROM: usize = 12;

/// What all NBIW runs on one graph share.
pub struct Greedy<'a> {
    pub problem: &'a Subproblem,
    /// The vertex weights, as NBIW's values.
    pub weights: Vec<f32>,
    non_neighbors: Option<Lists>,
    /// The vertices by decreasing weight, if the weights are widely spread.
    heaviest_first: Vec<usize>,
}

impl<'a> Greedy<'a> {
    pub fn new(problem: &'a Subproblem) -> Self {
        let (adjacency, weights) = (&problem.adjacency, &problem.weights);
        let dense = adjacency.density() >= LISTS_FROM_DENSITY;
        let mut heaviest_first = Vec::new();
        if weights.iter().max().map(|heaviest| heaviest / SPREAD) > weights.iter().min().copied() {
            heaviest_first.extend(0..problem.len());
            heaviest_first.sort_by_key(|&v| Reverse(weights[v]));
        }
        Self {
            problem,
            weights: weights.iter().map(|&weight| weight as f32).collect(),
            non_neighbors: dense.then(|| Lists::from_non_edges(adjacency)),
            heaviest_first,
        }
    }

    pub fn has_spread_weights(&self) -> bool {
        !self.heaviest_first.is_empty()
    }

    /// The number of threads that runs on this graph deserve.
    pub fn threads(&self) -> usize {
        if self.problem.len() < PARALLEL_FROM { 1 } else { self.problem.control().threads }
    }
}

/// One thread's workspace. A vertex that is not active has the score −∞.
pub struct Nbiw<'a> {
    greedy: &'a Greedy<'a>,
    scores: Vec<Lane>,
    /// With lists of non-neighbours, few scores change in a step. Then no score of a lane is above its entry here.
    ceilings: Vec<Lane>,
    adder: Adder,
    active: BitSet,
    rows: Vec<(u32, f32)>,
    clique: Vec<usize>,
}

impl<'a> Nbiw<'a> {
    pub fn new(greedy: &'a Greedy<'a>) -> Self {
        let scores = vec![[f32::NEG_INFINITY; 64]; greedy.problem.adjacency.words()];
        let ceilings = vec![[f32::NEG_INFINITY; 64]; scores.len().div_ceil(64)];
        Self {
            greedy,
            scores,
            ceilings,
            adder: Adder::default(),
            active: BitSet::default(),
            rows: Vec::new(),
            clique: Vec::new(),
        }
    }

    /// Step 1: the value of each vertex's closed neighbourhood.
    pub fn first_scores(&mut self, values: &[f32]) -> Vec<f32> {
        self.active = BitSet::full(values.len());
        self.sum_afresh(values);
        self.scores.as_flattened()[..values.len()].to_vec()
    }

    /// A maximal clique of the subgraph on `vertices`.
    pub fn run_within(&mut self, values: &[f32], vertices: &[u64]) -> &[usize] {
        self.active = vertices.into();
        self.scores.fill([f32::NEG_INFINITY; 64]);
        self.sum_afresh(values);
        self.grow(values, None)
    }

    /// A maximal clique, given the `scores` of step 1 and perhaps its `first` vertex.
    pub fn run_from(&mut self, values: &[f32], scores: &[f32], first: Option<usize>) -> &[usize] {
        self.active = BitSet::full(values.len());
        self.scores.as_flattened_mut()[..scores.len()].copy_from_slice(scores);
        self.grow(values, first)
    }

    /// Steps 3 to 7.
    fn grow(&mut self, values: &[f32], mut first: Option<usize>) -> &[usize] {
        let Greedy { problem, heaviest_first, .. } = self.greedy;
        let uniform = values.iter().all(|&value| value == 1.0);
        let mut by_weight = heaviest_first.iter().peekable();
        let mut summed_at = by_weight.peek().map_or(0, |&&v| problem.weights[v]);
        self.clique.clear();
        self.forget_ceilings();
        accelerated(
            #[inline(always)]
            || {
                let mut count = bits::count(&self.active);
                while count > 0 {
                    let v = first.take().unwrap_or_else(|| self.best_active(count));
                    self.clique.push(v);
                    let removed = self.keep_neighbors(v, values);
                    count -= removed;
                    while by_weight.next_if(|&&v| !bits::contains(&self.active, v)).is_some() {}
                    if let Some(&&v) = by_weight.peek().filter(|&&&v| problem.weights[v] < summed_at / SPREAD)
                    {
                        summed_at = problem.weights[v];
                        self.sum_afresh(values);
                        self.forget_ceilings();
                    } else if let Some(lists) = &self.greedy.non_neighbors {
                        // Raising those that didn't lose a neighbour keeps the same order as lowering the rest.
                        let (scores, ceilings) =
                            (self.scores.as_flattened_mut(), self.ceilings.as_flattened_mut());
                        for &(v, loss) in &self.rows {
                            for u in lists.neighbors(v as usize) {
                                let (score, ceiling) = (scores[u] - loss, ceilings[u / 64]);
                                (scores[u], ceilings[u / 64]) =
                                    (score, if score > ceiling { score } else { ceiling });
                            }
                        }
                    } else if uniform && count <= COUNTS_PER_ROW * removed.min(COUNTER_ROWS) {
                        scores::count_neighbors(&mut self.scores, &problem.adjacency, &self.active);
                    } else if count < removed {
                        self.sum_afresh(values);
                    } else {
                        self.adder.add_rows(&mut self.scores, &problem.adjacency, &self.rows, &self.active);
                    }
                }
            },
        );
        &self.clique
    }

    fn forget_ceilings(&mut self) {
        self.ceilings.as_flattened_mut()[..self.scores.len()].fill(f32::INFINITY);
    }

    #[inline(always)]
    fn best_active(&mut self, count: usize) -> usize {
        let scores = self.scores.as_flattened();
        if count > 4 * self.scores.len() + 8 {
            let best = match self.greedy.non_neighbors {
                Some(_) if self.scores.len() >= CEILINGS_FROM => {
                    scores::argmax_below(&self.scores, &mut self.ceilings)
                }
                _ => scores::argmax(&self.scores),
            };
            if bits::contains(&self.active, best) {
                return best;
            }
        }
        bits::ones(&self.active)
            .reduce(|best, v| if scores[v] > scores[best] { v } else { best })
            .unwrap_or(0)
    }

    /// Step 5. Leaves the removed vertices in `rows`, with their values negated, and returns their number.
    #[inline(always)]
    fn keep_neighbors(&mut self, v: usize, values: &[f32]) -> usize {
        let row = self.greedy.problem.adjacency.row(v);
        let scores = self.scores.as_flattened_mut();
        self.rows.clear();
        let mut remove = |u: usize| {
            scores[u] = f32::NEG_INFINITY;
            self.rows.push((u as u32, -values[u]));
        };
        if let Some(lists) = &self.greedy.non_neighbors {
            for u in lists.neighbors(v).chain([v]) {
                if bits::contains(&self.active, u) {
                    bits::remove(&mut self.active, u);
                    remove(u);
                }
            }
        } else {
            for u in bits::difference(&self.active, row) {
                remove(u);
            }
            bits::intersect(&mut self.active, row);
        }
        self.rows.len()
    }

    #[inline(always)]
    fn sum_afresh(&mut self, values: &[f32]) {
        let scores = self.scores.as_flattened_mut();
        self.rows.clear();
        for v in bits::ones(&self.active) {
            scores[v] = values[v];
            self.rows.push((v as u32, values[v]));
        }
        self.adder.add_rows(&mut self.scores, &self.greedy.problem.adjacency, &self.rows, &self.active);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Case;

    /// Algorithm 1 word for word, in exact arithmetic.
    fn plain(case: &Case) -> Vec<usize> {
        let (mut active, mut clique) = (Vec::from_iter(0..case.weights.len()), Vec::new());
        while !active.is_empty() {
            let closed = |v: usize| active.iter().filter(move |&&u| u == v || case.matrix.has_edge(u, v));
            let score = |v: usize| closed(v).map(|&u| case.weights[u]).sum::<i128>();
            let v = *active.iter().min_by_key(|&&v| Reverse(score(v))).unwrap();
            clique.push(v);
            active.retain(|&u| case.matrix.has_edge(u, v));
        }
        clique
    }

    fn fast(case: &Case) -> Vec<usize> {
        case.with(|problem| {
            let greedy = Greedy::new(&problem);
            Nbiw::new(&greedy).run_within(&greedy.weights, &BitSet::full(problem.len())).to_vec()
        })
    }

    #[test]
    fn every_shortcut_picks_the_vertices_of_the_plain_algorithm() {
        for seed in 0..40 {
            let density = [0.1, 0.5, 0.8, 0.95, 0.99][seed as usize % 5];
            let case = Case::new(seed, 20 + 4 * seed as usize, density, [1, 200][seed as usize % 2]);
            assert_eq!(fast(&case), plain(&case), "seed {seed}");
        }
    }

    #[test]
    fn light_vertices_are_told_apart_after_huge_ones() {
        for seed in 0..20 {
            let mut case = Case::new(seed, 120, 0.9, 100);
            (1..120).for_each(|v| case.matrix.add_edge(0, v));
            case.weights[0] = 1 << 55;
            assert_eq!(fast(&case), plain(&case), "seed {seed}");
        }
    }
}
