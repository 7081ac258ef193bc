//! Algorithm 2 of QUALEX-MS: drop vertices that are too poorly connected, and select those that are so
//! well connected that they can only help.
//!
//! A vertex whose closed neighbourhood is lighter than a known clique is in no better one. A vertex at least
//! as heavy as all its non-neighbours together can replace them in any clique. Two non-adjacent vertices
//! may both pass the second test, so they are selected one at a time.

use super::{Greedy, Nbiw};
use crate::graph::Subproblem;
use crate::kernels::{BitSet, accelerated, bits};

/// What is left of `problem`. If nothing is, the incumbent is proven optimal.
pub fn preprocess(problem: Subproblem) -> Subproblem {
    problem.control().log.enter("preprocess");
    let Remainder { alive, selected, .. } = shrink(&problem);
    let kept: Vec<usize> = bits::ones(&alive).collect();
    let mut reduced = problem;
    if kept.len() < reduced.len() {
        reduced = reduced.restrict(&kept, &selected);
        reduced.outside = reduced.incumbent.cutoff();
    }
    if kept.is_empty() {
        reduced.offer(&[]);
        reduced.prove_rest(0);
    }
    reduced
}

fn shrink<'a>(problem: &'a Subproblem) -> Remainder<'a> {
    let greedy = Greedy::new(problem);
    let mut nbiw = Nbiw::new(&greedy);
    let mut remainder = Remainder::new(problem);
    let mut best = 0;
    loop {
        let clique = [&remainder.selected, nbiw.run_within(&greedy.weights, &remainder.alive)].concat();
        problem.offer(&clique);
        let weight = problem.weight_of(&clique);
        if weight <= best || problem.stopped() {
            return remainder;
        }
        best = weight;
        let mut changed = remainder.drop_light();
        while !problem.stopped() && remainder.select_heavy() {
            changed = true;
        }
        if !changed {
            return remainder;
        }
    }
}

struct Remainder<'a> {
    problem: &'a Subproblem,
    alive: BitSet,
    /// The weight of the living and the selected vertices.
    total: i64,
    /// For each living vertex, the weight of its living non-neighbours and itself.
    missed: Vec<i64>,
    selected: Vec<usize>,
}

impl<'a> Remainder<'a> {
    fn new(problem: &'a Subproblem) -> Self {
        let (n, total) = (problem.len(), problem.weights.iter().sum::<i64>());
        let (alive, unweighted) = (BitSet::full(n), problem.is_unweighted());
        let mut missed = Vec::with_capacity(n);
        accelerated(
            #[inline(always)]
            || {
                for v in 0..n {
                    let (row, degree) = (problem.adjacency.row(v), problem.adjacency.degree(v));
                    missed.push(match unweighted {
                        true => total - degree as i64,
                        false if 2 * degree < n => total - problem.weight_in(row),
                        false => bits::difference(&alive, row).map(|u| problem.weights[u]).sum(),
                    });
                }
            },
        );
        Self { problem, alive, total, missed, selected: Vec::new() }
    }

    fn remove(&mut self, v: usize) {
        let weight = self.problem.weights[v];
        bits::remove(&mut self.alive, v);
        bits::difference(&self.alive, self.problem.adjacency.row(v)).for_each(|u| self.missed[u] -= weight);
        self.total -= weight;
    }

    /// Steps 2.4 to 2.6.
    fn drop_light(&mut self) -> bool {
        let reach = |v: usize| self.total - self.missed[v] + self.problem.weights[v];
        let light: Vec<usize> =
            bits::ones(&self.alive).filter(|&v| reach(v) < self.problem.threshold()).collect();
        light.iter().for_each(|&v| self.remove(v));
        !light.is_empty()
    }

    /// Steps 2.7 to 2.10.
    fn select_heavy(&mut self) -> bool {
        let before = self.selected.len();
        for v in 0..self.problem.len() {
            let weight = self.problem.weights[v];
            if bits::contains(&self.alive, v) && weight - self.problem.rounding() >= self.missed[v] - weight {
                let gone: Vec<usize> = bits::difference(&self.alive, self.problem.adjacency.row(v)).collect();
                gone.iter().for_each(|&u| self.remove(u));
                self.total += weight;
                self.selected.push(v);
            }
        }
        self.selected.len() > before
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Case;

    #[test]
    fn preprocessing_keeps_the_optimum() {
        let (mut shrunk, mut emptied) = (0, 0);
        for seed in 0..3000 {
            let case = Case::any(seed, 14);
            case.with(|problem| {
                let reduced = preprocess(problem);
                shrunk += usize::from(reduced.len() < case.weights.len());
                emptied += usize::from(reduced.len() == 0);
                let weights = reduced.origin.iter().map(|&v| case.weights[v]).collect();
                let rest = Case { matrix: (*reduced.adjacency).clone(), weights }.optimum();
                assert_eq!(
                    reduced.incumbent.weight().max(reduced.fixed_weight + rest),
                    case.optimum(),
                    "seed {seed}"
                );
            });
        }
        assert!(emptied > 300 && shrunk > emptied + 300, "{shrunk} shrunk, {emptied} emptied");
    }
}
