use qualex_ms::{Eigensolver, Error, Method, Settings, Status, generate};

use crate::{random, run, solve, with_reals};

#[test]
fn scaling_the_weights_by_a_power_of_two_changes_nothing() {
    for seed in 0..6 {
        let graph = random(90, 0.7, 1000, seed);
        let weights: Vec<f64> = graph.weights().iter().map(|weight| weight.to_f64().sqrt()).collect();
        for method in [Method::Qualex, Method::Auto] {
            let scaled = |power| solve(&with_reals(&graph, weights.iter().map(|w| w * 2f64.powi(power)).collect()), method);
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
fn every_eigensolver_finds_a_hidden_clique_that_greedy_misses() {
    let graph = generate::hidden(400, 0.75, 33, 1).unwrap();
    assert!(solve(&graph, Method::Greedy).vertices.len() < 33);
    let solvers = if cfg!(feature = "openblas") { Eigensolver::ALL } else { &[Eigensolver::Auto] };
    for &solver in solvers {
        let solution = run(&graph, Method::Qualex, |settings| settings.eigensolver = solver);
        assert_eq!((solution.vertices.len(), solution.found_by, solution.status), (33, "qualex", Status::Feasible));
    }
}

#[test]
fn without_memory_qualex_refuses_and_auto_goes_on() {
    let graph = random(400, 0.9, 10, 0);
    let mut settings = Settings::default();
    (settings.method, settings.max_memory) = (Method::Qualex, Some(1 << 20));
    let refusal = qualex_ms::solve(&graph, &settings).unwrap_err();
    assert!(matches!(&refusal, Error::TooLarge(cause) if cause.contains("MiB") && cause.contains("auto")));
    let solution = run(&graph, Method::Auto, |auto| (auto.max_memory, auto.target) = (settings.max_memory, Some(330.into())));
    assert!(solution.warnings[0].contains("without the spectral stages"));
    assert!(solution.stages.iter().any(|stage| stage.name == "tabu"));
}

#[test]
fn the_trace_shows_the_point_that_the_solver_rounds_best() {
    let graph = generate::hidden(200, 0.7, 22, 3).unwrap();
    let trace = qualex_ms::trace(&graph, &Settings::default()).unwrap();
    assert_eq!((trace.eigenvalues.len(), trace.clique.len()), (200, 22));
    assert_eq!(trace.points[trace.best.unwrap()].weight, 22.into());
    for &[mu, value] in trace.secular.iter().step_by(97) {
        let terms = trace.coefficients.iter().zip(&trace.eigenvalues).map(|(c, l)| (c / (mu - l)).powi(2));
        assert!((terms.sum::<f64>() / value - 1.0).abs() < 1e-6);
    }
}
