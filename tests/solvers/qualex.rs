use qualex_ms::{Eigensolver, Error, Method, Problem, Settings, Status, generate};

use crate::{random, run, solve, with_reals};

#[test]
fn scaling_the_weights_by_a_power_of_two_changes_nothing() {
    for seed in 0..6 {
        let graph = random(90, 0.7, 1000, seed);
        let weights: Vec<f64> = graph.weights().iter().map(|weight| weight.to_f64().sqrt()).collect();
        for method in [Method::Qualex, Method::Auto] {
            let scaled = |power| {
                solve(&with_reals(&graph, weights.iter().map(|w| w * 2f64.powi(power)).collect()), method)
            };
            let plain = scaled(0);
            for power in [-900, -3, 40, 900] {
                let other = scaled(power);
                assert_eq!(other.vertices, plain.vertices);
                assert_eq!(other.weight.to_f64(), plain.weight.to_f64() * 2f64.powi(power));
            }
        }
    }
}

#[test]
fn every_eigensolver_improves_on_greedy_alike() {
    let solvers = if cfg!(feature = "openblas") { Eigensolver::ALL } else { &[Eigensolver::Auto] };
    let mut improved = 0;
    for graph in (0..20).map(|seed| random(100, 0.8, 10, seed)) {
        let solution = solve(&graph, Method::Qualex);
        for &solver in solvers {
            let other = run(&graph, Method::Qualex, |settings| settings.eigensolver = solver);
            assert_eq!((other.weight, other.status), (solution.weight, Status::Feasible), "{solver}");
        }
        assert_eq!(solution.weight > solve(&graph, Method::Greedy).weight, solution.found_by == "qualex");
        improved += usize::from(solution.found_by == "qualex");
    }
    assert!(improved >= 3, "{improved}");
}

#[test]
fn a_hidden_clique_that_greedy_misses_is_found() {
    let graph = generate::hidden(&generate::Hidden::new(800, 0.65, 26)).unwrap().graph;
    let solution = solve(&graph, Method::Qualex);
    assert_eq!((solution.vertices.len(), solution.found_by), (26, "qualex"));
}

#[test]
fn without_memory_qualex_refuses_and_auto_goes_on() {
    let graph = random(400, 0.9, 10, 0);
    let mut settings = Settings::default();
    (settings.method, settings.max_memory) = (Method::Qualex, Some(1 << 20));
    let refusal = qualex_ms::solve(&graph, &settings).unwrap_err();
    assert!(matches!(&refusal, Error::TooLarge(cause) if cause.contains("MiB") && cause.contains("auto")));
    let solution = run(&graph, Method::Auto, |auto| auto.max_memory = settings.max_memory);
    assert!(solution.warnings[0].contains("without the spectral stages"));
    assert!(solution.stages.iter().any(|stage| stage.name == "tabu"));
}

#[test]
fn the_trace_shows_the_point_that_the_solver_rounds_best() {
    let graph = random(120, 0.7, 10, 0);
    let trace = qualex_ms::trace(&graph, &Settings::default()).unwrap();
    let weight = graph.verify(Problem::Clique, &trace.clique).unwrap();
    assert_eq!((trace.eigenvalues.len(), trace.points[trace.best.unwrap()].weight), (120, weight));
    assert_eq!(
        solve(&graph, Method::Qualex).weight.to_f64(),
        weight.to_f64().max(trace.greedy_weight.to_f64())
    );
    for &[mu, value] in trace.secular.iter().step_by(97) {
        let terms = trace.coefficients.iter().zip(&trace.eigenvalues).map(|(c, l)| (c / (mu - l)).powi(2));
        assert!((terms.sum::<f64>() / value - 1.0).abs() < 1e-6);
    }
}
