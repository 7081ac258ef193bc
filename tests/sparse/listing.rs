//! The library's listing.

use std::ops::ControlFlow;

use qualex_ms::enumerate::{self, Selection};
use qualex_ms::{Graph, Problem, Settings, Weight, Weights};
use rand::Rng;

use crate::graphs::{dense_edges, list, rng, selection, sparse_edges, weighted};

/// Every non-empty clique, with its weight and whether it is maximal.
fn every_clique(graph: &Graph, weights: &[i64]) -> Vec<(Vec<usize>, i128, bool)> {
    let (mut all, mut stack) = (Vec::new(), Vec::from_iter((0..weights.len()).map(|v| vec![v])));
    while let Some(clique) = stack.pop() {
        let extensions: Vec<usize> =
            (0..weights.len()).filter(|&v| clique.iter().all(|&u| graph.has_edge(u, v))).collect();
        stack.extend(
            extensions.iter().filter(|&v| Some(v) > clique.last()).map(|&v| [&clique[..], &[v]].concat()),
        );
        let weight = clique.iter().map(|&v| i128::from(weights[v])).sum();
        all.push((clique, weight, extensions.is_empty()));
    }
    all.sort();
    all
}

#[test]
fn the_listing_equals_brute_force_under_weights_of_any_sign_and_size() {
    for seed in 0..1500 {
        let mut rng = rng(seed);
        // Isolated vertices make the graph thin enough to be stored as lists.
        let (core, spare) = (rng.random_range(0..12), if seed % 3 == 0 { 150 } else { 0 });
        let density = rng.random();
        let edges = dense_edges(&mut rng, &Vec::from_iter(0..core), density);
        let range = [1..=1, 0..=2, -3..=5, -4..=0, i64::MAX - 2..=i64::MAX][seed as usize % 5].clone();
        let weights: Vec<i64> = (0..core + spare).map(|_| rng.random_range(range.clone())).collect();
        let graph = weighted(edges, weights.clone());
        let all = every_clique(&graph, &weights);
        let mut limit = || all.get(rng.random_range(0..=all.len())).map(|clique| clique.1);
        let (first, second) = (limit(), limit());
        let optimum = all.iter().map(|clique| clique.1).max().unwrap_or(0).max(0);
        let (low, high) = (first.min(second), first.max(second));
        for (min, max, non_maximal) in
            [(None, None, false), (high, None, false), (low, high, false), (low, high, true)]
        {
            let ranged = min.is_some() || max.is_some();
            let wanted = |&&(_, weight, maximal): &&(_, i128, bool)| match ranged {
                true => {
                    min.is_none_or(|min| weight >= min)
                        && max.is_none_or(|max| weight <= max)
                        && (maximal || non_maximal)
                }
                false => weight == optimum,
            };
            let expected: Vec<_> = all.iter().filter(wanted).map(|clique| clique.0.clone()).collect();
            let mut selection = selection(None, None, non_maximal && ranged);
            (selection.min_weight, selection.max_weight) =
                (min.map(Weight::Integer), max.map(Weight::Integer));
            assert_eq!(
                list(&graph, &selection, &Settings::default()),
                expected,
                "seed {seed}: {selection:?}"
            );
            if spare == 0 {
                let mut settings = Settings::default();
                settings.problem = Problem::IndependentSet;
                assert_eq!(
                    list(&graph.complement().unwrap(), &selection, &settings),
                    expected,
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn blocks_cut_from_a_matrix_and_from_lists_agree() {
    let mut rng = rng(1);
    let edges = dense_edges(&mut rng, &Vec::from_iter(0..260), 0.35);
    let weights: Vec<i64> = (0..20_000).map(|_| rng.random_range(1..10)).collect();
    let (whole, thin) = (weighted(edges.clone(), weights[..260].to_vec()), weighted(edges, weights));
    for selection in [selection(Some(35), None, false), selection(Some(40), Some(44), true)] {
        let expected = list(&whole, &selection, &Settings::default());
        assert!(expected.len() > 100);
        assert_eq!(list(&thin, &selection, &Settings::default()), expected);
    }
}

/// The listing as it comes.
fn in_order(graph: &Graph, selection: &Selection, threads: usize) -> Vec<Vec<usize>> {
    let (mut settings, mut found) = (Settings::default(), Vec::new());
    settings.threads = Some(threads);
    let summary = enumerate::cliques(graph, selection, &settings, |clique, _| {
        found.push(clique.to_vec());
        ControlFlow::Continue(())
    });
    assert!(summary.unwrap().complete);
    found
}

#[test]
fn the_order_does_not_depend_on_the_threads() {
    let mut rng = rng(3);
    let dense = weighted(dense_edges(&mut rng, &Vec::from_iter(0..150), 0.5), vec![1; 150]);
    let sparse = weighted(sparse_edges(&mut rng, 20_000, 60_000), vec![1; 20_000]);
    let thin = weighted(dense_edges(&mut rng, &Vec::from_iter(0..400), 0.3), [1, 2].repeat(200));
    for graph in [dense, sparse, thin] {
        for selection in [Selection::default(), selection(Some(1), None, false)] {
            let alone = in_order(&graph, &selection, 1);
            assert!(
                !alone.is_empty()
                    && [2, 5].iter().all(|&threads| in_order(&graph, &selection, threads) == alone)
            );
        }
    }
}

#[test]
fn the_bounds_lose_no_clique_in_blocks_of_any_width() {
    for (seed, n, density) in [(0, 40, 0.9), (1, 60, 0.75), (2, 130, 0.55), (3, 260, 0.4), (4, 900, 0.1)] {
        for range in [1..=1, 0..=3, -2..=30] {
            let mut rng = rng(seed);
            let mut edges = dense_edges(&mut rng, &Vec::from_iter(0..n), density);
            // The block of a vertex that meets all others is nearly the whole graph.
            edges.extend((1..n).map(|v| (0, v)).chain((1..n / 2).map(|v| (n - 1, v))));
            let graph = weighted(edges, (0..n).map(|_| rng.random_range(range.clone())).collect());
            let mut all = list(&graph, &selection(Some(-100), None, false), &Settings::default());
            let weight = |clique: &[usize]| graph.verify(Problem::Clique, clique).unwrap().to_f64() as i64;
            let least = all.iter().map(|clique| weight(clique)).max().unwrap() * 9 / 10;
            all.retain(|clique| weight(clique) >= least);
            assert_eq!(
                list(&graph, &selection(Some(least), None, false), &Settings::default()),
                all,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_ties_of_a_thin_weighted_graph_are_those_of_the_plain_listing() {
    for seed in 0..24 {
        let (n, mut rng) = (if seed % 3 == 0 { 700 } else { 240 }, rng(seed));
        let edges = dense_edges(&mut rng, &Vec::from_iter(0..n), 0.3);
        let weights = Vec::from_iter((0..n).map(|_| rng.random_range(1..=2 + seed as i64 % 4)));
        let (mut graph, mut settings) = (weighted(edges, weights.clone()), Settings::default());
        if seed % 2 == 1 {
            graph
                .set_weights(Weights::reals(weights.iter().map(|&w| 0.1 * w as f64).collect()).unwrap())
                .unwrap();
        }
        settings.require.extend((seed % 3 == 0).then_some(5));
        let mut plain = selection(None, None, true);
        settings.method = qualex_ms::Method::Exact;
        plain.min_weight = Some(qualex_ms::solve(&graph, &settings).unwrap().weight);
        assert_eq!(
            list(&graph, &Selection::default(), &settings),
            list(&graph, &plain, &settings),
            "seed {seed}"
        );
    }
}

#[test]
fn more_ties_than_the_proof_can_keep_are_all_listed() {
    // A heavy vertex from each of three sides of 20 is a heaviest clique.
    let edges = (0..60).flat_map(|u| (0..u).map(move |v| (u, v))).filter(|(u, v)| u % 3 != v % 3);
    let graph =
        weighted(edges.chain((61..210).map(|v| (v - 1, v))).collect(), [vec![2; 60], vec![1; 150]].concat());
    assert_eq!(list(&graph, &Selection::default(), &Settings::default()).len(), 8000);
}

#[test]
fn real_weights_that_differ_by_rounding_tie() {
    let mut graph = Graph::from_edges(4, [(0, 1)]).unwrap();
    graph.set_weights(Weights::reals(vec![0.1, 0.2, 0.3, 0.2999999]).unwrap()).unwrap();
    let mut exactly = Selection::default();
    (exactly.min_weight, exactly.max_weight) = (Some(Weight::Real(0.3)), Some(Weight::Real(0.3)));
    for selection in [Selection::default(), exactly] {
        assert_eq!(list(&graph, &selection, &Settings::default()), [vec![0, 1], vec![2]]);
    }
}

#[test]
fn a_deep_clique_needs_no_deep_stack() {
    let listing = std::thread::Builder::new().stack_size(128 << 10).spawn(|| {
        let graph = Graph::from_edges(1000, [(0, 1)]).unwrap().complement().unwrap();
        list(&graph, &selection(Some(1), None, false), &Settings::default())
    });
    assert_eq!(Vec::from_iter(listing.unwrap().join().unwrap().iter().map(Vec::len)), [999, 999]);
}

#[test]
fn a_large_sparse_graph_is_listed_in_little_memory() {
    let (n, mut rng) = (100_000, rng(2));
    let mut edges = sparse_edges(&mut rng, n, 2 * n);
    edges.extend((1..n).map(|v| (0, v)));
    let planted = [vec![0, 5, 70, 900, 4000, 99_999], vec![0, 6, 70, 901, 4001, 50_000]];
    edges.extend(planted.iter().flat_map(|clique| dense_edges(&mut rng, clique, 1.0)));
    let mut settings = Settings::default();
    settings.max_memory = Some(32 << 20);
    assert_eq!(list(&Graph::from_edges(n, edges).unwrap(), &Selection::default(), &settings), planted);
}

#[test]
fn the_visitor_and_a_cancellation_end_an_endless_listing() {
    let graph = Graph::from_edges(400, (0..200).map(|v| (v, v + 200))).unwrap().complement().unwrap();
    let (all, mut settings) = (selection(Some(1), None, false), Settings::default());
    settings.threads = Some(3);
    let broken = enumerate::cliques(&graph, &all, &settings, |_, _| ControlFlow::Break(())).unwrap();
    assert_eq!((broken.count, broken.complete), (1, false));
    let cancelled = enumerate::cliques(&graph, &all, &settings, |_, _| {
        settings.cancel.cancel();
        ControlFlow::Continue(())
    });
    assert!(!cancelled.unwrap().complete);
}

#[test]
fn a_selection_without_sense_is_refused() {
    let graph = Graph::from_edges(2, [(0, 1)]).unwrap();
    let mut endless = Selection::default();
    endless.min_weight = Some(Weight::Real(f64::NAN));
    let cases = [
        (selection(Some(3), Some(2), false), "above"),
        (selection(None, None, true), "need"),
        (endless, "finite"),
    ];
    for (selection, cause) in cases {
        let result =
            enumerate::cliques(&graph, &selection, &Settings::default(), |_, _| ControlFlow::Continue(()));
        assert!(result.unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn a_huge_weight_elsewhere_moves_no_clique_across_a_limit() {
    for seed in 0..600 {
        let mut rng = rng(seed);
        let mut graph = Graph::from_edges(9, dense_edges(&mut rng, &Vec::from_iter(0..9), 0.5)).unwrap();
        let choices = [0.1, 0.2, 0.4, 0.75, 3e-30, 1e38, 7e250, -0.3, -1e38, -1e-200];
        let weights = (0..9).map(|_| choices[rng.random_range(0..7 + seed as usize % 4)]).collect();
        graph.set_weights(Weights::reals(weights).unwrap()).unwrap();
        let limit = [0.0, 1e-29, 0.33, 1.01, 5.0, 2.5e38, -0.21][rng.random_range(0..7)];
        for (is_least, non_maximal) in [(true, false), (true, true), (false, false), (false, true)] {
            let is_within = |weight: f64| if is_least { weight >= limit } else { weight <= limit };
            let expected = every_clique(&graph, &[0; 9]).into_iter().filter(|(clique, _, maximal)| {
                (*maximal || non_maximal)
                    && is_within(graph.verify(Problem::Clique, clique).unwrap().to_f64())
            });
            let mut selection = selection(None, None, non_maximal);
            *(if is_least { &mut selection.min_weight } else { &mut selection.max_weight }) =
                Some(Weight::Real(limit));
            let expected = Vec::from_iter(expected.map(|clique| clique.0));
            assert_eq!(list(&graph, &selection, &Settings::default()), expected, "seed {seed}");
        }
    }
}
