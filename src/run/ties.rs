//! The solutions that tie with the best so far, so that one search both proves the optimum and lists them.

use std::collections::BTreeMap;

/// With more ties than this, the search looks only for heavier solutions until it finds one.
const CAPACITY: usize = 4096;

#[derive(Clone, Debug, Default)]
pub struct Ties {
    /// A solution ties if it is lighter than the best by at most this.
    slack: i128,
    best: i128,
    /// Solutions of up to this weight may have been let go.
    dropped: i128,
    /// Each solution in increasing order, and its weight.
    solutions: BTreeMap<Vec<usize>, i128>,
}

impl Ties {
    pub fn new(slack: i128) -> Self {
        Self { slack, ..Self::default() }
    }

    /// The weight up to which solutions needn't be looked for. It never falls.
    pub fn cutoff(&self) -> i128 {
        self.dropped.max(self.best - self.slack - 1)
    }

    pub fn add(&mut self, vertices: &[usize], weight: i128) {
        if weight > self.best {
            self.best = weight;
            let cutoff = self.cutoff();
            self.solutions.retain(|_, weight| *weight > cutoff);
        }
        if weight > self.cutoff() {
            let mut vertices = vertices.to_vec();
            vertices.sort_unstable();
            self.solutions.insert(vertices, weight);
        }
        if self.solutions.len() > CAPACITY {
            self.dropped = self.best;
            self.solutions.clear();
        }
    }

    /// Takes in the solutions of a search that ran beside this one.
    pub fn merge(&mut self, other: Self) {
        (self.best, self.dropped) = (self.best.max(other.best), self.dropped.max(other.dropped));
        let cutoff = self.cutoff();
        self.solutions.retain(|_, weight| *weight > cutoff);
        other.solutions.iter().for_each(|(vertices, &weight)| self.add(vertices, weight));
    }

    /// All ties in lexicographic order, unless some were let go.
    pub fn all(self) -> Option<impl Iterator<Item = Vec<usize>>> {
        (self.dropped < self.best - self.slack).then(|| self.solutions.into_keys())
    }
}
