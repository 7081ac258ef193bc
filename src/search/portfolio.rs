//! The local search of `auto` and `tabu`: on each thread, walks of different styles take turns.

use std::sync::{Mutex, PoisonError};

use super::iterated::Walker;
use super::tabu::{Strangers, Style, Tabu};
use crate::control::{Subproblem, parallel};
use crate::graph::Lists;
use crate::greedy::Pool;

/// Short and long descents, short and long tenures, sharp and blurred gains. Each of them is the best on some
/// family: shallow ones on codes and auctions, long tenures on Keller graphs, blur on nearly equal weights.
const STYLES: [Style; 8] = [
    Style { depth: 500, restarts: false, tenure: 3, spread: 2, blur: 0.0 },
    Style { depth: 50, restarts: false, tenure: 7, spread: 1, blur: 0.1 },
    Style { depth: 4000, restarts: true, tenure: 7, spread: 1, blur: 0.0 },
    Style { depth: 20, restarts: false, tenure: 3, spread: 1, blur: 0.0 },
    Style { depth: 400, restarts: false, tenure: 14, spread: 1, blur: 0.1 },
    Style { depth: 100, restarts: false, tenure: 4, spread: 2, blur: 0.3 },
    Style { depth: 100, restarts: true, tenure: 7, spread: 1, blur: 0.0 },
    Style { depth: 100, restarts: false, tenure: 7, spread: 1, blur: 0.0 },
];

/// The work of a turn, for each vertex: a few of the longest descents on a graph of a thousand.
const TURN_WORK: u64 = 100;

/// From this density on, the walk on the complement's lists takes part.
const LISTS_FROM_DENSITY: f64 = 0.96;

/// The list entries that this walk visits in one unit of work.
const ENTRIES_PER_UNIT: u64 = 3;

/// The forms of the graph that the walks read.
pub struct Terrain<'a> {
    problem: &'a Subproblem<'a>,
    strangers: Strangers,
    conflicts: Option<Lists>,
}

impl<'a> Terrain<'a> {
    pub fn new(problem: &'a Subproblem<'a>) -> Self {
        let dense = problem.adjacency.density() >= LISTS_FROM_DENSITY;
        let conflicts = dense.then(|| Lists::from_matrix(&problem.adjacency.complement()));
        Self { problem, strangers: Strangers::new(&problem.adjacency), conflicts }
    }
}

/// One thread's walks.
struct Member<'a> {
    tabu: Tabu<'a>,
    walker: Option<Walker<'a>>,
    /// Cliques to start the next turns from, the first last.
    seeds: Vec<Vec<usize>>,
    turns: usize,
    styles_used: usize,
}

impl Member<'_> {
    /// Takes one turn, and returns the better clique that it found, if any.
    fn turn(&mut self, work: u64, goal: i64) -> Option<Vec<usize>> {
        self.turns += 1;
        let before = self.tabu.best_weight;
        if let Some(walker) = &mut self.walker {
            // The walk that is ahead gets seven turns in eight; a tie shares them evenly.
            let (theirs, lead) = (walker.best_weight(), (walker.best_weight() - before).signum());
            if ((self.turns * 3 % 8) as i64) < 4 + 3 * lead {
                walker.run(work * ENTRIES_PER_UNIT, goal);
                return (walker.best_weight() > theirs).then(|| walker.best());
            }
        }
        if let Some(seed) = self.seeds.pop() {
            self.tabu.start_from(&seed);
        }
        self.tabu.run(STYLES[self.styles_used % STYLES.len()], work, goal);
        self.styles_used += 1;
        (self.tabu.best_weight > before).then(|| self.tabu.best.clone())
    }
}

/// A local search that can pause and go on.
pub struct Portfolio<'a> {
    problem: &'a Subproblem<'a>,
    members: Vec<Mutex<Member<'a>>>,
}

impl<'a> Portfolio<'a> {
    pub fn new(Terrain { problem, strangers, conflicts }: &'a Terrain<'a>, threads: usize) -> Self {
        let random = |stream: usize| problem.incumbent.control.random(stream as u64);
        let member = |index: usize| Member {
            tabu: Tabu::new(strangers, &problem.weights, random(2 * index)),
            walker: conflicts
                .as_ref()
                .map(|lists| Walker::new(lists, &problem.weights, &[], random(2 * index + 1))),
            seeds: Vec::new(),
            turns: 0,
            styles_used: 3 * index,
        };
        Self { problem, members: (0..threads).map(member).map(Mutex::new).collect() }
    }

    /// Deals out `cliques`, best first, as the starts of the next turns.
    pub fn seed(&mut self, cliques: Vec<Vec<usize>>) {
        let count = self.members.len();
        for (rank, clique) in cliques.into_iter().enumerate().rev() {
            self.members[rank % count].get_mut().unwrap_or_else(PoisonError::into_inner).seeds.push(clique);
        }
    }

    /// Goes on for `work` units of about 10 ns, shared among the threads. Returns the number of tabu moves.
    pub fn run(&self, work: u64) -> u64 {
        let (pool, goal, count) = (Pool::new(self.problem), self.problem.goal(), self.members.len());
        let share = work / count as u64;
        let turns = share.div_ceil(TURN_WORK * self.problem.len().max(1) as u64);
        let steps = parallel::map(count, count, |index| {
            let mut member = self.members[index].lock().unwrap_or_else(PoisonError::into_inner);
            let before = member.tabu.steps;
            for rank in (index..).step_by(count).take(turns as usize).take_while(|&rank| pool.wants(rank)) {
                if let Some(clique) = member.turn(share / turns, goal) {
                    pool.add(rank, &clique);
                }
            }
            member.tabu.steps - before
        });
        pool.finish("tabu");
        steps.into_iter().sum()
    }
}
