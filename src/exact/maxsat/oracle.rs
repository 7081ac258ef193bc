//! The SAT solver CaDiCaL, by Biere and others, under a budget.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use cadical::{Callbacks, Solver};

use crate::run::Budget;

/// A variable from 1, negated if it is false.
pub type Literal = i32;

/// CaDiCaL doesn't tell its propagations, so work is estimated from what it does tell. These rates are fitted to
/// its times: the work of a clause that is added, and of the ten decisions between two of its questions.
const CLAUSE_WORK: usize = 25;
const DECISIONS_WORK: usize = 150;
/// The work of a conflict: this much, and so much for the square root of the number of variables.
const CONFLICT_WORK: (usize, f64) = (220, 45.0);
/// The bytes of a variable, and of a clause with its watches and the copy that garbage collection makes.
const BYTES: (u64, u64) = (400, 160);
/// It keeps fewer learnt clauses than this many times the square root of the number of conflicts.
const KEPT_CLAUSES: f64 = 200.0;

struct Meter {
    budget: Budget,
    conflict_work: usize,
    conflicts: u64,
    learnt_literals: u64,
    /// A panic of the caller's condition for stopping, which must not unwind through C++.
    panic: Option<Box<dyn Any + Send>>,
}

impl Callbacks for Meter {
    fn terminate(&mut self) -> bool {
        self.panic.is_some()
            || catch_unwind(AssertUnwindSafe(|| !self.budget.charge(DECISIONS_WORK))).unwrap_or_else(
                |panic| {
                    self.panic = Some(panic);
                    true
                },
            )
    }

    fn max_length(&self) -> i32 {
        i32::MAX
    }

    fn learn(&mut self, clause: &[Literal]) {
        (self.conflicts, self.learnt_literals) =
            (self.conflicts + 1, self.learnt_literals + clause.len() as u64);
        self.budget.add(self.conflict_work + clause.len());
    }
}

pub struct Oracle {
    solver: Solver<Meter>,
    variables: Literal,
    /// The clauses that were added, each ended by a 0, and their number.
    literals: Vec<Literal>,
    clauses: u64,
    /// The clauses whose work has been charged.
    charged: u64,
    conflicts: u64,
    learnt_literals: u64,
}

impl Oracle {
    /// The memory that a formula of this size takes.
    pub fn bytes(variables: u64, clauses: u64) -> u64 {
        BYTES.0 * variables + BYTES.1 * clauses
    }

    /// The work of loading so many clauses.
    pub fn work(clauses: u64) -> u64 {
        CLAUSE_WORK as u64 * clauses
    }

    /// The variables from 1 to `variables` are the caller's.
    pub fn new(variables: usize) -> Self {
        // A new solver has taken options from the variables `CADICAL_*`. Naming a configuration resets them.
        let (mut solver, variables) =
            (Solver::with_config("default").unwrap_or_default(), variables as Literal);
        solver.reserve(variables);
        Self {
            solver,
            variables,
            literals: Vec::new(),
            clauses: 0,
            charged: 0,
            conflicts: 0,
            learnt_literals: 0,
        }
    }

    /// A new solver in which `assumptions` are facts. It gives no cores, but it can simplify the formula.
    pub fn assuming(&self, assumptions: &[Literal]) -> Self {
        let mut copy = Self::new(self.variables as usize);
        let clauses =
            self.literals.split_inclusive(|&literal| literal == 0).map(|clause| &clause[..clause.len() - 1]);
        assumptions.chunks(1).chain(clauses).for_each(|clause| copy.add_clause(clause.iter().copied()));
        copy
    }

    /// A generous guess at the memory that it holds.
    pub fn bytes_held(&self) -> u64 {
        let kept = self.conflicts.min((KEPT_CLAUSES * (self.conflicts as f64).sqrt()) as u64);
        Self::bytes(self.variables as u64, self.clauses + kept)
            + 8 * kept * (self.learnt_literals / self.conflicts.max(1))
    }

    pub fn conflicts(&self) -> u64 {
        self.conflicts
    }

    pub fn new_variable(&mut self) -> Literal {
        self.variables += 1;
        self.variables
    }

    pub fn add_clause(&mut self, clause: impl IntoIterator<Item = Literal>) {
        self.clauses += 1;
        self.solver.add_clause(clause.into_iter().inspect(|&literal| self.literals.push(literal)));
        self.literals.push(0);
    }

    /// Whether the clauses and the `assumptions` can all hold, or `None` if the budget or the `conflicts` run out.
    pub fn solve(
        &mut self,
        assumptions: &[Literal],
        conflicts: Option<i32>,
        budget: &mut Budget,
    ) -> Option<bool> {
        let added = self.clauses - std::mem::replace(&mut self.charged, self.clauses);
        budget.add(
            DECISIONS_WORK
                + Self::work(added) as usize
                + 10 * assumptions.len()
                + self.variables as usize / 4,
        );
        let conflict_work = CONFLICT_WORK.0 + (CONFLICT_WORK.1 * f64::from(self.variables).sqrt()) as usize;
        self.solver.set_callbacks(Some(Meter {
            budget: budget.share(),
            conflict_work,
            conflicts: 0,
            learnt_literals: 0,
            panic: None,
        }));
        self.solver.set_limit("conflicts", conflicts.unwrap_or(-1)).ok()?;
        let answer = self.solver.solve_with(assumptions.iter().copied());
        if let Some(meter) = self.solver.get_callbacks() {
            if let Some(panic) = meter.panic.take() {
                resume_unwind(panic);
            }
            (self.conflicts, self.learnt_literals) =
                (self.conflicts + meter.conflicts, self.learnt_literals + meter.learnt_literals);
        }
        self.solver.set_callbacks(None);
        budget.book();
        answer
    }

    /// After a model was found: whether a variable is true in it.
    pub fn is_true(&self, variable: Literal) -> bool {
        self.solver.value(variable) == Some(true)
    }

    /// After none was found: those of the `assumptions` that can't hold together.
    pub fn core(&self, assumptions: &[Literal]) -> Vec<Literal> {
        assumptions.iter().copied().filter(|&literal| self.solver.failed(literal)).collect()
    }
}
