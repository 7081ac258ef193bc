//! The linear relaxation over the conflicts, by one maximum flow.
//!
//! Each vertex has a left copy that supplies its weight and a right copy that demands it, and a conflict joins each
//! end's left copy to the other's right. The relaxation's optimum is the total weight less half the flow. A minimum
//! cut gives a solution in 0, ½ and 1, and some heaviest set agrees with its 0s and 1s (Nemhauser and Trotter).
//! A bipartite graph needs one copy of each vertex, and its solution has no ½ (Kőnig, Egerváry).
//!
//! The flow comes from the push–relabel method of Goldberg and Tarjan: first in, first out, with global relabelling.
//! Pushing gathers the excess but leaves the demand scattered, which takes quadratic time on a long, thin graph. So
//! between relabellings we turn the network round, and the two change places.

use std::collections::VecDeque;

use crate::graph::{Lists, Subproblem};
use crate::run::{Budget, Engine, FOUND, Needs, Turn, meter};

/// The label of a node from which no path leads to unmet demand.
const CUT_OFF: u32 = u32::MAX;
/// Labels are computed afresh once the pushes have read the lists this many times over.
const RELABEL_PERIOD: f64 = 0.5;
/// It turns round after this many relabellings, and one more for each so many before. As that grows, the method ends.
const TURN_PERIOD: (u64, u64) = (4, 32);
/// The bound is at least half of the total weight, so it is of use only where the best solution has this part.
const YIELD: f64 = 0.4;
/// Starting anew loses what the other engines have done, which is worth it if one vertex in this many is fixed.
const WORTHWHILE: usize = 16;

#[derive(Clone, Copy, Default)]
struct Node {
    /// Its supply and inflow, less its demand and outflow.
    excess: i128,
    /// At most the distance to unmet demand.
    label: u32,
    /// The place in its row before which no arc leads to a lower label.
    current: u32,
}

pub struct FlowRelaxation {
    problem: Subproblem<Lists>,
    /// The left and the right copy of each vertex.
    nodes: Vec<[Node; 2]>,
    /// For each list entry, the flow from its row's left copy.
    flows: Vec<i128>,
    /// For each list entry, that of the same conflict in the other end's row.
    mirrors: Vec<u32>,
    /// For a bipartite graph, whether each vertex is on the left.
    sides: Option<Vec<bool>>,
    /// The nodes with excess, as a vertex and a copy.
    active: VecDeque<(u32, u8)>,
    /// The list entries that pushes may read before the next relabelling.
    credit: f64,
    /// The relabellings so far, and when the network was last turned round.
    relabellings: u64,
    turned_at: u64,
}

const LEFT: usize = 0;
const RIGHT: usize = 1;

impl FlowRelaxation {
    /// On lists of this size, if the best solution has this part of the total weight. Entries are numbered in 32 bits.
    pub fn needs(n: usize, size: u64, best_part: f64) -> Option<Needs> {
        (best_part >= YIELD && size < u32::MAX.into())
            .then(|| Needs::on_lists(size, 96 * n as u64 + 20 * size))
    }

    pub fn new(problem: Subproblem<Lists>) -> Self {
        let (lists, sides) = (&problem.adjacency, problem.adjacency.sides());
        let node = |(v, weight): (usize, i128)| {
            let is_on = |side: bool| sides.as_ref().is_none_or(|sides| sides[v] == side);
            [(true, weight), (false, -weight)].map(|(side, excess)| Node {
                excess: if is_on(side) { excess } else { 0 },
                ..Node::default()
            })
        };
        let nodes = problem.full_weights().into_iter().enumerate().map(node).collect();
        // Rows are sorted, so each meets its neighbours in the order of their entries.
        let mut next: Vec<u32> = (0..lists.len()).map(|v| lists.entries(v).start as u32).collect();
        let mirror = |u: usize| {
            next[u] += 1;
            next[u] - 1
        };
        let mirrors: Vec<u32> = (0..lists.len()).flat_map(|v| lists.neighbors(v)).map(mirror).collect();
        let (flows, active) = (vec![0; mirrors.len()], VecDeque::new());
        Self { problem, nodes, flows, mirrors, sides, active, credit: 0.0, relabellings: 0, turned_at: 0 }
    }

    /// Reverses every arc. The network stays the same, with left and right exchanged.
    fn turn_round(&mut self) {
        for nodes in &mut self.nodes {
            *nodes = [RIGHT, LEFT].map(|copy| Node { excess: -nodes[copy].excess, ..Node::default() });
        }
        self.sides.iter_mut().flatten().for_each(|side| *side = !*side);
        for (entry, &mirror) in
            self.mirrors.iter().enumerate().filter(|&(entry, &mirror)| entry < mirror as usize)
        {
            self.flows.swap(entry, mirror as usize);
        }
    }

