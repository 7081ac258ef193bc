//! A weighted graph that loses vertices and gains edges, and remembers where it changed.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use crate::graph::{Lists, UnionFind};
use crate::kernels::prefetch::{AHEAD, ends, fetch};
use crate::kernels::{BitSet, bits};
use crate::run::{Budget, meter};

/// A change of weight wakes the neighbours only up to this degree, or a hub would cost its degree squared.
const WAKING_DEGREE: usize = 64;
/// A longer row gets new entries at its end, or a hub would cost its degree for each.
const SORTED_LENGTH: u32 = 256;

/// A connected part of a kernel.
pub struct Component {
    /// The graph's index of each vertex.
    pub origin: Vec<u32>,
    pub conflicts: Arc<Lists>,
    pub weights: Arc<Vec<i128>>,
}

impl Component {
    /// Adds some of its `vertices` to a `set` of the graph's.
    pub fn insert(&self, vertices: &[usize], set: &mut BitSet) {
        vertices.iter().for_each(|&v| bits::insert(set, self.origin[v] as usize));
    }
}

/// A run of entries. Until it is next read whole, removed vertices stay in it, and new ones may be out of order.
#[derive(Clone, Copy)]
struct Row {
    start: usize,
    len: u32,
    capacity: u32,
    /// So many entries at its end are not in order.
    appended: u32,
}

pub struct Shrinking {
    pub weights: Vec<i128>,
    alive: BitSet,
    degrees: Vec<u32>,
    rows: Vec<Row>,
    entries: Vec<u32>,
    /// The entries that were added out of order, each after its row's vertex.
    appended: HashSet<[u32; 2]>,
    queue: VecDeque<u32>,
    queued: BitSet,
}

impl Shrinking {
    /// The subgraph on the vertices of positive weight, all of them queued.
    pub fn new(lists: &Lists, weights: &[i128]) -> Self {
        let n = lists.len();
        let mut entries = Vec::with_capacity(2 * lists.edge_count());
        let copy = |v| {
            let (start, len) = (entries.len(), lists.degree(v) as u32);
            entries.extend_from_slice(lists.row(v));
            Row { start, len, capacity: len, appended: 0 }
        };
        let rows: Vec<Row> = (0..n).map(copy).collect();
        let degrees = rows.iter().map(|row| row.len).collect();
        let (alive, queued, queue) = (BitSet::full(n), BitSet::full(n), (0..n as u32).collect());
        let (weights_left, appended) = (weights.to_vec(), HashSet::new());
        let mut graph =
            Self { weights: weights_left, alive, degrees, rows, entries, appended, queue, queued };
        (0..n).filter(|&v| weights[v] <= 0).for_each(|v| graph.remove(v as u32));
        graph
    }

    /// A living vertex around which something changed since it was last returned.
    pub fn next_changed(&mut self) -> Option<u32> {
        while let Some(v) = self.queue.pop_front() {
            bits::remove(&mut self.queued, v as usize);
            if self.is_alive(v) {
                return Some(v);
            }
        }
        None
    }

    /// Brings the surroundings of the next few changed vertices into the cache. `near` is scratch space.
    pub fn look_ahead(&self, near: &mut Vec<u32>) {
        near.clear();
        near.extend(self.queue.iter().take(AHEAD));
        self.fetch(near);
        for &v in self.queue.iter().take(AHEAD) {
            near.extend(self.row(v).iter().take(AHEAD));
        }
        self.fetch(near);
    }

    fn fetch(&self, vertices: &[u32]) {
        fetch(
            vertices
                .iter()
                .map(|&v| self.rows[v as usize].len | self.degree(v) as u32 | self.weight(v) as u32),
        );
        fetch(vertices.iter().map(|&v| ends(self.row(v))));
    }

    fn wake(&mut self, v: u32) {
        if !bits::contains(&self.queued, v as usize) {
            bits::insert(&mut self.queued, v as usize);
            self.queue.push_back(v);
        }
    }

    fn is_alive(&self, v: u32) -> bool {
        bits::contains(&self.alive, v as usize)
    }

    pub fn weight(&self, v: u32) -> i128 {
        self.weights[v as usize]
    }

    pub fn degree(&self, v: u32) -> usize {
        self.degrees[v as usize] as usize
    }

    /// Whether the edges that were added have used up the room that was set aside for the graph.
    pub fn is_full(&self, lists: &Lists) -> bool {
        self.entries.len() > 2 * (lists.len() + 2 * lists.edge_count())
    }

    fn row(&self, v: u32) -> &[u32] {
        let Row { start, len, .. } = self.rows[v as usize];
        &self.entries[start..][..len as usize]
    }

