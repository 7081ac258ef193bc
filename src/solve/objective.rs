//! The solvers maximise a scaled weight. This turns that into the user's objective, and back.

use crate::control::Tolerance;
use crate::graph::{Graph, Problem, Scaled, Weight};
use crate::kernels::{BitSet, bits};

pub struct Objective {
    pub scaled: Scaled,
    total: i128,
    /// For a cover, the weight of the vertices that are in it anyway, because they cost nothing or less.
    cover_base: Option<Weight>,
}

impl Objective {
    pub fn new(graph: &Graph, problem: Problem) -> Self {
        let scaled = Scaled::new(&graph.weights);
        let free = (0..graph.vertex_count()).filter(|&v| scaled.values[v] == 0);
        let cover_base = (problem == Problem::VertexCover).then(|| graph.weights.sum(free));
        Self { total: scaled.values.iter().sum(), scaled, cover_base }
    }

    pub fn tolerance(&self) -> Tolerance {
        if !self.scaled.is_real() {
            return Tolerance::Exact;
        }
        Tolerance::Relative { zero: if self.cover_base.is_some() { self.total } else { 0 } }
    }

    /// The objective of a clique or independent set of this scaled weight.
    pub fn value(&self, sum: i128) -> Weight {
        let sum = sum.min(self.total);
        let Some(base) = self.cover_base else { return self.scaled.weight(sum) };
        match (base, self.scaled.weight(self.total - sum)) {
            (Weight::Integer(base), Weight::Integer(rest)) => Weight::Integer(base + rest),
            (base, rest) => Weight::Real(base.to_f64() + rest.to_f64()),
        }
    }

    /// The least scaled weight that meets `target`, or one that no set has.
    pub fn goal(&self, target: Weight) -> i128 {
        let meets = |sum| {
            if self.cover_base.is_some() { self.value(sum) <= target } else { self.value(sum) >= target }
        };
        let (mut low, mut high) = (0, self.total + 1);
        while low < high {
            let middle = low + (high - low) / 2;
            if meets(middle) { high = middle } else { low = middle + 1 }
        }
        low
    }

    /// The user's solution, in increasing order, for a clique or an independent set.
    pub fn vertices(&self, found: &[usize]) -> Vec<usize> {
        let n = self.scaled.values.len();
        let found = BitSet::of(n, found.iter().copied());
        match self.cover_base {
            Some(_) => bits::difference(&BitSet::full(n), &found).collect(),
            None => bits::ones(&found).collect(),
        }
    }
}
