//! The way between the independent sets of the kernel and those of the graph.

use crate::kernels::{BitSet, bits};

/// How one rule's vertices are decided, once those that outlived it are.
enum Step {
    /// `vertex` enters unless one of its `blockers`, which end the list at this point, is in.
    Unless { vertex: u32, blockers: u32 },
    /// `follower` enters if `leader` is in.
    Follow { leader: u32, follower: u32 },
}

#[derive(Default)]
pub struct Trail {
    /// What lifting adds to the weight of a set, at least. For a heaviest set it adds exactly this.
    pub offset: i128,
    steps: Vec<Step>,
    blockers: Vec<u32>,
    /// One more than the last leader, which may be a vertex that a rule has added.
    end: usize,
}

impl Trail {
    /// Notes that `vertex` enters unless one of `blockers` is in, and that `weight` is gained either way.
    pub(super) fn take_unless(&mut self, vertex: u32, blockers: &[u32], weight: i128) {
        self.offset += weight;
        self.blockers.extend_from_slice(blockers);
        self.steps.push(Step::Unless { vertex, blockers: blockers.len() as u32 });
    }

    pub(super) fn follow(&mut self, leader: u32, follower: u32) {
        self.steps.push(Step::Follow { leader, follower });
        self.end = self.end.max(leader as usize + 1);
    }

    /// Its present end, to [go back](Self::go_back) to.
    pub(super) fn mark(&self) -> (i128, usize, usize) {
        (self.offset, self.steps.len(), self.blockers.len())
    }

    pub(super) fn go_back(&mut self, (offset, steps, blockers): (i128, usize, usize)) {
        self.offset = offset;
        self.steps.truncate(steps);
        self.blockers.truncate(blockers);
    }

    /// The number of vertices that a graph of `n` has had, with those that were added.
    pub fn vertices(&self, n: usize) -> usize {
        n.max(self.end)
    }

    /// What the kernel's vertices keep of an independent set of the graph. It is independent there too.
    pub fn project(&self, mut set: BitSet) -> BitSet {
        for step in &self.steps {
            // A leader stands for its follower as well, and has taken on its conflicts.
            if let Step::Follow { leader, follower } = *step
                && !bits::contains(&set, follower as usize)
            {
                bits::remove(&mut set, leader as usize);
            }
        }
        set
    }

    /// Turns an independent set of the kernel into one of the graph, which has `n` vertices.
    pub fn lift(&self, mut set: BitSet, n: usize) -> Vec<usize> {
        let mut earlier = &self.blockers[..];
        for step in self.steps.iter().rev() {
            let has = |v: u32| bits::contains(&set, v as usize);
            let (vertex, enters) = match *step {
                Step::Follow { leader, follower } => (follower, has(leader)),
                Step::Unless { vertex, blockers } => {
                    let own;
                    (earlier, own) = earlier.split_at(earlier.len() - blockers as usize);
                    (vertex, !own.iter().any(|&blocker| has(blocker)))
                }
            };
            if enters {
                bits::insert(&mut set, vertex as usize);
            }
        }
        bits::ones(&set).take_while(|&v| v < n).collect()
    }
}
