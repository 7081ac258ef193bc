use std::sync::{Arc, Mutex};
use std::time::Duration;

use qualex_ms::{Cancel, Graph, Method, Problem, Status, Watcher, Weight, Weights, generate};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::{random, run, solve, with_reals};

/// The best objective over all subsets.
fn brute_force(graph: &Graph, problem: Problem) -> Weight {
    let n = graph.vertex_count();
    let subsets = (0..1u32 << n).map(|set| Vec::from_iter((0..n).filter(|v| set >> v & 1 == 1)));
    let better = |a: Weight, b: Weight| if (a < b) == (problem == Problem::VertexCover) { a } else { b };
    subsets.filter_map(|set| graph.verify(problem, &set).ok()).reduce(better).unwrap()
}

#[test]
fn optimal_is_never_false_whatever_the_weights() {
    let mut rng = SplitMix64::seed_from_u64(0);
    for seed in 0..900 {
        let mut graph = random(9, rng.random(), 1, seed);
        let mut draw = |weight: fn(f64) -> f64| (0..9).map(|_| weight(rng.random())).collect::<Vec<_>>();
        let reals = match seed % 9 {
            0 => draw(|x| x * 1e-310),
            1 => draw(|x| x * 1e300),
            2 => draw(|x| 1.0 + x * 1e-10),
            3 => draw(|x| 10f64.powf(25.0 * x - 3.0)),
            4 => draw(|x| (x * 4.0).ceil() / 10.0),
            7 => draw(|x| 10f64.powf(500.0 * x - 250.0)),
            8 => draw(|x| [-1e40, 1e40, 1e20, -1e20, 1.5, 1000.0][(6.0 * x) as usize]),
            _ => draw(|x| x - 0.3),
        };
        graph = with_reals(&graph, reals);
        if seed % 9 == 6 {
            graph
                .set_weights(Weights::integers((0..9).map(|_| i64::MAX - rng.random_range(0..4)).collect()))
                .unwrap();
        }
        for &problem in Problem::ALL {
            let optimum = brute_force(&graph, problem);
            let equal = |weight: Weight| match weight {
                Weight::Integer(_) => weight == optimum,
                Weight::Real(real) => (real - optimum.to_f64()).abs() <= 1e-12 * real.abs(),
            };
            for method in [Method::Auto, Method::Exact, Method::Qualex, Method::Greedy] {
                let solution = run(&graph, method, |settings| settings.problem = problem);
                let proven = solution.status == Status::Optimal;
                // Where huge weights cancel in a cover, 122 bits can't vouch for what is left.
                let cancels = seed % 9 == 8 && problem == Problem::VertexCover;
                assert!(
                    proven || cancels || matches!(method, Method::Qualex | Method::Greedy),
                    "seed {seed}"
                );
                let beyond =
                    |bound: Weight| (bound > optimum) == (problem == Problem::VertexCover) && !equal(bound);
                assert!(!solution.bound.is_some_and(beyond), "seed {seed}, {problem}, {method}");
                assert!(!proven || equal(solution.weight), "seed {seed}, {problem}, {method}");
            }
        }
    }
}

#[test]
fn a_light_cover_is_proven_beside_a_weight_that_it_need_not_hold() {
    let graph = with_reals(&Graph::from_edges(3, [(0, 1)]).unwrap(), vec![1.5, 1000.0, 1e40]);
    let solution = run(&graph, Method::Auto, |settings| settings.problem = Problem::VertexCover);
    assert_eq!((solution.weight, solution.status), (Weight::Real(1.5), Status::Optimal));
}

#[test]
fn a_weight_is_right_however_its_terms_cancel() {
    let graph = with_reals(&Graph::from_edges(5, []).unwrap(), vec![1e40, 1e20, 1.5, -1e20, -1e40]);
    assert_eq!(graph.verify(Problem::IndependentSet, &[0, 1, 2, 3, 4]).unwrap(), Weight::Real(1.5));
}

