//! An independent set that can be changed, improved and restored at the cost of what is touched.
//!
//! The improving moves are those of Nogueira, Pinheiro and Subramanian: a vertex enters in place of its
//! lighter neighbours, or a member leaves for several vertices that only it blocks.

use std::sync::Arc;

use rand::Rng;

use crate::graph::Lists;
use crate::kernels::prefetch::{AHEAD, ends, fetch};
use crate::run::{Random, meter};

/// The greedy choices of replacements that one member gets. More would make a hub cost its degree squared.
const SWAP_TRIES: usize = 4;

#[derive(Clone, Copy)]
struct Vertex {
    /// Its weight less that of the members beside it.
    gain: i64,
    /// The number of members beside it.
    blockers: u32,
    /// The XOR of those members, which names the member if there is just one.
    blocker: u32,
}

pub struct State {
    pub conflicts: Arc<Lists>,
    pub weights: Arc<[i64]>,
    pub member: Vec<bool>,
    pub weight: i64,
    /// The list entries visited since the caller last took the count.
    pub work: u64,
    /// The vertices that entered or left since the caller last cleared it.
    pub log: Vec<u32>,
    vertices: Vec<Vertex>,
    /// Vertices that were left without a blocker.
    freed: Vec<u32>,
    /// Blocked vertices whose gain became positive.
    gainers: Vec<u32>,
    /// Vertices that were left with a single blocker.
    loosened: Vec<u32>,
    /// Members that may be worth replacing.
    suspects: Vec<u32>,
    suspected: Vec<bool>,
    candidates: Vec<u32>,
    replacements: Vec<u32>,
    is_replacement: Vec<bool>,
}

impl State {
    /// The independent set `start`, with empty queues.
    pub fn new(conflicts: Arc<Lists>, weights: Arc<[i64]>, start: &[usize]) -> Self {
        let n = conflicts.len();
        let mut state = Self {
            member: vec![false; n],
            weight: 0,
            work: 0,
            log: Vec::new(),
            vertices: weights.iter().map(|&gain| Vertex { gain, blockers: 0, blocker: 0 }).collect(),
            conflicts,
            weights,
            freed: Vec::new(),
            gainers: Vec::new(),
            loosened: Vec::new(),
            suspects: Vec::new(),
            suspected: vec![false; n],
            candidates: Vec::new(),
            replacements: Vec::new(),
            is_replacement: vec![false; n],
        };
        start.iter().for_each(|&v| state.flip(v));
        state
    }

    /// Whether `v` would only take the place of one heavier member.
    #[inline(always)]
    pub fn is_losing_swap(&self, v: usize) -> bool {
        self.vertices[v].blockers == 1 && self.vertices[v].gain < 0
    }

    /// Whether the members beside `v` weigh more than twice as much as it does.
    #[inline(always)]
    pub fn is_outweighed(&self, v: usize) -> bool {
        self.vertices[v].gain < -self.weights[v]
    }

    /// Brings into the cache most of what forcing each of `vertices` will read.
    pub fn look_ahead(&mut self, vertices: &[u32]) {
        let (conflicts, evicted) = (&*self.conflicts, &mut self.candidates);
        let around = |v: &u32| conflicts.row(*v as usize).iter().take(AHEAD);
        let read = |u: &u32| self.vertices[*u as usize].blockers;
        evicted.clear();
        for v in vertices {
            fetch(around(v).map(read));
        }
        for v in vertices {
            match self.vertices[*v as usize] {
                Vertex { blockers: 1, blocker, .. } => evicted.push(blocker),
                _ => evicted.extend(around(v).filter(|&&u| self.member[u as usize])),
            }
        }
        fetch(
            evicted
                .iter()
                .map(|&u| conflicts.degree(u as usize) as u32 | self.weights[u as usize] as u32 | read(&u)),
        );
        fetch(evicted.iter().map(|&u| ends(conflicts.row(u as usize))));
        for u in evicted.iter() {
            fetch(around(u).map(read));
        }
    }

    /// Moves `v` in or out, without a trace in the log or the queues.
    #[inline(always)]
    fn flip(&mut self, v: usize) {
        let sign = if self.member[v] { -1 } else { 1 };
        let (row, weight) = (self.conflicts.row(v), sign * self.weights[v]);
        self.member[v] ^= true;
        self.weight += weight;
        self.work += row.len() as u64 + 1;
        for &u in row {
            let other = &mut self.vertices[u as usize];
            other.gain -= weight;
            other.blockers = other.blockers.wrapping_add_signed(sign as i32);
            other.blocker ^= v as u32;
        }
    }

