//! The root of the tree: solve the program, and add ever dearer cuts while they pay.

use crate::bounds::packing::{Relaxation, Separator};
use crate::graph::Lists;
use crate::run::Budget;

/// The steps between two restarts of the descent, and the vertices that the search for a cycle may visit: first
/// cliques alone, then short cycles, and last the long ones that close the gap on graphical models.
const LEVELS: [(usize, usize); 3] = [(50, 0), (100, 200), (200, 5000)];
/// The restarts after each round of cuts. The first round has twice as many.
const RESTARTS: usize = 3;
/// A round has paid if it has closed this part of the gap.
const GAIN: f64 = 0.03;

pub struct Root {
    pub program: Relaxation,
    /// The best fine bound so far.
    pub bound: i64,
    /// The bound after the last round.
    pub last: Option<i64>,
    /// Its place in [`LEVELS`], or their number once it is done.
    pub level: usize,
    /// The restarts that are left in this round.
    restarts: usize,
    separator: Option<Box<Separator>>,
    /// The rows after this many are cuts.
    pooled: usize,
}

impl Root {
    pub fn new(program: Relaxation) -> Self {
        let pooled = program.rows.len();
        Self {
            program,
            bound: i64::MAX,
            last: None,
            level: 0,
            restarts: 2 * RESTARTS,
            separator: None,
            pooled,
        }
    }

    pub fn is_done(&self) -> bool {
        self.level == LEVELS.len()
    }

    /// Cuts until `budget` is spent, or makes one descent and returns true. `best` is the fine weight to beat.
    pub fn step(&mut self, lists: &Lists, best: i64, budget: &mut Budget) -> bool {
        if let Some(separator) = &mut self.separator {
            if separator.run(lists, &mut self.program, budget) {
                (self.separator, self.restarts) = (None, RESTARTS);
            }
            return false;
        }
        // A descent takes a hundred passes or so, and can't pause.
        let mut own = budget.control().budget();
        self.program.descend(LEVELS[self.level].0, &mut own);
        self.bound = self.bound.min(self.program.bound(&mut own));
        budget.pay_for(own.spent());
        self.restarts -= 1;
        if self.restarts == 0 {
            self.end_round(lists, best, budget);
        }
        true
    }

    fn end_round(&mut self, lists: &Lists, best: i64, budget: &mut Budget) {
        let old = std::mem::take(&mut self.program.rows);
        for index in (0..old.len()).filter(|&index| index < self.pooled || old.shares[index] > 0.0) {
            self.program.rows.push(old.row(index), old.limits[index], old.shares[index]);
        }
        let pays = |last: i64| (last - self.bound) as f64 > GAIN * (last - best).max(0) as f64;
        self.level += usize::from(!self.last.replace(self.bound).is_none_or(pays));
        if let Some(&(_, visits)) = LEVELS.get(self.level) {
            budget.add(lists.size() as usize / 4 + self.program.rows.size() / 2);
            self.separator = Some(Box::new(Separator::new(lists, &self.program, visits)));
        }
    }
}
