//! Depth-first search within one local piece. Its stack is on the heap, so depth is no danger.

use super::classes::Classes;
use super::local::Local;
use super::propagation::Propagation;
use super::queue::Open;
use super::walk::Walk;
use super::{coloring, recoloring, splitting};
use crate::kernels::{BitSet, Set, Simd, bits, with_simd};

/// A node on the path. Its clique is the walk's, cut to the node's depth.
#[derive(Clone, Copy)]
struct Node<const W: usize> {
    candidates: Set<W>,
    branches: Set<W>,
    weight: i64,
}

/// A search for sets of W words, with the searches for narrower sets that it hands small nodes to.
pub struct Tree<const W: usize, Narrower> {
    pub graph: Local<W>,
    pub narrower: Narrower,
    classes: Classes<W>,
    propagation: Propagation<W>,
    uncovered: Vec<i64>,
    path: Vec<Node<W>>,
}

/// A chain of ever narrower trees.
pub trait Chain {
    /// The most vertices that it takes.
    const CAPACITY: usize;

    fn new() -> Self;

    /// Searches below a node of a wider tree, in the narrowest tree that holds it.
    fn adopt<const WIDE: usize>(
        &mut self,
        simd: Simd,
        wide: &Local<WIDE>,
        node: [Set<WIDE>; 2],
        weight: i64,
        walk: &mut Walk,
    );
}

impl Chain for () {
    const CAPACITY: usize = 0;

    fn new() {}

    fn adopt<const WIDE: usize>(
        &mut self,
        _: Simd,
        _: &Local<WIDE>,
        _: [Set<WIDE>; 2],
        _: i64,
        _: &mut Walk,
    ) {
    }
}

impl<const W: usize, Narrower: Chain> Chain for Tree<W, Narrower> {
    const CAPACITY: usize = 64 * W;

    fn new() -> Self {
        Self {
            graph: Local::new(),
            narrower: Narrower::new(),
            classes: Classes::new(),
            propagation: Propagation::new(),
            uncovered: vec![0; 64 * W],
            path: Vec::new(),
        }
    }

    #[inline(always)]
    fn adopt<const WIDE: usize>(
        &mut self,
        simd: Simd,
        wide: &Local<WIDE>,
        node: [Set<WIDE>; 2],
        weight: i64,
        walk: &mut Walk,
    ) {
        let [candidates, branches] = node;
        if candidates.len() <= Narrower::CAPACITY {
            return self.narrower.adopt(simd, wide, node, weight, walk);
        }
        self.graph.load_part(simd, wide, candidates);
        walk.work += (candidates.len() * WIDE / 4) as u64;
        self.search(candidates.len(), Some(simd.compress(branches, candidates)), weight, walk);
    }
}

impl<const W: usize, Narrower: Chain> Tree<W, Narrower> {
    /// Searches the first `count` vertices for a way to extend the walk's clique, which has this `weight`.
    #[inline(never)]
    pub fn search(&mut self, count: usize, mut branches: Option<Set<W>>, weight: i64, walk: &mut Walk) {
        let base = walk.clique.len();
        let mut node = Node { candidates: Set::below(count), branches: Set::EMPTY, weight };
        with_simd(
            #[inline(always)]
            |simd| loop {
                node.branches = match branches.take() {
                    Some(known) => known,
                    None => self.visit(simd, node, walk),
                };
                if !node.branches.is_empty() {
                    self.path.push(node);
                }
                if walk.is_due() {
                    self.share(base, walk);
                }
                while self.path.last().is_some_and(|node| node.branches.is_empty()) {
                    self.path.pop();
                }
                let depth = self.path.len();
                let Some(parent) = self.path.last_mut() else { return };
                let v = parent.branches.last();
                (parent.branches, parent.candidates) =
                    (parent.branches - Set::only(v), parent.candidates - Set::only(v));
                node.candidates = parent.candidates - self.graph.strangers(v);
                node.weight = parent.weight + self.graph.weight(v);
                walk.clique.truncate(base + depth - 1);
                walk.clique.push(self.graph.names[v]);
            },
        );
        walk.clique.truncate(base);
    }

    /// The vertices on which a new node must branch, unless a narrower tree has dealt with them.
    #[inline(always)]
    fn visit(&mut self, simd: Simd, Node { candidates, weight, .. }: Node<W>, walk: &mut Walk) -> Set<W> {
        let (size, gap) = (candidates.len(), walk.problem.threshold() - weight);
        walk.nodes += 1;
        walk.work += (2 + size * (4 + W) / 16) as u64;
        if size == 0 {
            if gap < 0 {
                walk.offer();
            }
            return candidates;
        }
        let Self { graph, classes, propagation, uncovered, .. } = self;
        let mut left = match walk.rules.weighted {
            true => splitting::split(graph, classes, uncovered, candidates, gap),
            false => coloring::color(graph, classes, candidates, gap),
        };
        if left.is_empty() {
            return left;
        }
        if walk.rules.propagate && classes.count > 1 {
            if walk.rules.weighted {
                left = propagation.absorb_weighted(simd, graph, classes, left);
            } else {
                left = recoloring::recolor(simd, graph, classes, left);
                left = propagation.absorb(simd, graph, classes, left);
            }
            walk.work += std::mem::take(&mut propagation.passes) * (2 + classes.used() * (4 + W) / 8) as u64;
        }
        if size <= Narrower::CAPACITY && left.len() >= walk.rules.narrow_from {
            self.narrower.adopt(simd, &self.graph, [candidates, left], weight, walk);
            return Set::EMPTY;
        }
        left
    }

    /// Hands the top open node to a waiting thread, or every open node to the queue if the search pauses.
    #[cold]
    fn share(&mut self, base: usize, walk: &mut Walk) {
        let pausing = !walk.settle();
        for (depth, node) in self.path.iter_mut().enumerate().filter(|(_, node)| !node.branches.is_empty()) {
            if !pausing && !walk.queue.is_hungry() {
                break;
            }
            let named =
                |set: Set<W>| BitSet::of(walk.problem.len(), bits::ones(&set.0).map(|v| self.graph.names[v]));
            let clique = walk.clique[..base + depth].to_vec();
            walk.queue.push(Open {
                clique,
                candidates: named(node.candidates),
                branches: named(node.branches),
            });
            node.branches = Set::EMPTY;
        }
    }
}