    #[inline(always)]
    fn remove(&mut self, v: usize) {
        let (row, weight) = (self.conflicts.row(v), self.weights[v]);
        self.member[v] = false;
        self.weight -= weight;
        self.work += row.len() as u64 + 1;
        self.log.push(v as u32);
        for &u in row {
            let other = &mut self.vertices[u as usize];
            other.gain += weight;
            other.blockers -= 1;
            other.blocker ^= v as u32;
            if other.blockers == 0 {
                self.freed.push(u);
            } else if other.gain > 0 {
                self.gainers.push(u);
            } else if other.blockers == 1 {
                self.loosened.push(u);
            }
        }
    }

    /// Puts the outsider `v` in and its neighbours out.
    pub fn force(&mut self, v: usize) {
        // Entering first keeps the common neighbours of `v` and a leaver out of the queues.
        self.flip(v);
        self.log.push(v as u32);
        let mut next = 0;
        while self.vertices[v].blockers > 1 {
            let row = &self.conflicts.row_at(v).1[next..];
            let Some(place) = row.iter().position(|&u| self.member[u as usize]) else { break };
            meter::count(place + 1);
            next += place + 1;
            self.remove(row[place] as usize);
        }
        if self.vertices[v].blockers == 1 {
            self.remove(self.vertices[v].blocker as usize);
        }
    }

    /// Takes back every change in the log.
    pub fn undo(&mut self) {
        while let Some(v) = self.log.pop() {
            self.flip(v as usize);
        }
    }

    /// Makes improving moves around the latest changes until there are none. `kept` stays in the set.
    pub fn descend(&mut self, kept: usize, random: &mut Random) {
        loop {
            // Free vertices go first: a blocked one would evict members for a gain that costs nothing elsewhere.
            while let Some(v) = draw(&mut self.freed, random).or_else(|| draw(&mut self.gainers, random)) {
                let Vertex { gain, blockers, .. } = self.vertices[v];
                // On a long row, looking for an edge takes several misses of the cache.
                self.work += (self.conflicts.degree(v) as u64 / 64).min(16) * u64::from(gain > 0);
                if gain > 0 && !self.member[v] && (blockers == 0 || !self.conflicts.has_edge(v, kept)) {
                    self.force(v);
                } else if blockers == 1 {
                    self.loosened.push(v as u32);
                }
            }
            while let Some(v) = self.loosened.pop() {
                let Vertex { blockers, blocker, .. } = self.vertices[v as usize];
                if blockers == 1 && blocker as usize != kept && !self.suspected[blocker as usize] {
                    self.suspected[blocker as usize] = true;
                    self.suspects.push(blocker);
                }
            }
            let Some(suspect) = self.suspects.pop() else { return };
            self.suspected[suspect as usize] = false;
            if self.member[suspect as usize] {
                self.replace(suspect as usize, random);
            }
        }
    }

    /// Swaps the member `v` for a heavier independent set of vertices that only it blocks, if one is found.
    fn replace(&mut self, v: usize, random: &mut Random) {
        let (conflicts, weights) = (&*self.conflicts, &*self.weights);
        self.work += conflicts.degree(v) as u64;
        self.candidates.clear();
        self.candidates.extend(conflicts.row(v).iter().filter(|&&u| self.vertices[u as usize].blockers == 1));
        let weight_of = |set: &[u32]| set.iter().map(|&u| weights[u as usize]).sum::<i64>();
        let count = self.candidates.len();
        if count < 2 || weight_of(&self.candidates) <= weights[v] {
            return;
        }
        self.candidates.rotate_left(random.random_range(0..count));
        for first in 0..SWAP_TRIES.min(count - 1) {
            self.replacements.drain(..).for_each(|u| self.is_replacement[u as usize] = false);
            let mut total = 0;
            for &u in &self.candidates[first..] {
                // The shorter list is read, or a heavy hub would cost its degree squared.
                let (u, count) = (u as usize, self.replacements.len());
                self.work += count.min(conflicts.degree(u)) as u64;
                let is_free = match count <= conflicts.degree(u) {
                    true => self.replacements.iter().all(|&other| !conflicts.has_edge(other as usize, u)),
                    false => conflicts.neighbors(u).all(|other| !self.is_replacement[other]),
                };
                if is_free {
                    self.is_replacement[u] = true;
                    self.replacements.push(u as u32);
                    total += weights[u];
                }
                if total > weights[v] {
                    (0..self.replacements.len()).for_each(|i| self.force(self.replacements[i] as usize));
                    return;
                }
            }
        }
    }
}

/// Takes a random entry out of `queue`.
#[inline(always)]
fn draw(queue: &mut Vec<u32>, random: &mut Random) -> Option<usize> {
    let count = queue.len() as u64;
    (count > 0)
        .then(|| queue.swap_remove(((u64::from(random.random::<u32>()) * count) >> 32) as usize) as usize)
}
