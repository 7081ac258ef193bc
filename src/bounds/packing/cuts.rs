//! Rows that the fractional solution breaks: further cliques, and odd cycles.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::Relaxation;
use crate::graph::Lists;
use crate::run::{Budget, Rows};

/// A value this near to 0 or 1 counts as whole.
const WHOLE: f64 = 0.02;
/// A row is added if its values pass its limit by this much.
const VIOLATION: f64 = 0.05;
/// Each edge costs this beside its slack, so that of equal cycles the shorter wins.
const EDGE_LENGTH: f64 = 0.01;
/// Lengths are counted in this many parts of 1.
const UNIT: f64 = 1e6;

/// Looks for cuts at one fractional vertex after another. The program must be on all vertices of the graph.
pub struct Separator {
    /// The neighbours of each vertex that have a value.
    support: Lists,
    /// The rows of each vertex.
    rows_of: Rows,
    found: HashSet<Vec<u32>>,
    next: usize,
    /// The search for a cycle visits this many vertices at most, which keeps it linear.
    visits: usize,
    /// For each vertex and parity: the length of the path to it, and the vertex before.
    paths: Vec<[(u32, u32); 2]>,
    /// Whether a vertex is on a cycle that was added.
    on_cycle: Vec<bool>,
}

const UNSEEN: (u32, u32) = (u32::MAX, 0);

impl Separator {
    pub fn new(lists: &Lists, program: &Relaxation, visits: usize) -> Self {
        let has_value = |&v: &usize| program.x[v] > WHOLE;
        let row =
            |v: usize| has_value(&v).then(|| lists.neighbors(v).filter(has_value)).into_iter().flatten();
        let (n, support) = (lists.len(), Lists::from_rows((0..lists.len()).map(row)));
        let (rows_of, paths) = (program.rows.transposed(n), vec![[UNSEEN; 2]; n]);
        Self { support, rows_of, found: HashSet::new(), next: 0, visits, paths, on_cycle: vec![false; n] }
    }

    /// Adds cuts to `program`. Returns whether it has seen every vertex.
    pub fn run(&mut self, lists: &Lists, program: &mut Relaxation, budget: &mut Budget) -> bool {
        while self.next < lists.len() && budget.charge(1) {
            let v = self.next;
            self.next += 1;
            if (WHOLE..1.0 - WHOLE).contains(&program.x[v]) {
                let cut =
                    self.clique(lists, &program.x, v, budget).or_else(|| self.cycle(program, v, budget));
                if let Some((mut members, limit)) = cut {
                    members.sort_unstable();
                    if !self.found.contains(&members) {
                        program.rows.push(&members, limit, 0.0);
                        self.found.insert(members);
                    }
                }
            }
        }
        self.next == lists.len()
    }

    /// Grows a clique from `v` by falling value, and if that is a cut, on to a maximal one.
    fn clique(&self, lists: &Lists, x: &[f64], v: usize, budget: &mut Budget) -> Option<(Vec<u32>, u32)> {
        let grow = |graph: &Lists, clique: &mut Vec<u32>, budget: &mut Budget| {
            let mut candidates = graph.row(v).to_vec();
            let mut joined = 1;
            while !candidates.is_empty() {
                budget.add(2 + candidates.len());
                if joined == clique.len() {
                    clique
                        .extend(candidates.iter().max_by(|&&a, &&b| x[a as usize].total_cmp(&x[b as usize])));
                }
                candidates.retain(|&u| graph.has_edge(clique[joined] as usize, u as usize));
                joined += 1;
            }
        };
        let mut clique = vec![v as u32];
        grow(&self.support, &mut clique, budget);
        (clique.iter().map(|&u| x[u as usize]).sum::<f64>() > 1.0 + VIOLATION).then(|| {
            grow(lists, &mut clique, budget);
            (clique, 1)
        })
    }

    /// An odd cycle through `v` is a cut if its edges' slacks sum to under 1 (Grötschel, Lovász and Schrijver).
    ///
    /// Each edge then stands for a clique that holds it. Half of those rows' sum, rounded down, is a row on the
    /// vertices that are in two of them or more: a {0, ½}-cut of Caprara and Fischetti.
    fn cycle(&mut self, program: &Relaxation, v: usize, budget: &mut Budget) -> Option<(Vec<u32>, u32)> {
        (!self.on_cycle[v]).then_some(())?;
        let walk = self.odd_walk(&program.x, v, budget)?;
        let mut members = Vec::new();
        for ends in walk.windows(2) {
            let [of_first, of_second] = [0, 1].map(|end| self.rows_of.row(ends[end] as usize));
            let common =
                of_first.iter().filter(|row| of_second.binary_search(row).is_ok()).map(|&row| row as usize);
            let cliques =
                common.filter(|&row| program.rows.limits[row] == 1).map(|row| program.rows.row(row));
            members.extend_from_slice(cliques.max_by_key(|clique| clique.len()).unwrap_or(ends));
            budget.add(of_first.len());
        }
        budget.add(members.len());
        members.sort_unstable();
        let members =
            Vec::from_iter(members.chunk_by(|a, b| a == b).filter(|run| run.len() > 1).map(|run| run[0]));
        let limit = (walk.len() as u32 - 1) / 2;
        let is_cut =
            members.iter().map(|&u| program.x[u as usize]).sum::<f64>() > f64::from(limit) + VIOLATION;
        is_cut.then(|| {
            walk.iter().for_each(|&u| self.on_cycle[u as usize] = true);
            (members, limit)
        })
    }

    /// The shortest closed walk of odd length from `v`, if it is short enough, by Dijkstra's method on two copies.
    fn odd_walk(&mut self, x: &[f64], v: usize, budget: &mut Budget) -> Option<Vec<u32>> {
        let (mut heap, mut seen, mut walk) =
            (BinaryHeap::from([Reverse((0, v as u32, 0))]), vec![v as u32], None);
        self.paths[v][0].0 = 0;
        let mut visits = 0;
        while let Some(Reverse((length, u, parity))) = heap.pop().filter(|_| visits < self.visits) {
            if (u as usize, parity) == (v, 1) {
                let back = |&(u, parity): &(u32, usize)| {
                    ((u as usize, parity) != (v, 0)).then(|| (self.paths[u as usize][parity].1, 1 - parity))
                };
                walk = Some(std::iter::successors(Some((u, 1)), back).map(|(u, _)| u).collect());
                break;
            }
            if length > self.paths[u as usize][parity].0 {
                continue;
            }
            visits += 1;
            budget.add(5 + self.support.degree(u as usize) / 2);
            for w in self.support.neighbors(u as usize).filter(|&w| x[w] < 1.0 - WHOLE) {
                let longer = length + (UNIT * ((1.0 - x[u as usize] - x[w]).max(0.0) + EDGE_LENGTH)) as u32;
                let path = &mut self.paths[w][1 - parity];
                if longer < path.0.min(UNIT as u32) {
                    *path = (longer, u);
                    seen.push(w as u32);
                    heap.push(Reverse((longer, w as u32, 1 - parity)));
                }
            }
        }
        seen.iter().for_each(|&u| self.paths[u as usize] = [UNSEEN; 2]);
        walk
    }
}
