//! Dynamic programming on a narrow graph: Dechter's bucket elimination, over the independent subsets of each bag.
//!
//! It first looks for an order whose tables fit in the memory and the work that it may take.

mod order;
mod plan;
mod subsets;
mod tables;

use order::Elimination;
use plan::{Bucket, Plan};
use tables::Tables;

use crate::graph::{Lists, Subproblem};
use crate::run::{Budget, Engine, FOUND, Needs, Reservation, Turn};

/// A table this large takes 4 GiB. Beyond it, the other provers are the better bet.
const MAX_ENTRIES: usize = 1 << 28;
/// Other ties can give a far cheaper order, so more are tried for up to one part in this many of the best plan's work.
const PLANNING_PARTS: u64 = 4;
/// How far the orders stray from minimum fill, in turn. Each is the best on some graphs.
const BLURS: [f64; 4] = [0.0, 0.3, 0.15, 0.6];
/// The orders that are tried without finding any that fits.
const MAX_FAILURES: u64 = 48;
/// An order that fails with more vertices left than this is no near miss, and no other is tried.
const NEAR_MISS: usize = 64;
/// A graph whose mean degree is higher has no narrow order.
const NARROW_DEGREE: u64 = 32;

pub struct DynamicProgram {
    problem: Subproblem<Lists>,
    weights: Vec<i128>,
    /// The most work that a plan may take.
    most_work: u64,
    /// The order in the making, and its buckets so far.
    attempt: Option<(Elimination, Vec<Bucket>)>,
    attempts: u64,
    planning_work: u64,
    best: Option<Plan>,
    tables: Option<(Tables, Reservation)>,
    /// The work of filling the tables that is still to come.
    work_left: u64,
}

impl DynamicProgram {
    /// What planning takes on lists of this size, with room for the fill, if they may be narrow.
    pub fn needs(n: usize, size: u64) -> Option<Needs> {
        (size <= (NARROW_DEGREE + 1) * n as u64).then(|| Needs::on_lists(size, 300 * n as u64 + 40 * size))
    }

    pub fn new(problem: Subproblem<Lists>, most_work: u64) -> Self {
        let (attempt, attempts, planning_work, best, tables) = Default::default();
        Self {
            weights: problem.full_weights(),
            problem,
            most_work,
            attempt,
            attempts,
            planning_work,
            best,
            tables,
            work_left: 0,
        }
    }

    /// Works on one order. Once that has ended, returns the number of vertices that it couldn't eliminate.
    fn plan(&mut self, budget: &mut Budget) -> Option<usize> {
        let (lists, control) = (&*self.problem.adjacency, self.problem.control());
        let (order, buckets) = self.attempt.get_or_insert_with(|| {
            budget.add(lists.size() as usize);
            (
                Elimination::new(
                    lists,
                    BLURS[self.attempts as usize % BLURS.len()],
                    control.random(self.attempts),
                ),
                Vec::new(),
            )
        });
        order.prepare(budget).then_some(())?;
        let most = MAX_ENTRIES.min(self.best.as_ref().map_or(self.most_work, |best| best.work) as usize);
        while let Some(bucket) = order.next(budget).and_then(|(v, scope)| Bucket::new(lists, v, scope, most))
        {
            buckets.push(bucket);
            budget.charge(20).then_some(())?;
        }
        let (_, buckets) = self.attempt.take()?;
        let left = lists.len() - buckets.len();
        let is_better =
            |plan: &Plan| plan.work <= self.best.as_ref().map_or(self.most_work, |best| best.work);
        let fits = |plan: &Plan| control.memory.allows(plan.bytes);
        self.best =
            (left == 0).then(|| Plan::new(buckets)).filter(is_better).filter(fits).or(self.best.take());
        self.attempts += 1;
        Some(left)
    }
}

impl Engine for DynamicProgram {
    fn turn(&mut self, budget: &mut Budget) -> Turn {
        while self.tables.is_none() {
            let before = budget.spent();
            let ended = self.plan(budget);
            self.planning_work += budget.spent() - before;
            let Some(left) = ended else { return Turn::GoesOn };
            if self.best.is_none() && (left > NEAR_MISS || self.attempts >= MAX_FAILURES) {
                return Turn::Done;
            }
            // While others hold the memory, it goes on looking for a smaller plan.
            let ripe = self.best.as_ref().filter(|best| PLANNING_PARTS * self.planning_work >= best.work);
            match ripe.map(|best| self.problem.control().memory.reserve(best.bytes, "tables")) {
                Some(Ok(memory)) => {
                    self.work_left = self.best.as_ref().map_or(0, |best| best.work);
                    self.tables = self.best.take().map(|best| (Tables::new(best), memory));
                }
                Some(Err(_)) if self.planning_work >= self.most_work => return Turn::Done,
                _ => (),
            }
        }
        let Some((tables, _)) = &mut self.tables else { return Turn::Done };
        if !tables.fill(&self.problem.adjacency, &self.weights, budget) {
            self.work_left = self.work_left.saturating_sub(budget.spent());
            return Turn::GoesOn;
        }
        let (set, optimum) = tables.solution();
        self.problem.offer(&set);
        self.problem.prove_full(optimum);
        Turn::Done
    }

    fn forecast(&mut self, _: &mut Budget) -> Option<f64> {
        let work = self.tables.as_ref().map(|_| self.work_left).or(self.best.as_ref().map(|best| best.work));
        work.map(|work| work as f64)
    }

    fn promise(&self) -> f64 {
        if self.best.is_some() || self.tables.is_some() { FOUND } else { 1.0 }
    }
}
