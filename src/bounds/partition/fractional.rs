//! The fractional clique cover: the lightest [`Cover`] by a pool of cliques that holds every conflict.
//!
//! That linear program is smoothed by an entropy term, and solved one share at a time while the temperature falls,
//! as in the Bregman–Sinkhorn method of Haller and Savchynskyy. Floating point only guides it: each bound comes from
//! shares that are rounded to whole numbers and mended.

use std::sync::Arc;

use super::Grower;
use crate::graph::{Lists, Subproblem};
use crate::kernels::{BitSet, bits};
use crate::run::{Budget, Cover, Engine, Needs, Store, Turn};

/// The first and the last temperature, as parts of the mean weight. The bound is off by about that part.
const TEMPERATURES: (f64, f64) = (0.1, 0.0003);
/// Each sweep cools by this factor, which makes about 400 in all.
const COOLING: f64 = 0.985;
/// Rounding takes as long as a few sweeps, so it is done once in this many.
const SWEEPS_PER_BOUND: usize = 64;
/// A term this many temperatures below the largest adds nothing worth an exponential.
const NEGLIGIBLE: f64 = 16.0;
/// For the bound, shares are counted in this many parts of a unit.
const FINE: i128 = 1 << 12;

/// With uniformly spread weights, the bound comes out at about this part of the partition's.
const FIRST_BOUND: f64 = 0.75;

pub struct FractionalCover {
    problem: Subproblem<Lists>,
    result: Option<Cover>,
    pool: Vec<Vec<u32>>,
    grower: Grower,
    /// The conflicts of the vertices below this one are in the pool.
    pooled: usize,
    /// The list entries that a clique of the pool holds.
    held: BitSet,
    shares: Vec<f64>,
    /// Each vertex's weight less the shares of its cliques.
    owed: Vec<f64>,
    /// The number of shares that have been set, over all sweeps.
    steps: usize,
    temperature: f64,
    coldest: f64,
    /// The last bound, or a guess at the first.
    bound: i128,
}

impl FractionalCover {
    /// On lists of this size.
    pub fn needs(size: u64) -> Needs {
        Needs::on_lists(size, 100 * size)
    }

    /// The pool starts from the classes of `partition`.
    pub fn new(problem: Subproblem<Lists>, partition: &Cover) -> Self {
        let owed: Vec<f64> = problem.weights.iter().map(|&weight| weight as f64).collect();
        let mean = owed.iter().sum::<f64>() / owed.len() as f64;
        let (grower, held) = (Grower::new(problem.len()), BitSet::empty(problem.adjacency.size() as usize));
        let (temperature, coldest) = (TEMPERATURES.0 * mean, TEMPERATURES.1 * mean);
        let (pool, pooled, shares, steps) = Default::default();
        let bound = (FIRST_BOUND * partition.bound() as f64) as i128;
        let mut cover = Self {
            problem,
            result: None,
            pool,
            grower,
            pooled,
            held,
            shares,
            owed,
            steps,
            temperature,
            coldest,
            bound,
        };
        partition.classes.iter().for_each(|class| cover.add(class.clone()));
        cover
    }

    fn add(&mut self, clique: Vec<u32>) {
        let lists = &self.problem.adjacency;
        for (&u, &v) in clique.iter().flat_map(|u| clique.iter().filter(move |&v| u < v).map(move |v| (u, v)))
        {
            lists.entry(u as usize, v).inspect(|&entry| bits::insert(&mut self.held, entry));
        }
        self.pool.push(clique);
        self.shares.push(0.0);
    }

    /// Grows a clique from each conflict of the next vertex that none holds yet.
    fn pool_next_vertex(&mut self, budget: &mut Budget) {
        let (lists, v) = (self.problem.adjacency.clone(), self.pooled);
        for (entry, &u) in lists.entries(v).zip(lists.row(v)).filter(|&(_, &u)| u as usize > v) {
            if !bits::contains(&self.held, entry) {
                let ends = if lists.degree(v) <= lists.degree(u as usize) {
                    (v as u32, Some(u))
                } else {
                    (u, Some(v as u32))
                };
                let clique = self.grower.grow(&lists, ends, |_| true, budget).to_vec();
                let goes_on = budget.charge(clique.len().pow(2));
                self.add(clique);
                if !goes_on {
                    return;
                }
            }
        }
        self.pooled += 1;
    }

    /// Sets a share so that the softened values of its vertices, and that of choosing none, add up to 1.
    fn balance(&mut self, index: usize) {
        let (clique, temperature) = (&self.pool[index], self.temperature);
        let terms = || clique.iter().map(|&v| self.owed[v as usize]).chain([-self.shares[index]]);
        let largest = terms().fold(f64::MIN, f64::max);
        let exponents = terms().map(|term| (term - largest) / temperature);
        let change = largest
            + temperature
                * exponents.filter(|&exponent| exponent > -NEGLIGIBLE).map(f64::exp).sum::<f64>().ln();
        self.shares[index] += change;
        clique.iter().for_each(|&v| self.owed[v as usize] -= change);
    }

    /// A cover of the 64-bit weights times `scale`.
    fn rounded(&self, scale: i128) -> Cover {
        let weights: Vec<i128> =
            self.problem.weights.iter().map(|&weight| i128::from(weight) * scale).collect();
        let heaviest = weights.iter().copied().max().unwrap_or(0);
        let shares =
            self.shares.iter().map(|share| ((share * scale as f64).round() as i128).clamp(0, heaviest));
        Cover::mended(&self.pool, shares.collect(), &weights)
    }

    fn prove(&mut self) {
        self.bound = self.problem.widen(self.rounded(FINE).bound() / FINE);
        self.problem.prove_full(self.bound);
    }
}

impl Engine for FractionalCover {
    fn turn(&mut self, budget: &mut Budget) -> Turn {
        while self.pooled < self.problem.len() {
            self.pool_next_vertex(budget);
            if !budget.charge(1) {
                return Turn::GoesOn;
            }
        }
        while self.temperature > self.coldest {
            let index = self.steps % self.pool.len();
            self.balance(index);
            self.steps += 1;
            if index + 1 == self.pool.len() {
                self.temperature *= COOLING;
                if self.steps.is_multiple_of(SWEEPS_PER_BOUND * self.pool.len()) {
                    self.prove();
                }
            }
            if !budget.charge(3 + self.pool[index].len()) {
                return Turn::GoesOn;
            }
        }
        self.prove();
        let mut cover = self.rounded(1);
        cover.shares.iter_mut().for_each(|share| *share = self.problem.widen(*share));
        self.result = Some(cover);
        Turn::Done
    }

    fn exchange(&mut self, store: &mut Store) {
        store.cover = self.result.take().map(Arc::new).or(store.cover.take());
    }

    fn promise(&self) -> f64 {
        self.problem.promise_of_bound(self.bound)
    }
}
