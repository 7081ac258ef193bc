use std::sync::atomic::Ordering::Relaxed;

use super::*;
use crate::kernels::BitMatrix;
use crate::testing::Case;

/// Solves in slices of `work`, checking the bound after each, and returns the number of nodes.
fn check(case: &Case, adjust: impl Fn(&mut Techniques), threads: usize, work: u64) -> u64 {
    let optimum = case.optimum();
    case.with(|problem| {
        let mut search = BranchAndBound::new(&problem);
        adjust(&mut search.techniques);
        while !problem.stopped() {
            search.turn(&mut Budget::new(&problem.control().with_threads(threads), work));
            assert!(problem.incumbent.best().bound >= Some(optimum), "{case:?}");
        }
        assert_eq!(problem.incumbent.weight(), optimum, "{case:?}");
        problem.control().log.nodes.load(Relaxed)
    })
}

#[test]
fn every_rule_keeps_the_optimum_and_saves_nodes() {
    // By kind of weights: nodes with colouring alone, and with Re-NUMBER and MaxSAT reasoning too.
    let mut nodes = [[0; 2]; 4];
    for seed in 0..1200 {
        let case = Case::any(seed, 36);
        for reason in [false, true] {
            nodes[seed as usize % 4][usize::from(reason)] +=
                check(&case, |on| on.reason = reason, 1, u64::MAX);
        }
    }
    assert!(nodes.iter().all(|[plain, reasoned]| reasoned < plain), "{nodes:?}");
}

#[test]
fn narrowing_dealing_and_pausing_lose_nothing() {
    let sizes = [(70, 0.7), (150, 0.5), (300, 0.3), (700, 0.12), (2200, 0.02)];
    for (seed, (n, density)) in (0..).zip(sizes.repeat(2)) {
        let case = Case::new(seed, n, density, if seed < 5 { 1 } else { 200 });
        check(&case, |on| on.narrow_from = 1, 1, 1 + 3000 * n as u64 / 10);
        check(&case, |on| on.reason = true, 3, u64::MAX);
        check(&case, |_| (), 16, 120_000);
    }
}

#[test]
fn several_threads_visit_the_same_nodes_in_every_run() {
    let case = Case::new(0, 110, 0.7, 10);
    assert_eq!(check(&case, |_| (), 3, 50_000), check(&case, |_| (), 3, 50_000));
}

#[test]
fn the_forecast_is_within_a_factor_of_three_once_the_optimum_is_known() {
    for (n, density, max_weight) in [(900, 0.2, 1), (350, 0.5, 10), (200, 0.7, 1), (170, 0.85, 200)] {
        Case::new(0, n, density, max_weight).with(|problem| {
            let known = problem.for_copy(&problem.incumbent.copy(1));
            BranchAndBound::attempt(&known, u64::MAX);
            problem.incumbent.offer(known.incumbent.best().vertices.to_vec());
            let (mut search, mut budget) = (BranchAndBound::new(&problem), problem.control().budget());
            let mut forecasts = (1..=8).map(|work| {
                search.forecast = Forecast::default();
                search.forecast.left(&search.problem, search.techniques, &search.frontier, work, &mut budget)
            });
            let mean = forecasts.by_ref().sum::<f64>() / 8.0;
            search.turn(&mut budget);
            assert!((1.0 / 3.0..3.0).contains(&(mean / search.work as f64)), "{n}: {mean}, {}", search.work);
        });
    }
}

#[test]
fn a_node_too_wide_for_the_trees_is_split_first() {
    // Only the seven-cycle in the complement needs any search.
    let in_cycle = |u: usize, v: usize| v < 7 && matches!(v - u, 1 | 6);
    let case = Case { matrix: BitMatrix::from_fn(2056, |u, v| !in_cycle(u, v)), weights: vec![1; 2056] };
    case.with(|problem| {
        let mut search = BranchAndBound::new(&problem);
        while search.turn(&mut Budget::new(problem.control(), 5_000_000)) == Turn::GoesOn {}
        let best = problem.incumbent.best();
        assert_eq!((best.weight, best.bound), (2052, Some(2052)));
    });
}

#[test]
fn a_deep_search_needs_no_deep_stack() {
    // The complement is 100 five-cycles, which colouring can't close, and 1,400 isolated vertices.
    let in_cycle = |u: usize, v: usize| v < 500 && u / 5 == v / 5 && matches!(v - u, 1 | 4);
    let case = Case { matrix: BitMatrix::from_fn(1900, |u, v| !in_cycle(u, v)), weights: vec![1; 1900] };
    let solve = move || {
        case.with(|problem| (BranchAndBound::attempt(&problem, 5_000_000), problem.incumbent.weight()))
    };
    let (bound, weight) =
        std::thread::Builder::new().stack_size(512 << 10).spawn(solve).unwrap().join().unwrap();
    assert!(weight == 1600 && bound >= 1600, "{weight}, {bound}");
}
