//! `auto`, `exact` and `tabu`, each as a list of engines and their terms.

use std::rc::Rc;

use super::engines::*;
use super::scheduler::{FIRST_ROUND, Scheduler, Terms};
use super::spectral::SpectralStages;
use super::structure::{DYNAMIC_PART, structure_work};
use super::task::{PROVABLE_VERTICES, Task};
use super::{Method, Settings};
use crate::graph::Subproblem;
use crate::reduce::Form;

/// With a time limit, the spectral stages wait until a quick look for structure has had its chance.
const TIMED_SPECTRAL_SHARE: f64 = 0.5;
/// The tree searches' work in `auto` without a time limit. Few graphs that take more would be proven soon.
const SHORT_PROOF: u64 = 4_000_000;
/// They get this share there, so that most of that work comes after the local search has found its best.
const SHORT_PROOF_SHARE: f64 = 1.0 / 16.0;
/// With a time limit, a proof that can end in time is worth this many local searches.
const TIMELY_PROOF_SHARE: f64 = 2.0;
/// The local search's share in `exact`, where an easy graph should pay almost nothing for heuristics.
const EXACT_SEARCH_SHARE: f64 = 1.0 / 12.0;
/// There it may do this many times what it does in `auto`.
const EXACT_SEARCH_FACTOR: u64 = 8;
/// The spectral stages seldom shorten a proof, so `exact` runs them once it has taken far longer than they would.
const EXACT_SPECTRAL_SHARE: f64 = 1.0 / 36.0;
/// Branch and bound seldom ends on a large sparse component.
const SPARSE_TREE_SHARE: f64 = 1.0 / 8.0;
/// The general engines have this much work before the others get their whole share, and less on a larger graph.
const WARM_UP: u64 = 20_000_000;
/// An engine that has found structure to use is worth this many general ones.
const BET_SHARE: f64 = 4.0;

/// An engine's terms if it runs to its end before the next in the list starts.
const AT_ONCE: Terms = Terms { advance: u64::MAX, ..Terms::FULL };

/// The engines of the task's method, in the order of their turns.
pub fn lineup(task: &Task) -> Vec<(&'static Kind, Terms)> {
    let [tree, spectral, search] = match task.settings.method {
        Method::Tabu => return vec![(&LOCAL_SEARCHES, search_terms(task))],
        Method::Exact => exact_terms(task),
        _ => auto_terms(task),
    };
    let mut general = [(&SPECTRAL_STAGES, spectral), (&LOCAL_SEARCHES, search)];
    if SpectralStages::are_next_and_long(task) {
        general.reverse();
    }
    vec![
        (&FLOW, if task.is_bipartite() { AT_ONCE } else { bet(task, 0.5) }),
        (&TREE_SEARCHES, tree),
        general[0],
        general[1],
        (&DYNAMIC_PROGRAM, bet(task, DYNAMIC_PART)),
        (&PARTITION, bet(task, 0.5)),
        (&FRACTIONAL_COVER, bet(task, 0.5)),
        (&TRANSVERSAL_SEARCH, bet(task, 0.3)),
        (&MAXSAT, bet(task, 1.0)),
        (&THETA, theta_terms(task)),
    ]
}

fn share(share: f64) -> Terms {
    Terms { share, ..Terms::FULL }
}

fn search_terms(task: &Task) -> Terms {
    let allowance = if task.control().deadline.is_some() { u64::MAX } else { search_work(task) };
    Terms { allowance, advance: first_search_work(task), ..Terms::FULL }
}

/// The terms of the tree searches, the spectral stages and the local searches.
fn auto_terms(task: &Task) -> [Terms; 3] {
    if task.control().deadline.is_some() {
        let proof = Terms { must_end_in_time: true, ..share(TIMELY_PROOF_SHARE) };
        return [proof, share(TIMED_SPECTRAL_SHARE), search_terms(task)];
    }
    let proof =
        Terms { advance: FIRST_ROUND, allowance: FIRST_ROUND + SHORT_PROOF, ..share(SHORT_PROOF_SHARE) };
    [proof, AT_ONCE, search_terms(task)]
}