#[test]
fn the_same_seed_and_threads_give_the_same_answer() {
    let graph = random(320, 0.9, 1, 4);
    for method in [Method::Auto, Method::Tabu, Method::Qualex] {
        let again = || run(&graph, method, |settings| (settings.threads, settings.seed) = (Some(3), 5));
        let (first, second) = (again(), again());
        assert_eq!(
            (first.vertices, first.found_by, first.bound, first.nodes),
            (second.vertices, second.found_by, second.bound, second.nodes)
        );
    }
}

#[test]
fn the_spectral_bound_proves_what_colouring_cannot() {
    let solution = solve(&generate::johnson(24, 2, 4).unwrap(), Method::Auto);
    assert_eq!((solution.weight, solution.status), (12.into(), Status::Optimal));
    assert!(solution.bound_by == Some("eigen") && solution.steps < 50_000);
}

#[test]
fn the_default_proves_a_thin_random_graph_as_exact_does_and_without_the_long_stages() {
    for (n, density, max_weight) in [(500, 0.3, 10), (1000, 0.3, 1), (2000, 0.2, 10), (3000, 0.1, 200)] {
        let graph = random(n, density, max_weight, 0);
        for threads in [1, 3] {
            let again = |method| run(&graph, method, |settings| settings.threads = Some(threads));
            let (default, exact) = (again(Method::Auto), again(Method::Exact));
            assert_eq!((default.weight, default.status), (exact.weight, Status::Optimal));
            assert!(
                default.stages.iter().all(|stage| stage.name != "eigen")
                    && 2 * default.nodes <= 3 * exact.nodes
            );
            let second = again(Method::Auto);
            assert_eq!(
                (second.vertices, second.nodes, second.steps),
                (default.vertices, default.nodes, default.steps)
            );
        }
    }
}

#[test]
fn a_target_or_a_proof_ends_a_long_time_limit() {
    let (hard, easy) = (random(500, 0.9, 10, 0), random(120, 0.8, 10, 0));
    let day = Some(Duration::from_secs(86_400));
    let target = solve(&hard, Method::Greedy).weight;
    for method in [Method::Auto, Method::Tabu, Method::Exact] {
        let solution =
            run(&hard, method, |settings| (settings.time_limit, settings.target) = (day, Some(target)));
        assert!(solution.weight >= target && solution.status == Status::Feasible);
    }
    assert_eq!(run(&easy, Method::Auto, |settings| settings.time_limit = day).status, Status::Optimal);
}

#[test]
fn a_cancellation_in_any_stage_returns_the_best_so_far() {
    let graph = random(450, 0.9, 10, 1);
    for stage in ["preprocess", "exact", "greedy", "eigen", "qualex", "scan", "tabu"] {
        let (cancel, seen) = (Cancel::new(), Arc::new(Mutex::new(Vec::new())));
        let (handle, weights) = (cancel.clone(), seen.clone());
        let watcher = Watcher::new(move |progress| {
            weights.lock().unwrap().push(progress.weight);
            if progress.stage == stage {
                handle.cancel();
            }
        });
        let solution = run(&graph, Method::Auto, |settings| {
            (settings.cancel, settings.watcher) = (cancel, Some(watcher))
        });
        assert_eq!(solution.stages.last().unwrap().name, stage);
        assert_eq!(seen.lock().unwrap().last(), Some(&solution.weight));
        assert!(!solution.vertices.is_empty() && solution.bound.is_none_or(|bound| bound > solution.weight));
    }
}

#[test]
fn a_local_search_comes_before_the_spectral_stages_which_report_how_far_they_are() {
    let reports = std::sync::Arc::new(std::sync::Mutex::new(Vec::new()));
    let heard = reports.clone();
    let watcher = qualex_ms::Watcher::new(move |at| heard.lock().unwrap().push((at.stage, at.percent)));
    run(&random(900, 0.7, 10, 0), Method::Auto, |settings| settings.watcher = Some(watcher));
    let reports = reports.lock().unwrap();
    let first = |stage| reports.iter().position(|report| report.0 == stage).unwrap();
    assert!(first("tabu") < first("greedy"));
    let percents =
        Vec::from_iter(reports.iter().filter(|report| report.0 == "eigen").filter_map(|report| report.1));
    assert!(percents.is_sorted() && percents[0] < 20 && percents[percents.len() - 1] > 90, "{percents:?}");
}
