//! The routes for lists, forced onto graphs that are small enough for brute force.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rand::Rng;

use super::neighborhoods::{Effort, sweep};
use super::{cliques, independent};
use crate::control::{Control, Incumbent, Snapshot};
use crate::error::Result;
use crate::graph::Lists;
use crate::kernels::BitSet;
use crate::reduce::sparse::Oriented;
use crate::solve::{Method, Settings};
use crate::testing::{Case, rng};

type Route = fn(&Lists, &Incumbent, &Settings) -> Result<()>;

fn end(route: Route, lists: &Lists, case: &Case, method: Method, control: Control) -> Snapshot {
    let incumbent = Incumbent::new(&case.weights, control);
    route(lists, &incumbent, &Settings { method, ..Settings::default() }).unwrap();
    assert!(case.matrix.is_clique(&incumbent.vertices()));
    incumbent.snapshot()
}

fn with_zeros(mut case: Case, seed: u64) -> Case {
    let mut rng = rng(seed);
    case.weights
        .iter_mut()
        .filter(|_| seed.is_multiple_of(5) && rng.random_bool(0.2))
        .for_each(|weight| *weight = 0);
    case
}

/// Both routes on one case: its cliques, and the independent sets of its complement.
fn routes(case: &Case) -> [(Route, Lists); 2] {
    [
        (cliques::run, Lists::from_matrix(&case.matrix)),
        (independent::run, Lists::from_matrix(&case.matrix.complement())),
    ]
}

#[test]
fn both_routes_prove_the_optimum() {
    for seed in 0..2400 {
        let case = with_zeros(Case::any(seed, 22), seed);
        let (optimum, method) =
            (case.optimum(), [Method::Auto, Method::Exact, Method::Tabu][seed as usize % 3]);
        for (route, lists) in routes(&case) {
            let end = end(route, &lists, &case, method, Control::default());
            assert_eq!((end.weight, end.bound), (optimum, Some(optimum)), "seed {seed}");
        }
    }
}

#[test]
fn hubs_in_degeneracy_order_and_roots_left_open_lose_no_clique() {
    for seed in 0..60 {
        let case = Case::new(seed, 90, 0.4, [1, 100, 1 << 70][seed as usize % 3]);
        let (lists, optimum) = (Lists::from_matrix(&case.matrix), case.optimum());
        let incumbent = Incumbent::new(&case.weights, Control { threads: 2, ..Control::default() });
        let graph = Oriented::new(&lists, BitSet::full(90), &incumbent.control).unwrap();
        assert_eq!(graph.order.iter().map(|&v| graph.later(v).len()).sum::<usize>(), lists.edge_count());
        let open =
            sweep(&graph, &graph.order, Effort { width: 12, work: seed % 2 * 100 }, &incumbent).unwrap();
        assert!(open.iter().map(|open| open.bound).max().unwrap().max(incumbent.weight()) >= optimum);
        let roots: Vec<u32> = open.iter().map(|open| open.root).collect();
        let open = sweep(&graph, &roots, Effort { width: 90, work: u64::MAX }, &incumbent).unwrap();
        assert_eq!((open.len(), incumbent.weight()), (0, optimum), "seed {seed}");
    }
}

#[test]
fn a_published_method_runs_on_what_reduction_leaves() {
    for seed in 0..400 {
        let case = with_zeros(Case::any(seed, 18), seed);
        let optimum = case.optimum();
        for (route, lists) in routes(&case) {
            let end = end(route, &lists, &case, Method::Greedy, Control::default());
            assert!(end.weight <= optimum && end.bound.unwrap() >= optimum, "seed {seed}");
        }
    }
}

#[test]
fn a_run_that_is_cancelled_at_any_report_leaves_a_valid_bound() {
    for seed in 0..1200 {
        let case = Case::any(seed, 22);
        let optimum = case.optimum();
        for (route, lists) in routes(&case) {
            let (control, reports) = (Control::default(), AtomicU64::new(0));
            let observer = |state: &Snapshot| {
                assert!(state.bound.is_none_or(|bound| bound >= optimum), "seed {seed}");
                if reports.fetch_add(1, Relaxed) == seed % 7 {
                    control.cancel.cancel();
                }
            };
            let mut incumbent = Incumbent::new(&case.weights, control.clone());
            incumbent.observer = Some(&observer);
            route(&lists, &incumbent, &Settings::default()).unwrap();
            assert!(incumbent.bound().unwrap() >= optimum && case.matrix.is_clique(&incumbent.vertices()));
        }
    }
}
