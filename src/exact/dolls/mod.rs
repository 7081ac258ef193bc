//! Östergård's table of optima, as in cliquer: solve the graph on its first vertex, its first two, and so on.
//!
//! It is sound because candidates that all lie among the first i vertices hold no clique heavier than the
//! optimum of those. With the lightest vertices first, that prunes far more than colouring on a thin graph,
//! whose colourings need many more classes than its cliques have vertices.

mod handful;

use std::sync::atomic::{AtomicI64, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use handful::Handful;

use crate::control::{Subproblem, parallel};
use crate::kernels::accelerated;

/// Stands for an optimum that is not known yet. Adding a clique's weight to it can't overflow.
const UNKNOWN: i64 = 1 << 62;

/// Nodes between looks at the clock.
const POLL: u64 = 1 << 13;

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
            let mut path =
                Path { sets: Vec::new(), levels: Vec::new(), handful: Handful::new(&self.problem) };
            while spent.load(Relaxed) < work && !self.problem.stopped() {
                let Some(root) = self.take() else { return };
                self.problem.refresh();
                let result = accelerated(
                    #[inline(always)]
                    || self.search(root, &mut path),
                );
                let nodes = std::mem::take(&mut path.handful.nodes);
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
        let Path { sets, levels, handful } = path;
        let (words, threshold) = (root / 64 + 1, self.problem.threshold());
        let record = self.record.load(Relaxed);
        // An entry that passes the threshold with any later vertex can prune nothing, so it needn't be tight.
        handful.best = if record + weights[root] > threshold { record.max(threshold) } else { record };
        handful.floor = handful.best.min(threshold);
        handful.clique.clear();
        handful.clique.push(root);
        handful.reach(weights[root]);
        sets.clear();
        sets.extend_from_slice(&adjacency.row(root)[..words]);
        sets[words - 1] &= (1 << (root % 64)) - 1;
        levels.clear();
        let (mut level, table) =
            (Level { weight: weights[root], end: words }, |v: usize| self.table[v].load(Relaxed));
        loop {
            // Walk back over the candidates, and up the path, to the next branch that can matter.
            let v = loop {
                let set = &mut sets[levels.len() * words..][..level.end];
                if let Some(word) = set.iter().rposition(|&word| word != 0) {
                    let v = 64 * word + set[word].ilog2() as usize;
                    if level.weight + table(v) > handful.floor {
                        set[word] ^= 1 << (v % 64);
                        level.end = word + 1;
                        break v;
                    }
                }
                let Some(parent) = levels.pop() else { return Some(handful.best) };
                level = parent;
            };
            handful.nodes += 1;
            if handful.nodes.is_multiple_of(POLL) && self.problem.stopped() {
                return None;
            }
            let start = (levels.len() + 1) * words;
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
            let weight = level.weight + weights[v];
            if weight.saturating_add(weights[v].saturating_mul(size as i64)) <= handful.floor {
                continue;
            }
            handful.clique.truncate(levels.len() + 1);
            handful.clique.push(v);
            handful.reach(weight);
            if size > Handful::CAPACITY {
                levels.push(level);
                level.weight = weight;
            } else if !handful.search(weight, child, table) {
                return None;
            }
        }
    }
}

/// A node on the path.
#[derive(Clone, Copy)]
struct Level {
    /// Of its clique.
    weight: i64,
    /// Its candidates lie in the words before this one.
    end: usize,
}

/// One thread's stack: the candidates of each level, end to end, and the levels above the current one.
struct Path<'a> {
    sets: Vec<u64>,
    levels: Vec<Level>,
    handful: Handful<'a>,
}