    /// Whether two living vertices are adjacent. It reads the row of the first.
    pub fn has_edge(&self, u: u32, v: u32) -> bool {
        let (row, appended) = (self.row(u), self.rows[u as usize].appended as usize);
        meter::count(1);
        row[..row.len() - appended].binary_search(&v).is_ok()
            || appended > 0 && self.appended.contains(&[u, v])
    }

    /// The living neighbours, increasing.
    pub fn neighbors(&mut self, v: u32) -> &[u32] {
        let Row { start, len, .. } = self.rows[v as usize];
        meter::count(len as usize);
        if std::mem::take(&mut self.rows[v as usize].appended) > 0 {
            self.entries[start..][..len as usize].sort();
        }
        if len != self.degrees[v as usize] {
            let mut end = start;
            for index in start..start + len as usize {
                self.entries[end] = self.entries[index];
                end += usize::from(self.is_alive(self.entries[index]));
            }
            self.rows[v as usize].len = (end - start) as u32;
        }
        self.row(v)
    }

    pub fn remove(&mut self, v: u32) {
        for index in 0..self.neighbors(v).len() {
            let u = self.row(v)[index];
            self.degrees[u as usize] -= 1;
            self.wake(u);
        }
        bits::remove(&mut self.alive, v as usize);
    }

    /// Adds `change` to the weight of `v`, and removes it if nothing is left.
    pub fn reweigh(&mut self, v: u32, change: i128) {
        self.weights[v as usize] += change;
        if self.weight(v) <= 0 {
            return self.remove(v);
        }
        self.wake(v);
        if self.degree(v) <= WAKING_DEGREE {
            (0..self.neighbors(v).len()).for_each(|index| self.wake(self.row(v)[index]));
        }
    }

    /// Makes every neighbour of `source` one of `target` too. The two are not adjacent.
    pub fn inherit(&mut self, target: u32, source: u32) {
        for index in 0..self.neighbors(source).len() {
            let u = self.row(source)[index];
            if !self.has_edge(u, target) {
                self.insert(u, target);
                self.insert(target, u);
            }
        }
    }

    fn insert(&mut self, v: u32, neighbor: u32) {
        let Row { len, appended, .. } = self.rows[v as usize];
        let mut place = len as usize;
        if len > SORTED_LENGTH || appended > 0 {
            self.rows[v as usize].appended += 1;
            self.appended.insert([v, neighbor]);
        } else {
            place = self.row(v).partition_point(|&u| u < neighbor);
        }
        meter::count(1 + len as usize - place);
        let row = &mut self.rows[v as usize];
        if row.len == row.capacity {
            let start = self.entries.len();
            row.capacity = row.capacity.saturating_mul(2).max(4);
            if self.entries.capacity() - start < row.capacity as usize {
                // Doubling would claim far more address space than the rules ever use.
                self.entries.reserve_exact(row.capacity as usize + start / 8);
            }
            self.entries.extend_from_within(row.start..row.start + row.len as usize);
            self.entries.resize(start + row.capacity as usize, 0);
            row.start = start;
        }
        self.entries.copy_within(row.start + place..row.start + row.len as usize, row.start + place + 1);
        self.entries[row.start + place] = neighbor;
        row.len += 1;
        self.degrees[v as usize] += 1;
        self.wake(v);
    }

    /// What is left, unless the run is stopped first.
    pub fn components(mut self, budget: &mut Budget) -> Option<Vec<Component>> {
        let living: Vec<u32> = bits::ones(&self.alive).map(|v| v as u32).collect();
        let mut sets = UnionFind::new(self.rows.len());
        for &v in &living {
            sets.join(v, self.neighbors(v).iter().copied().take_while(|&u| u < v));
            budget.charge(1 + self.degree(v)).then_some(())?;
        }
        let (mut group_of, mut place) = (vec![0; self.rows.len()], vec![0; self.rows.len()]);
        let mut groups: Vec<Vec<u32>> = Vec::new();
        for &v in &living {
            let root = sets.find(v);
            if root == v {
                group_of[v as usize] = groups.len() as u32;
                groups.push(Vec::new());
            }
            let group = &mut groups[group_of[root as usize] as usize];
            place[v as usize] = group.len() as u32;
            group.push(v);
        }
        let component = |origin: Vec<u32>| {
            let running = origin.iter().take_while(|&&v| budget.charge(1 + self.degree(v)));
            let rows = running.map(|&v| self.row(v).iter().map(|&u| place[u as usize] as usize));
            let conflicts = Arc::new(Lists::from_rows(rows));
            let weights = Arc::new(origin.iter().map(|&v| self.weight(v)).collect());
            (conflicts.len() == origin.len()).then_some(Component { origin, conflicts, weights })
        };
        groups.into_iter().map(component).collect()
    }
}
