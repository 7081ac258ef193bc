//! Östergård's table of optima, as in cliquer: solve the graph on its first vertex, its first two, and so on.
//!
//! It is sound because candidates that all lie among the first i vertices hold no clique heavier than the
//! optimum of those. With the lightest vertices first, that prunes far more than colouring on a thin graph,
//! whose colourings need many more classes than its cliques have vertices.

use std::sync::atomic::{AtomicI64, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::control::{Subproblem, parallel};
use crate::kernels::accelerated;

/// Stands for an optimum that is not known yet. Adding a clique's weight to it can't overflow.
const UNKNOWN: i64 = 1 << 62;

/// Nodes between looks at the clock.
const POLL: u64 = 1 << 13;

/// Summing the candidates' weights pays for up to this many; more hardly ever weigh too little.
const FEW: usize = 24;

struct Ledger {
    /// The next vertex to add.
    next: usize,
    /// For each vertex that is done, a bound on the cliques in which it is the last.
    results: Vec<Option<i64>>,
    /// The table is complete below this vertex.
    known: usize,
}

pub struct Dolls<'a> {
    /// The problem, with its lightest vertices first.
    problem: Subproblem<'a>,
    /// A bound on the cliques among the vertices up to each.
    table: Vec<AtomicI64>,
    /// The heaviest clique met so far.
    record: AtomicI64,
    ledger: Mutex<Ledger>,
}

impl<'a> Dolls<'a> {
    pub fn new(problem: &Subproblem<'a>) -> Self {
        let n = problem.len();
        let mut order = Vec::from_iter(0..n);
        order.sort_by_cached_key(|&v| (problem.weights[v], std::cmp::Reverse(problem.adjacency.degree(v))));
        Self {
            problem: problem.restrict(&order, &[]),
            table: (0..n).map(|_| AtomicI64::new(UNKNOWN)).collect(),
            record: AtomicI64::new(0),
            ledger: Mutex::new(Ledger { next: 0, results: vec![None; n], known: 0 }),
        }
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The share of the vertices that are done. At 1, no clique can pass the threshold.
    pub fn share_done(&self) -> f64 {
        self.ledger().known as f64 / self.problem.len() as f64
    }

    /// Adds vertices until about `work` is done. A vertex that is begun is finished, unless the run stops.
    pub fn run(&self, threads: usize, work: u64) {
        let spent = AtomicU64::new(0);
        parallel::workers(threads, |_| {
            let mut path = Path::default();
            while spent.load(Relaxed) < work && !self.problem.stopped() {
                let Some(root) = self.take() else { return };
                self.problem.refresh();
                let result = accelerated(
                    #[inline(always)]
                    || self.search(root, &mut path),
                );
                let nodes = std::mem::take(&mut path.nodes);
                self.problem.incumbent.count_nodes(nodes);
                spent.fetch_add(20 + 3 * nodes, Relaxed);
                if let Some(result) = result {
                    self.enter(root, result);
                }
            }
        });
    }

    fn take(&self) -> Option<usize> {
        let mut ledger = self.ledger();
        let root = Some(ledger.next).filter(|&root| root < self.problem.len())?;
        ledger.next += 1;
        Some(root)
    }

    fn enter(&self, root: usize, result: i64) {
        self.record.fetch_max(result, Relaxed);
        let mut ledger = self.ledger();
        ledger.results[root] = Some(result);
        while let Some(&Some(result)) = ledger.results.get(ledger.known) {
            let before = ledger.known.checked_sub(1).map_or(0, |v| self.table[v].load(Relaxed));
            self.table[ledger.known].store(before.max(result), Relaxed);
            ledger.known += 1;
        }
    }

    /// A bound on the cliques whose last vertex is `root`, or `None` if the run is stopped.
    #[inline(always)]
    fn search(&self, root: usize, path: &mut Path) -> Option<i64> {
        let Subproblem { adjacency, weights, .. } = &self.problem;
        let (words, mut best) = (root / 64 + 1, self.record.load(Relaxed));
        let mut floor = best.min(self.problem.threshold());
        let Path { sets, levels, nodes } = path;
        sets.clear();
        sets.extend_from_slice(&adjacency.row(root)[..words]);
        sets[words - 1] &= (1 << (root % 64)) - 1;
        levels.clear();
        let mut level = Level { vertex: root, weight: weights[root], end: words, left: UNKNOWN };
        loop {
            if level.weight > floor {
                best = best.max(level.weight);
                let clique: Vec<usize> = levels.iter().chain([&level]).map(|level| level.vertex).collect();
                self.problem.offer(&clique, "exact");
                floor = best.min(self.problem.threshold());
            }
            // Walk back over the candidates, and up the path, to the next branch that can matter.
            let v = loop {
                let set = &mut sets[levels.len() * words..][..level.end];
                if let Some(word) = set.iter().rposition(|&word| word != 0) {
                    let v = 64 * word + set[word].ilog2() as usize;
                    if level.weight + level.left.min(self.table[v].load(Relaxed)) > floor {
                        set[word] ^= 1 << (v % 64);
                        (level.end, level.left) = (word + 1, level.left - weights[v]);
                        break v;
                    }
                }
                let Some(parent) = levels.pop() else { return Some(best) };
                level = parent;
            };
            *nodes += 1;
            if *nodes % POLL == 0 && self.problem.stopped() {
                return None;
            }
            levels.push(level);
            let start = levels.len() * words;
            if sets.len() < start + words {
                sets.resize(start + words, 0);
            }
            let (parents, child) = sets.split_at_mut(start);
            let (parent, child) = (&parents[start - words..][..level.end], &mut child[..level.end]);
            let (row, mut size) = (&adjacency.row(v)[..level.end], 0);
            for word in 0..level.end {
                child[word] = parent[word] & row[word];
                size += child[word].count_ones() as usize;
            }
            // No candidate is heavier than `v`.
            let (weight, mut left) =
                (level.weight + weights[v], (size as i64).saturating_mul(weights[v]).min(UNKNOWN));
            if weight + left > floor {
                left = if size <= FEW { self.problem.weight_in(child) } else { UNKNOWN };
            }
            level = Level { vertex: v, weight, end: level.end, left };
        }
    }
}

/// A node on the path.
#[derive(Clone, Copy)]
struct Level {
    vertex: usize,
    /// Of the clique, with `vertex`.
    weight: i64,
    /// The candidates lie in the words before this one.
    end: usize,
    /// At least the weight of the candidates.
    left: i64,
}

/// One thread's stack: the candidates of each level, end to end, and the levels above the current one.
#[derive(Default)]
struct Path {
    sets: Vec<u64>,
    levels: Vec<Level>,
    nodes: u64,
}
