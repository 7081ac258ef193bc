//! Local search over a partition into conflict cliques: Rosin's ULSA.
//!
//! It keeps one vertex of each class, and lowers the number of conflicts among them. With none left, the solution
//! has as many vertices as the partition has classes. A step takes a random conflict, and looks at the other vertices
//! of the class that changed longer ago. If all are worse, it looks at the second class too, unless that has just
//! changed. It makes the best change, even if that is worse.

mod classes;
mod steps;

use std::sync::Arc;

use classes::{Classes, MAX_CLASS};
use steps::Search;

use crate::bounds::partition::has_large_classes;
use crate::graph::{Lists, Subproblem};
use crate::run::{Budget, Engine, LONG_SHOT, Needs, Turn};

/// The partition may be tight if the best solution has a vertex for this part of its classes.
const TIGHT: f64 = 0.8;
/// Where every class can be met, the search soon meets this part of them.
const NEAR: f64 = 0.9;
/// Its promise on large classes, and on small ones.
const PROMISES: (f64, f64) = (8.0, 0.25);

pub struct TransversalSearch {
    problem: Subproblem<Lists>,
    searches: Vec<Search>,
}

impl TransversalSearch {
    /// On lists of this size, if their `partition` may be tight beside a best solution of so many `vertices`.
    pub fn needs(size: u64, partition: &[Vec<u32>], vertices: usize, threads: usize) -> Option<Needs> {
        let largest = partition.iter().map(Vec::len).max()?.min(MAX_CLASS) as u64;
        let needs = Needs { work: 2 * size, bytes: size * (8 + 8 * largest + 16 * threads as u64) };
        (vertices as f64 >= TIGHT * partition.len() as f64).then_some(needs)
    }

    pub fn new(problem: Subproblem<Lists>, partition: &[Vec<u32>]) -> Self {
        let mut members = partition.to_vec();
        for class in &mut members {
            class.sort_by_key(|&v| -problem.weights[v as usize]);
            class.truncate(MAX_CLASS);
        }
        let classes = Arc::new(Classes::new(&problem.adjacency, members));
        Self { searches: vec![Search::new(classes, problem.control().random(0))], problem }
    }
}

impl Engine for TransversalSearch {
    fn turn(&mut self, budget: &mut Budget) -> Turn {
        let threads = budget.control().threads;
        for index in self.searches.len()..threads {
            let random = self.problem.control().random(index as u64);
            self.searches.push(Search::new(self.searches[0].classes.clone(), random));
        }
        budget.work_apart(u64::MAX, &mut self.searches[..threads], |_, search, budget| search.run(budget));
        self.searches.iter().for_each(|search| self.problem.offer(&search.record.solution));
        Turn::goes_on_if(self.searches.iter().all(|search| search.record.conflicts > 0))
    }

    /// It is promising while a solution with a vertex of every class may exist, and it comes as near as any.
    fn promise(&self) -> f64 {
        let (classes, own) = (
            &self.searches[0].classes.members,
            self.searches.iter().map(|search| search.record.solution.len()).max(),
        );
        let lightest =
            classes.iter().filter_map(|class| class.last()).map(|&v| self.problem.weights[v as usize]).sum();
        self.problem.refresh();
        let is_refuted = self.problem.incumbent.best().bound < Some(self.problem.lift_bound(lightest));
        let is_near = own.is_some_and(|own| own as f64 >= NEAR * classes.len() as f64);
        match has_large_classes(classes) {
            _ if !is_near || is_refuted => LONG_SHOT,
            true => PROMISES.0,
            // With small classes and unequal weights, meeting every class may not even beat the incumbent.
            false if lightest <= self.problem.threshold() => LONG_SHOT,
            false => PROMISES.1,
        }
    }
}