fn exact_terms(task: &Task) -> [Terms; 3] {
    let mut search = Terms { share: EXACT_SEARCH_SHARE, ..search_terms(task) };
    if task.is_searchable() {
        search.allowance = EXACT_SEARCH_FACTOR * search_work(task);
    }
    [share(if task.is_dense() { 1.0 } else { SPARSE_TREE_SHARE }), share(EXACT_SPECTRAL_SHARE), search]
}

/// Theta goes by the clock, so it needs a run whose work needn't repeat.
fn theta_terms(task: &Task) -> Terms {
    let takes_part = task.control().deadline.is_some() || task.settings.method == Method::Exact;
    Terms { allowance: if takes_part { u64::MAX } else { 0 }, is_rationed: true, ..Terms::FULL }
}

/// The terms of an engine for structure, with a `part` of the allowance that MaxSAT, the most useful, has.
fn bet(task: &Task, part: f64) -> Terms {
    let warm_up = (WARM_UP as f64 * (PROVABLE_VERTICES as f64 / task.n as f64).min(1.0).powi(2)) as u64;
    Terms { allowance: structure_work(task, part), speculative: true, warm_up, ..share(BET_SHARE) }
}

/// A short local search comes first, so that a run that is stopped in a long stage has a fair solution.
fn first_search_work(task: &Task) -> u64 {
    /// On lists: so many passes, and at most this much for all parts.
    const SPARSE: (u64, f64) = (100, 7e6);
    /// On a matrix: one part in this many of the spectral stages' work, if these come next.
    const DENSE_PARTS: u64 = 64;
    match task.is_sparse {
        true => (SPARSE.0 * task.size).min((SPARSE.1 * task.portion) as u64),
        false if SpectralStages::are_next_and_long(task) => {
            (SpectralStages::work(task) / DENSE_PARTS).min(SPARSE.1 as u64)
        }
        false => 0,
    }
}

/// The local search's work without a time limit.
fn search_work(task: &Task) -> u64 {
    /// On a matrix: for each vertex, for each pair, and at most.
    const DENSE: (u64, u64, u64) = (4000, 16, 150_000_000);
    /// With weights there are fewer optima to hit, so it gets as much again, up to this.
    const WEIGHTED_EXTRA: u64 = 25_000_000;
    /// On lists, for each thread: the fewest and the most passes, and the most for all parts, a second or two.
    const SPARSE: (u64, u64, f64) = (4, 17_000, 5e7);
    let (n, size) = (task.n as u64, task.size);
    let on_lists = ((SPARSE.2 * task.portion) as u64).clamp(SPARSE.0 * size, SPARSE.1 * size);
    let on_matrix = (DENSE.0 * n + DENSE.1 * n * n).min(DENSE.2);
    let on_matrix = on_matrix + if task.is_unweighted() { 0 } else { on_matrix.min(WEIGHTED_EXTRA) };
    let first = if task.is_sparse { first_search_work(task) } else { 0 };
    first + if task.is_dense() { on_matrix } else { on_lists * task.control().threads as u64 }
}

/// The scheduler of the task's method.
pub fn scheduler(task: Task) -> Scheduler {
    let task = Rc::new(task);
    Scheduler::new(task.control(), lineup(&task).into_iter().map(|(kind, terms)| kind.seat(&task, terms)))
}

fn exact_task(problem: Subproblem) -> Rc<Task> {
    Rc::new(Task::new(Form::Matrix(problem), &Settings { method: Method::Exact, ..Settings::default() }))
}

/// The tree searches alone, to their end.
pub fn search_exhaustively(problem: Subproblem) {
    let task = exact_task(problem);
    Scheduler::new(task.control(), [TREE_SEARCHES.seat(&task, Terms::FULL)]).run();
}

/// The engines of `exact` that offer every solution above the cutoff, and the local searches that help them.
pub fn search_for_ties(problem: Subproblem) {
    let task = exact_task(problem);
    let [tree, _, search] = exact_terms(&task);
    Scheduler::new(task.control(), [TREE_SEARCHES.seat(&task, tree), LOCAL_SEARCHES.seat(&task, search)])
        .run();
}
