//! The first rows: cliques that hold every conflict, each grown from one that none holds yet.

use crate::bounds::partition::Grower;
use crate::graph::{Lists, Subproblem};
use crate::kernels::{BitSet, bits};
use crate::run::{Budget, Rows};

pub struct Pooler {
    pub rows: Rows,
    grower: Grower,
    /// The conflicts of the vertices below this one are held.
    done: usize,
    /// The list entries that a clique holds.
    held: BitSet,
    /// The size of the largest clique that each vertex is in.
    sizes: Vec<u32>,
}

impl Pooler {
    pub fn new(lists: &Lists) -> Self {
        let (grower, held) = (Grower::new(lists.len()), BitSet::empty(lists.size() as usize));
        Self { rows: Rows::default(), grower, done: 0, held, sizes: vec![0; lists.len()] }
    }

    /// Returns whether every conflict is held.
    pub fn run(&mut self, lists: &Lists, budget: &mut Budget) -> bool {
        while self.done < lists.len() && budget.charge(1 + lists.degree(self.done) / 8) {
            let v = self.done;
            for (entry, u) in lists.entries(v).zip(lists.neighbors(v)).filter(|&(_, u)| u > v) {
                if !bits::contains(&self.held, entry) {
                    self.add(lists, if lists.degree(v) <= lists.degree(u) { [v, u] } else { [u, v] }, budget);
                    if !budget.charge(1) {
                        return false;
                    }
                }
            }
            self.done += 1;
        }
        self.done == lists.len()
    }

    fn add(&mut self, lists: &Lists, [first, second]: [usize; 2], budget: &mut Budget) {
        let mut clique =
            self.grower.grow(lists, (first as u32, Some(second as u32)), |_| true, budget).to_vec();
        clique.sort_unstable();
        for (index, &u) in clique.iter().enumerate() {
            self.sizes[u as usize] = self.sizes[u as usize].max(clique.len() as u32);
            let entries = clique[index + 1..].iter().filter_map(|&v| lists.entry(u as usize, v));
            entries.for_each(|entry| bits::insert(&mut self.held, entry));
        }
        budget.add(clique.len().pow(2) / 2);
        self.rows.push(&clique, 1, 0.0);
    }

    /// A guess at a value that the program reaches at least: every vertex at one over the size of its largest clique.
    pub fn least_value(&self, problem: &Subproblem<Lists>) -> f64 {
        let seen = self.sizes.iter().zip(&*problem.weights).filter(|(size, _)| **size > 0);
        let (value, weight) = seen.fold((0.0, 0.0), |(value, total), (&size, &weight)| {
            (value + weight as f64 / f64::from(size), total + weight as f64)
        });
        value / f64::max(weight, 1.0) * problem.weights.iter().sum::<i64>() as f64
    }
}
