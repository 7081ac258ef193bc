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
/// It may grow to so many times the vertices and the size of the graph. Most of that is rows that are gone.
const ROOM: (usize, usize) = (2, 4);
/// And by so many entries more, which take a megabyte and let a small graph be reduced to the end.
const SPARE: usize = 1 << 18;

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

/// Of the living vertices.
#[derive(Clone, Copy)]
pub struct Totals {
    pub vertices: usize,
    /// Twice the edges.
    pub degrees: usize,
    pub weight: i128,
}

/// What a change has overwritten.
enum Change {
    Vertex { v: u32, row: Row, degree: u32, weight: i128, is_alive: bool },
    Appended([u32; 2]),
}

/// The changes since a point that the graph can go back to.
struct Trial {
    changes: Vec<Change>,
    /// The numbers of rows and of entries, and the totals, at that point. No entry before it is overwritten.
    rows: usize,
    entries: usize,
    totals: Totals,
}

pub struct Shrinking {
    pub totals: Totals,
    trial: Option<Trial>,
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
        let mut graph = Self {
            totals: Totals { vertices: n, degrees: 2 * lists.edge_count(), weight: weights.iter().sum() },
            trial: None,
            weights: weights_left,
            alive,
            degrees,
            rows,
            entries,
            appended,
            queue,
            queued,
        };
        (0..n).filter(|&v| weights[v] <= 0).for_each(|v| graph.remove(v as u32));
        graph
    }

    /// From now on, changes can be taken back.
    pub fn begin_trial(&mut self) {
        let (rows, entries) = (self.rows.len(), self.entries.len());
        self.trial = Some(Trial { changes: Vec::new(), rows, entries, totals: self.totals });
    }

    /// Takes the trial's changes back, unless they are `kept`.
    pub fn end_trial(&mut self, kept: bool) {
        let Some(Trial { changes, rows, entries, totals }) = self.trial.take().filter(|_| !kept) else {
            return;
        };
        while self.next_changed().is_some() {}
        for change in changes.into_iter().rev() {
            match change {
                Change::Appended(pair) => _ = self.appended.remove(&pair),
                Change::Vertex { v, row, degree, weight, is_alive } => {
                    let v = v as usize;
                    (self.rows[v], self.degrees[v], self.weights[v]) = (row, degree, weight);
                    is_alive.then(|| bits::insert(&mut self.alive, v));
                }
            }
        }
        (rows..self.rows.len()).for_each(|v| bits::remove(&mut self.alive, v));
        self.rows.truncate(rows);
        self.degrees.truncate(rows);
        self.weights.truncate(rows);
        self.entries.truncate(entries);
        self.totals = totals;
    }

    /// Before `v` changes.
    #[inline(always)]
    fn save(&mut self, v: u32) {
        if let Some(trial) = &mut self.trial {
            let (index, is_alive) = (v as usize, bits::contains(&self.alive, v as usize));
            let (row, degree, weight) = (self.rows[index], self.degrees[index], self.weights[index]);
            trial.changes.push(Change::Vertex { v, row, degree, weight, is_alive });
        }
    }

    /// Before the entries of `v` change: moves them to the end, if a trial may need them as they are.
    fn save_row(&mut self, v: u32) {
        self.save(v);
        let Row { start, len, .. } = self.rows[v as usize];
        if self.trial.as_ref().is_some_and(|trial| start < trial.entries) {
            self.move_row(v, len + 1);
        }
    }

    fn move_row(&mut self, v: u32, capacity: u32) {
        let (row, start) = (&mut self.rows[v as usize], self.entries.len());
        reserve(&mut self.entries, capacity as usize);
        self.entries.extend_from_within(row.start..row.start + row.len as usize);
        self.entries.resize(start + capacity as usize, 0);
        (row.start, row.capacity) = (start, capacity);
        meter::count(row.len as usize);
    }

    /// The number of vertices that it has had.
    pub fn len(&self) -> usize {
        self.rows.len()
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

    pub fn is_alive(&self, v: u32) -> bool {
        bits::contains(&self.alive, v as usize)
    }

    pub fn weight(&self, v: u32) -> i128 {
        self.weights[v as usize]
    }

    pub fn degree(&self, v: u32) -> usize {
        self.degrees[v as usize] as usize
    }

    /// Whether the vertices and edges that were added have used up the room that was set aside for the graph.
    pub fn is_full(&self, lists: &Lists) -> bool {
        self.entries.len() > ROOM.1 * lists.size() as usize + SPARE
            || self.rows.len() > ROOM.0 * lists.len() + SPARE / 16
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
        if self.rows[v as usize].len != self.degrees[v as usize] || self.rows[v as usize].appended > 0 {
            self.save_row(v);
        }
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
            self.save(u);
            self.degrees[u as usize] -= 1;
            self.wake(u);
        }
        self.save(v);
        self.totals.vertices -= 1;
        self.totals.degrees -= 2 * self.degree(v);
        self.totals.weight -= self.weight(v);
        bits::remove(&mut self.alive, v as usize);
    }

    /// Adds `change` to the weight of `v`, and removes it if nothing is left.
    pub fn reweigh(&mut self, v: u32, change: i128) {
        self.save(v);
        self.weights[v as usize] += change;
        self.totals.weight += change;
        if self.weight(v) <= 0 {
            return self.remove(v);
        }
        self.wake(v);
        if self.degree(v) <= WAKING_DEGREE {
            (0..self.neighbors(v).len()).for_each(|index| self.wake(self.row(v)[index]));
        }
    }

    /// A new vertex, with the living and increasing `neighbors`.
    pub fn add_vertex(&mut self, weight: i128, neighbors: &[u32]) -> u32 {
        let (v, len) = (self.rows.len() as u32, neighbors.len() as u32);
        reserve(&mut self.entries, neighbors.len());
        push(&mut self.rows, Row { start: self.entries.len(), len, capacity: len, appended: 0 });
        self.entries.extend_from_slice(neighbors);
        push(&mut self.weights, weight);
        push(&mut self.degrees, len);
        self.totals.vertices += 1;
        self.totals.degrees += neighbors.len();
        self.totals.weight += weight;
        [&mut self.alive, &mut self.queued].into_iter().for_each(|set| set.grow(v as usize + 1));
        bits::insert(&mut self.alive, v as usize);
        self.wake(v);
        neighbors.iter().for_each(|&u| self.insert(u, v));
        v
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
        let Row { len, capacity, .. } = self.rows[v as usize];
        // The places of removed vertices come before a longer row.
        if len == capacity && len <= SORTED_LENGTH {
            self.neighbors(v);
        }
        self.save_row(v);
        let Row { len, appended, .. } = self.rows[v as usize];
        let mut place = len as usize;
        if len > SORTED_LENGTH || appended > 0 {
            self.rows[v as usize].appended += 1;
            self.appended.insert([v, neighbor]);
            self.trial.iter_mut().for_each(|trial| trial.changes.push(Change::Appended([v, neighbor])));
        } else {
            place = self.row(v).partition_point(|&u| u < neighbor);
        }
        meter::count(1 + len as usize - place);
        if len == self.rows[v as usize].capacity {
            self.move_row(v, len.saturating_mul(2).max(4));
        }
        let row = &mut self.rows[v as usize];
        self.entries.copy_within(row.start + place..row.start + row.len as usize, row.start + place + 1);
        self.entries[row.start + place] = neighbor;
        row.len += 1;
        self.degrees[v as usize] += 1;
        self.totals.degrees += 1;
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

/// Doubling would claim far more address space than the rules ever use.
fn reserve<T>(items: &mut Vec<T>, more: usize) {
    if items.capacity() - items.len() < more {
        items.reserve_exact(more + items.len() / 8);
    }
}

fn push<T>(items: &mut Vec<T>, item: T) {
    reserve(items, 1);
    items.push(item);
}