    /// Sets each label to the distance, by a search back from unmet demand, and lists the active nodes.
    /// Returns false if the run is stopped.
    fn relabel(&mut self, budget: &mut Budget) -> bool {
        let (lists, mut queue, mut next) = (&*self.problem.adjacency, Vec::new(), 0);
        for (v, nodes) in self.nodes.iter_mut().enumerate() {
            for (copy, node) in nodes.iter_mut().enumerate() {
                (node.label, node.current) = (if node.excess < 0 { 0 } else { CUT_OFF }, 0);
                queue.extend((node.excess < 0).then_some((v as u32, copy as u8)));
            }
        }
        while let Some(&(v, copy)) = queue.get(next) {
            let (v, copy) = (v as usize, usize::from(copy));
            let label = self.nodes[v][copy].label + 1;
            for (entry, u) in lists.entries(v).zip(lists.neighbors(v)) {
                if (copy == RIGHT || self.flows[entry] > 0) && self.nodes[u][1 - copy].label == CUT_OFF {
                    self.nodes[u][1 - copy].label = label;
                    queue.push((u as u32, 1 - copy as u8));
                }
            }
            next += 1;
            if !budget.charge(2 + lists.degree(v)) {
                return false;
            }
        }
        self.active = queue
            .into_iter()
            .rev()
            .filter(|&(v, copy)| self.nodes[v as usize][usize::from(copy)].excess > 0)
            .collect();
        self.credit = RELABEL_PERIOD * lists.size() as f64;
        true
    }

    /// Pushes a node's excess along the arcs that lead down, and relabels it if some is left. Returns the entries read.
    fn discharge(&mut self, v: usize, copy: usize) -> usize {
        let (first, row) = self.problem.adjacency.row_at(v);
        let Node { mut excess, mut label, current } = self.nodes[v][copy];
        let mut place = current as usize;
        while let Some(&u) = row.get(place) {
            let other = &mut self.nodes[u as usize][1 - copy];
            if other.label < label {
                // From the right, flow can only go back the way it came.
                let entry = if copy == LEFT { first + place } else { self.mirrors[first + place] as usize };
                let amount = if copy == LEFT { excess } else { excess.min(self.flows[entry]) };
                self.flows[entry] += if copy == LEFT { amount } else { -amount };
                if other.excess <= 0 && other.excess + amount > 0 {
                    self.active.push_back((u, 1 - copy as u8));
                }
                (other.excess, excess) = (other.excess + amount, excess - amount);
                if excess == 0 {
                    break;
                }
            }
            place += 1;
        }
        let mut read = 2 + place - current as usize;
        if excess > 0 {
            let is_open =
                |&place: &usize| copy == LEFT || self.flows[self.mirrors[first + place] as usize] > 0;
            let arcs = (0..row.len()).filter(is_open);
            let lowest = arcs.map(|place| (self.nodes[row[place] as usize][1 - copy].label, place)).min();
            (label, place) = match lowest.filter(|&(lowest, _)| (lowest as usize) < 2 * self.nodes.len()) {
                Some((lowest, place)) => (lowest + 1, place),
                None => (CUT_OFF, 0),
            };
            read += row.len();
            if label != CUT_OFF {
                self.active.push_front((v as u32, copy as u8));
            }
        }
        self.nodes[v][copy] = Node { excess, label, current: place as u32 };
        meter::count(read);
        read
    }

    /// Any flow gives a bound: what has met the demand can be traced back to the supply.
    fn prove(&self) {
        let weights = self.problem.full_weights();
        let is_right = |v: usize| self.sides.as_ref().is_none_or(|sides| !sides[v]);
        let demand: i128 = (0..weights.len()).filter(|&v| is_right(v)).map(|v| weights[v]).sum();
        let flow = demand + self.nodes.as_flattened().iter().map(|node| node.excess.min(0)).sum::<i128>();
        self.problem.prove_full(
            weights.iter().sum::<i128>() - if self.sides.is_some() { flow } else { (flow + 1) / 2 },
        );
    }

    /// Reads the minimum cut off fresh labels.
    fn finish(&self) -> Turn {
        let halves = |v: usize| {
            let [left, right] =
                [self.nodes[v][LEFT].label == CUT_OFF, self.nodes[v][RIGHT].label != CUT_OFF].map(u8::from);
            self.sides.as_ref().map_or(left + right, |sides| 2 * if sides[v] { left } else { right })
        };
        let taken: Vec<usize> = (0..self.nodes.len()).filter(|&v| halves(v) == 2).collect();
        self.problem.offer(&taken);
        let fixed = (0..self.nodes.len()).filter(|&v| halves(v) != 1).count();
        if WORTHWHILE * fixed >= self.nodes.len() { Turn::Takes(taken) } else { Turn::Done }
    }
}

impl Engine for FlowRelaxation {
    fn turn(&mut self, budget: &mut Budget) -> Turn {
        let mut turn = Turn::GoesOn;
        while turn == Turn::GoesOn && !budget.is_spent() {
            if let Some((v, copy)) = self.active.pop_front().filter(|_| self.credit > 0.0) {
                let read = self.discharge(v as usize, copy.into());
                self.credit -= read as f64;
                budget.charge(read);
                continue;
            }
            // Relabelling takes one pass, and can't pause.
            let mut own = self.problem.control().budget();
            self.relabellings += 1;
            if self.relabellings >= self.turned_at + TURN_PERIOD.0 + self.turned_at / TURN_PERIOD.1 {
                self.turn_round();
                self.turned_at = self.relabellings;
            }
            if !self.relabel(&mut own) {
                break;
            }
            budget.pay_for(own.spent());
            if self.active.is_empty() {
                turn = self.finish();
            }
        }
        self.prove();
        turn
    }

    /// Proving reads every vertex.
    fn least_turn(&self) -> u64 {
        10 * self.nodes.len() as u64
    }

    fn promise(&self) -> f64 {
        if self.sides.is_some() { FOUND } else { 1.0 }
    }

    /// It takes a few dozen passes, and no other engine would be quicker.
    fn forecast(&mut self, _: &mut Budget) -> Option<f64> {
        self.sides.as_ref().map(|_| 0.0)
    }
}
