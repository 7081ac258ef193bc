//! How much work a run may bet on finding structure in its graph.

use super::Method;
use super::task::Task;

/// The part of the allowance for bets that dynamic programming has, and so may plan for.
pub const DYNAMIC_PART: f64 = 0.5;

/// A `part` of the allowance for a bet on structure.
pub fn structure_work(task: &Task, part: f64) -> u64 {
    /// In `auto`: about a second, and on a small graph less, though enough for easy cores.
    const AUTO: (f64, f64) = (4e6, 7e7);
    /// For each pair of vertices: on a matrix about what the other engines take, and on lists more.
    const PAIR_WORK: (f64, f64) = (25.0, 300.0);
    /// In `exact`, where no tree search would end the run: minutes if it is promising, and else seconds.
    const LAST_RESORT: f64 = 4e10;
    let work = match task.settings.method {
        _ if task.control().deadline.is_some() => f64::INFINITY,
        Method::Exact if task.is_searchable() => f64::INFINITY,
        Method::Exact => LAST_RESORT,
        _ => {
            let pair_work = if task.is_sparse { PAIR_WORK.1 } else { PAIR_WORK.0 };
            (pair_work * (task.n as f64).powi(2)).max(AUTO.0).min(AUTO.1 * task.portion)
        }
    };
    (part * work) as u64
}

/// The most work that dynamic programming may plan.
pub fn dynamic_work(task: &Task) -> u64 {
    task.control().work_left().map_or(structure_work(task, DYNAMIC_PART), |left| left as u64)
}
