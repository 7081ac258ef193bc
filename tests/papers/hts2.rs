use std::time::Duration;

use qualex_ms::generate::{self, CodeKind};
use qualex_ms::{Graph, Method, Problem, Settings};

use crate::{optimum, random, solve, solve_with};

#[test]
fn hts2_finds_the_optimum_of_small_random_graphs() {
    for (seed, (n, density)) in
        [(0, 0.5), (1, 0.5), (9, 0.0), (9, 1.0), (30, 0.5), (90, 0.9), (400, 0.4)].into_iter().enumerate()
    {
        let graph = random(n, density, 1, seed as u64);
        let best = optimum(&graph);
        assert_eq!(solve_with(&graph, Method::Hts2, |settings| settings.target = Some(best)).weight, best);
    }
}

#[test]
fn hts2_finds_a_largest_code_on_any_number_of_threads() {
    let graph = generate::code(CodeKind::Transposition, 9).unwrap();
    for threads in [1, 3] {
        let solution = solve_with(&graph, Method::Hts2, |settings| {
            (settings.problem, settings.target) = (Problem::IndependentSet, Some(110.into()));
            (settings.threads, settings.time_limit) = (Some(threads), Some(Duration::from_secs(600)));
        });
        assert_eq!(solution.weight, 110.into());
    }
}

#[test]
fn without_a_time_limit_hts2_repeats_itself() {
    let graph = random(70, 0.8, 1, 0);
    let [first, second] = [(); 2].map(|()| solve(&graph, Method::Hts2));
    assert_eq!((first.vertices, first.nodes), (second.vertices, second.nodes));
    assert_ne!(solve_with(&graph, Method::Hts2, |settings| settings.seed = 1).nodes, first.nodes);
}

#[test]
fn any_tenure_and_tssetmin_will_do() {
    let pentagon = Graph::from_edges(5, (0..5).map(|v| (v, (v + 1) % 5))).unwrap();
    for graph in [pentagon, random(24, 0.6, 1, 0)] {
        for (tenure, tssetmin) in [(0, 0), (usize::MAX, 0), (6, 3), (0, usize::MAX), (usize::MAX, usize::MAX)]
        {
            let adjust = |settings: &mut Settings| {
                (settings.tenure, settings.tssetmin) = (Some(tenure), Some(tssetmin))
            };
            assert_eq!(solve_with(&graph, Method::Hts2, adjust).weight, optimum(&graph));
        }
    }
}
