//! Grows a clique of the conflict graph greedily: the candidate with the most neighbours among the candidates is next.

use std::cmp::Reverse;

use crate::graph::Lists;
use crate::run::Budget;

/// Further neighbours of a hub are not considered, which keeps the work near linear on a sparse graph.
const MAX_CANDIDATES: usize = 1024;
/// A row this many times as long as the list of candidates is searched, not read.
const LONG_ROW: usize = 8;
/// The list entries that are read in one unit of work.
const ENTRIES_PER_UNIT: usize = 6;

pub struct Grower {
    /// For a candidate, one more than its neighbours among the candidates. For any other vertex, 0.
    counts: Vec<u32>,
    candidates: Vec<u32>,
    clique: Vec<u32>,
    found: Vec<u32>,
}

impl Grower {
    pub fn new(n: usize) -> Self {
        Self { counts: vec![0; n], candidates: Vec::new(), clique: Vec::new(), found: Vec::new() }
    }

    /// A clique of `first` and of neighbours that are `allowed`. If given, the neighbour `second` is in it.
    pub fn grow(
        &mut self,
        lists: &Lists,
        (first, second): (u32, Option<u32>),
        allowed: impl Fn(u32) -> bool,
        budget: &mut Budget,
    ) -> &[u32] {
        self.clique.clear();
        self.clique.extend([first].into_iter().chain(second));
        let row = lists.row(first as usize);
        let fits = |&&u: &&u32| {
            allowed(u) && second.is_none_or(|second| lists.has_edge(second as usize, u as usize))
        };
        self.candidates.extend(row.iter().filter(fits).take(MAX_CANDIDATES));
        budget.add(10 + row.len() / 2);
        self.candidates.iter().for_each(|&u| self.counts[u as usize] = 1);
        for index in 0..self.candidates.len() {
            let u = self.candidates[index];
            self.counts[u as usize] += self.find_candidates_beside(lists, u, budget) as u32;
        }
        let mut dropped = Vec::new();
        // A vertex of low degree has few other cliques to join.
        let rank = |counts: &[u32], u: u32| (counts[u as usize], Reverse(lists.degree(u as usize)));
        while let Some(&next) = self.candidates.iter().max_by_key(|&&u| rank(&self.counts, u)) {
            self.clique.push(next);
            let kept = self.find_candidates_beside(lists, next, budget);
            dropped.clear();
            dropped.extend(self.candidates.iter().filter(|u| self.found[..kept].binary_search(u).is_err()));
            self.candidates.clear();
            self.candidates.extend_from_slice(&self.found[..kept]);
            dropped.iter().for_each(|&u: &u32| self.counts[u as usize] = 0);
            for &u in dropped.iter().filter(|_| kept > 1) {
                let count = self.find_candidates_beside(lists, u, budget);
                self.found[..count].iter().for_each(|&other| self.counts[other as usize] -= 1);
            }
        }
        &self.clique
    }

    /// Puts the candidates that are adjacent to `v` at the front of `found`, increasing, and returns their number.
    fn find_candidates_beside(&mut self, lists: &Lists, v: u32, budget: &mut Budget) -> usize {
        let (v, degree, mut count) = (v as usize, lists.degree(v as usize), 0);
        self.found.resize(self.found.len().max(self.candidates.len() + 1), 0);
        budget.add(2 + degree.min(LONG_ROW * self.candidates.len()) / ENTRIES_PER_UNIT);
        let mut keep = |u: u32, wanted: bool| {
            self.found[count] = u;
            count += usize::from(wanted);
        };
        if degree > LONG_ROW * self.candidates.len() {
            self.candidates.iter().for_each(|&u| keep(u, lists.has_edge(v, u as usize)));
        } else {
            lists.row(v).iter().for_each(|&u| keep(u, self.counts[u as usize] > 0));
        }
        count
    }
}
