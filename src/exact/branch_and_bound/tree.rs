//! Depth-first search within one local piece. Its stack is on the heap, so depth is no danger.

use super::cursor::Cursor;
use super::local::Local;
use super::pruner::Pruner;
use crate::kernels::{BitSet, Set, Simd, bits, with_simd};

/// A node on the path. Its clique is the cursor's, cut to the node's depth.
#[derive(Clone, Copy)]
struct Node<const W: usize> {
    candidates: Set<W>,
    branches: Set<W>,
    weight: i64,
}

/// A search for sets of W words, with the searches for narrower sets that it hands small nodes to.
pub struct Tree<const W: usize, Narrower> {
    pub pruner: Pruner<W>,
    pub narrower: Narrower,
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
        cursor: &mut Cursor,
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
        _: &mut Cursor,
    ) {
    }
}

impl<const W: usize, Narrower: Chain> Chain for Tree<W, Narrower> {
    const CAPACITY: usize = 64 * W;

    fn new() -> Self {
        Self { pruner: Pruner::new(), narrower: Narrower::new(), path: Vec::new() }
    }

    #[inline(always)]
    fn adopt<const WIDE: usize>(
        &mut self,
        simd: Simd,
        wide: &Local<WIDE>,
        node: [Set<WIDE>; 2],
        weight: i64,
        cursor: &mut Cursor,
    ) {
        let [candidates, branches] = node;
        if candidates.len() <= Narrower::CAPACITY {
            return self.narrower.adopt(simd, wide, node, weight, cursor);
        }
        self.pruner.graph.load_part(simd, wide, candidates);
        cursor.budget.add(candidates.len() * WIDE / 4);
        self.search(candidates.len(), Some(simd.compress(branches, candidates)), weight, cursor);
    }
}

impl<const W: usize, Narrower: Chain> Tree<W, Narrower> {
    /// Searches the first `count` vertices for a way to extend the cursor's clique, which has this `weight`.
    #[inline(never)]
    pub fn search(&mut self, count: usize, mut branches: Option<Set<W>>, weight: i64, cursor: &mut Cursor) {
        let base = cursor.clique.len();
        let mut node = Node { candidates: Set::below(count), branches: Set::EMPTY, weight };
        with_simd(
            #[inline(always)]
            |simd| loop {
                node.branches = match branches.take() {
                    Some(known) => known,
                    None => self.visit(simd, node, cursor),
                };
                if !node.branches.is_empty() {
                    self.path.push(node);
                }
                if cursor.budget.is_due() && !cursor.budget.book() {
                    self.pause(base, cursor);
                }
                while self.path.last().is_some_and(|node| node.branches.is_empty()) {
                    self.path.pop();
                }
                let depth = self.path.len();
                let Some(parent) = self.path.last_mut() else { return };
                let v = parent.branches.last();
                (parent.branches, parent.candidates) =
                    (parent.branches - Set::only(v), parent.candidates - Set::only(v));
                node.candidates = parent.candidates - self.pruner.graph.non_neighbors(v);
                node.weight = parent.weight + self.pruner.graph.weight(v);
                cursor.clique.truncate(base + depth - 1);
                cursor.clique.push(self.pruner.graph.names[v]);
            },
        );
        cursor.clique.truncate(base);
    }

    /// The vertices on which a new node must branch, unless a narrower tree has dealt with them.
    #[inline(always)]
    fn visit(&mut self, simd: Simd, Node { candidates, weight, .. }: Node<W>, cursor: &mut Cursor) -> Set<W> {
        let (size, gap) = (candidates.len(), cursor.problem.threshold() - weight);
        cursor.budget.nodes += 1;
        cursor.budget.add((2 + size * (4 + W) / 16) << usize::from(cursor.techniques.weighted));
        if size == 0 {
            if gap < 0 {
                cursor.offer();
            }
            return candidates;
        }
        let left = self.pruner.branches(simd, candidates, gap, &cursor.techniques, &mut cursor.budget);
        if size <= Narrower::CAPACITY && left.len() >= cursor.techniques.narrow_from {
            self.narrower.adopt(simd, &self.pruner.graph, [candidates, left], weight, cursor);
            return Set::EMPTY;
        }
        left
    }

    /// Moves every open node of the path to the cursor's stack.
    #[cold]
    fn pause(&mut self, base: usize, cursor: &mut Cursor) {
        for (depth, node) in self.path.drain(..).enumerate().filter(|(_, node)| !node.branches.is_empty()) {
            let [candidates, branches] = [node.candidates, node.branches].map(|set| {
                BitSet::of(cursor.problem.len(), bits::ones(&set.0).map(|v| self.pruner.graph.names[v]))
            });
            cursor.stack.push(cursor.clique[..base + depth].to_vec(), candidates, branches);
        }
    }
}
