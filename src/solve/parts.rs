//! Gives the parts of a decomposition their turns, in proportion to their size.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::policy::{FIRST_TURN, LONGEST_TURN, Policy};
use crate::reduce::{Decomposition, Form};
use crate::run::{Budget, Control, Engine, Turn, parallel};

/// A turn, or a round, is at least this many passes over what it sets up or exchanges. With more, the last of
/// thousands of parts would wait too long for its first.
const WORK_PER_SETUP: u64 = 5;
/// So many parts keep their engines between turns, at about a megabyte each. The others start anew with more work.
const MAX_KEPT: usize = 256;

/// Makes the scheduler of a part.
type Start = fn(Form, Policy) -> Box<dyn Engine>;

struct Part {
    index: usize,
    size: u64,
    work: u64,
    engine: Option<Box<dyn Engine>>,
}

impl Part {
    /// The work of its next turn.
    fn turn(&self, threads: u64) -> u64 {
        let growing = if self.engine.is_some() { self.work.min(LONGEST_TURN * threads) } else { self.work };
        growing.max((WORK_PER_SETUP * self.size).min(LONGEST_TURN * threads))
    }
}

pub struct Parts {
    decomposition: Box<dyn Decomposition>,
    policy: Policy,
    start: Start,
    /// Those that are open and not at work.
    parts: Vec<Option<Part>>,
    /// Their indices, by their work for each unit of size.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    size: u64,
    work: u64,
    /// The number of parts that have kept their engines.
    kept: usize,
}

impl Parts {
    pub fn new(decomposition: Box<dyn Decomposition>, policy: Policy, start: Start) -> Self {
        let sizes = decomposition.sizes();
        let part = |(index, &size): (usize, &u64)| Some(Part { index, size, work: 0, engine: None });
        let (parts, size) = (sizes.iter().enumerate().map(part).collect(), sizes.iter().sum());
        let queue = (0..sizes.len()).map(|index| Reverse((0, index))).collect();
        Self { decomposition, policy, start, parts, queue, size, work: 0, kept: 0 }
    }

    /// Plays rounds until `budget` is spent, or no part has work left.
    pub fn play(&mut self, budget: &mut Budget) -> Turn {
        while !self.queue.is_empty() && self.work < self.policy.parts_limit(self.parts.len(), self.size) {
            if !budget.book() {
                return Turn::GoesOn;
            }
            let control = budget.control().clone();
            let round = self.next_round(control.threads as u64, budget.left());
            let spent = self.run(round, &control);
            self.work += spent;
            self.decomposition.exchange();
            budget.pay_for(spent);
        }
        Turn::Done
    }

    /// The parts that are due, each with its turn: one for each thread, and enough to be worth an exchange.
    fn next_round(&mut self, threads: u64, left: u64) -> Vec<(Part, u64)> {
        let wanted = self.work.clamp(FIRST_TURN, LONGEST_TURN * threads);
        let wanted = wanted.max(WORK_PER_SETUP * self.decomposition.exchange_work()).min(left);
        let (mut round, mut work) = (Vec::new(), 0);
        while (work < wanted || !(round.len() as u64).is_multiple_of(threads))
            && let Some(part) = self.queue.pop().and_then(|Reverse((_, index))| self.parts[index].take())
        {
            let turn = part.turn(threads).min(left);
            (work, self.kept) = (work + turn, self.kept - usize::from(part.engine.is_some()));
            round.push((part, turn));
        }
        round
    }

    /// Returns the work that it took.
    fn run(&mut self, mut round: Vec<(Part, u64)>, control: &Control) -> u64 {
        let turns = || round.iter().map(|(_, turn)| *turn);
        let (longest, total) = (turns().max().unwrap_or(0), turns().sum::<u64>());
        // Parts run side by side if that loads the threads about evenly. Else each gets all threads in turn.
        let is_even = 2 * longest * control.threads as u64 <= 3 * total;
        let (outer, inner) = if is_even { (control.threads, 1) } else { (1, control.threads) };
        let (control, room) = (control.with_threads(inner), MAX_KEPT.saturating_sub(self.kept));
        let is_alone = self.kept == 0;
        let Self { decomposition, policy, start, size, .. } = &*self;
        let results = parallel::map_items(outer, round.iter_mut(), |rank, (part, turn)| {
            let mut budget = Budget::new(&control, *turn);
            if budget.is_spent() {
                return (Turn::GoesOn, 0);
            }
            if part.engine.is_none() {
                let policy = policy.for_part(part.size as f64 / *size as f64);
                part.engine = decomposition.part(part.index).map(|form| start(form, policy));
            }
            let turn = part.engine.as_mut().map_or(Turn::Done, |engine| engine.turn(&mut budget));
            let has_room = rank < room && !control.memory.is_half_full() || rank == 0 && is_alone;
            part.engine.take_if(|_| turn != Turn::GoesOn || !has_room);
            (turn, budget.spent())
        });
        let mut work = 0;
        for ((mut part, _), (turn, spent)) in round.into_iter().zip(results) {
            (part.work, work) = (part.work + spent, work + spent);
            if turn == Turn::GoesOn {
                let index = part.index;
                self.kept += usize::from(part.engine.is_some());
                self.queue.push(Reverse((part.work / part.size, index)));
                self.parts[index] = Some(part);
            }
        }
        work
    }
}
