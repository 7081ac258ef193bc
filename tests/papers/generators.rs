use qualex_ms::generate::{self, CodeKind, Hidden, Random, Sanchis};
use qualex_ms::{Graph, Problem, Weight};

use crate::{optimum, random};

fn degrees(graph: &Graph) -> Vec<f64> {
    let mut degrees = vec![0.0; graph.vertex_count()];
    graph.edges().flat_map(|(u, v)| [u, v]).for_each(|v| degrees[v] += 1.0);
    degrees
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

fn irregular(vertices: usize, density: f64) -> Graph {
    let mut settings = Random::new(vertices, density);
    settings.irregular = true;
    generate::random(&settings).unwrap()
}

/// FNV-1a over the edges and the weights.
fn fingerprint(graph: &Graph) -> u64 {
    let edges = graph.edges().flat_map(|(u, v)| [u as u64, v as u64]);
    let weights = graph.weights().iter().map(|weight| weight.to_string().parse::<u64>().unwrap());
    edges.chain(weights).fold(0xcbf2_9ce4_8422_2325, |hash, word| (hash ^ word).wrapping_mul(0x100_0000_01b3))
}

#[test]
fn seeded_graphs_are_the_same_in_every_release() {
    let mut relabelled = Sanchis::new(130, 4193, 10);
    (relabelled.relabel, relabelled.seed) = (true, 7);
    let graphs = [
        random(200, 0.7, 10, 1),
        random(5000, 0.002, i64::MAX as u64, 2),
        irregular(200, 0.7),
        irregular(5000, 0.002),
        generate::sanchis(&Sanchis::new(130, 4193, 10)).unwrap().graph,
        generate::sanchis(&relabelled).unwrap().graph,
        generate::hidden(&Hidden::new(200, 0.65, 20)).unwrap().graph,
        generate::hidden(&Hidden::new(5000, 0.002, 8)).unwrap().graph,
    ];
    let expected = [
        16101438853233534758,
        16880392129260976804,
        8084245065281679094,
        5399163518103090287,
        11746748112371353833,
        9186753273069265410,
        3277961894817954639,
        2993991851890224547,
    ];
    assert_eq!(graphs.each_ref().map(fingerprint), expected);
}

#[test]
fn random_graphs_have_the_requested_density() {
    for (n, density) in
        [(0, 0.5), (1, 0.01), (50, 0.0), (50, 1e-320), (50, 1.0), (400, 0.3), (600, 0.03), (300_000, 1e-6)]
    {
        let expected = density * (n * n - n) as f64 / 2.0;
        let edges = random(n, density, 1, 3).edge_count() as f64;
        assert!(
            (edges - expected).abs() <= 4.0 * (expected * (1.0 - density)).sqrt(),
            "{n}, {density}: {edges}"
        );
    }
}

#[test]
fn a_sparse_random_graph_can_have_any_pair() {
    let mut counts = [[0; 5]; 5];
    (0..4000).for_each(|seed| random(5, 0.025, 1, seed).edges().for_each(|(u, v)| counts[u][v] += 1));
    assert!((0..5).all(|u| (u + 1..5).all(|v| (65..135).contains(&counts[u][v]))), "{counts:?}");
}

#[test]
fn irregular_graphs_keep_the_mean_degree_and_spread_the_rest() {
    for (n, density) in [(1000, 0.3), (1000, 0.8), (8000, 0.01)] {
        let (degrees, expected) = (degrees(&irregular(n, density)), density * (n - 1) as f64);
        assert!((mean(degrees.iter().copied()) / expected - 1.0).abs() < 0.06);
        assert!(
            mean(degrees.iter().map(|degree| (degree - expected).powi(2))) > 5.0 * expected * (1.0 - density)
        );
    }
}

#[test]
fn weights_fill_their_range_and_leave_the_edges_alone() {
    let (weighted, plain) = (random(200, 0.2, 4, 5), random(200, 0.2, 1, 5));
    assert!(plain.weights().is_unit() && weighted.edges().eq(plain.edges()));
    let counts = [1, 2, 3, 4].map(|w| weighted.weights().iter().filter(|&weight| weight == w.into()).count());
    assert!(counts.iter().sum::<usize>() == 200 && counts.iter().all(|&count| count > 25), "{counts:?}");
}

#[test]
fn sanchis_graphs_are_exact_over_the_whole_allowed_range() {
    for (n, k) in (1..12).flat_map(|n| (1..=n).map(move |k| (n, k))) {
        let turan = (0..n).flat_map(|u| (0..u).filter(move |v| (u - v) % k != 0)).count();
        for edges in 0..=n * n / 2 {
            let mut settings = Sanchis::new(n, edges as u64, k);
            (settings.relabel, settings.seed) = (edges % 2 == 0, edges as u64);
            let result = generate::sanchis(&settings);
            assert_eq!(result.is_ok(), (k * (k - 1) / 2..=turan).contains(&edges));
            if let Ok(planted) = result {
                let (graph, size) = (&planted.graph, Weight::from(k as i64));
                assert_eq!((graph.edge_count(), optimum(graph)), (edges, size));
                assert_eq!(graph.verify(Problem::Clique, &planted.clique).unwrap(), size);
            }
        }
    }
}

#[test]
fn the_degrees_do_not_reveal_a_hidden_clique() {
    for (n, density, size) in [(800, 0.5, 100), (6000, 0.01, 50)] {
        let planted = generate::hidden(&Hidden::new(n, density, size)).unwrap();
        assert_eq!(
            planted.graph.verify(Problem::Clique, &planted.clique).unwrap(),
            Weight::from(size as i64)
        );
        let (degrees, expected) = (degrees(&planted.graph), density * (n - 1) as f64);
        let tolerance = 4.0 * (expected / size as f64).sqrt();
        assert!((mean(planted.clique.iter().map(|&v| degrees[v])) - expected).abs() < tolerance);
        assert!((mean(degrees.iter().copied()) - expected).abs() < tolerance / 2.0);
        let seen = |v: usize| planted.clique.iter().filter(|&&u| planted.graph.has_edge(u, v)).count();
        let counts: Vec<_> = (0..n).filter(|v| !planted.clique.contains(v)).map(seen).collect();
        assert!(counts.iter().max().unwrap() - counts.iter().min().unwrap() <= 1);
    }
}

#[test]
fn code_graphs_have_sloanes_edge_counts_and_code_sizes() {
    let rows = [
        ("1dc", 6, 543, 10),
        ("2dc", 7, 5173, 5),
        ("1tc", 6, 192, 20),
        ("1et", 6, 264, 18),
        ("1zc", 7, 1120, 18),
    ];
    for (kind, length, edges, size) in rows {
        let graph = generate::code(kind.parse().unwrap(), length).unwrap();
        assert_eq!(
            (graph.edge_count(), optimum(&graph.complement().unwrap())),
            (edges, size.into()),
            "{kind}"
        );
    }
}

#[test]
fn permutation_graphs_keep_the_identity_and_hold_the_largest_codes() {
    assert_eq!(generate::permutation_code(7, 5).unwrap().vertex_count(), 5040 - 21 - 70 - 315);
    for (length, distance, size) in [(1, 1, 1), (4, 2, 24), (4, 3, 12), (5, 4, 20), (5, 5, 5)] {
        assert_eq!(optimum(&generate::permutation_code(length, distance).unwrap()), size.into());
    }
}

#[test]
fn short_c_fat_rings_are_complete() {
    for c in [6.0, 9.0, 20.0] {
        assert_eq!(generate::c_fat(100, c).unwrap().edge_count(), 4950);
    }
}

#[test]
fn impossible_parameters_are_refused_with_the_allowed_range() {
    let mut weightless = Random::new(5, 0.5);
    weightless.max_weight = 0;
    let refusals = [
        (generate::hamming(64, 2).err(), "from 1 to 16, not 64"),
        (generate::hamming(8, 0).err(), "from 1 to 8, not 0"),
        (generate::johnson(8, 9, 2).err(), "from 1 to 8, not 9"),
        (generate::johnson(60, 30, 4).err(), "from 1 to 3 or from 57 to 60, not 30"),
        (generate::keller(40).err(), "from 1 to 8"),
        (generate::keller_dimacs(0).err(), "from 1 to 8"),
        (generate::c_fat(100, 22.0).err(), "from 0.218 to 21.714, not 22"),
        (generate::c_fat(100, f64::NAN).err(), "not NaN"),
        (generate::c_fat(1, 1.0).err(), "from 2 to"),
        (generate::sanchis(&Sanchis::new(50, 1001, 5)).err(), "from 10 to 1000, not 1001"),
        (generate::sanchis(&Sanchis::new(50, 0, 51)).err(), "from 1 to 50, not 51"),
        (generate::random(&Random::new(5, 1.5)).err(), "from 0 to 1, not 1.5"),
        (generate::random(&Random::new(usize::MAX, 0.0)).err(), "from 0 to 1000000000"),
        (generate::random(&Random::new(10_000_000, 0.5)).err(), "of memory"),
        (generate::random(&Random::new(10_000_000, 0.01)).err(), "of memory"),
        (generate::random(&weightless).err(), "from 1 to"),
        (generate::hidden(&Hidden::new(101, 0.1, 12)).err(), "from 1 to 11, not 12"),
        (generate::hidden(&Hidden::new(100, 0.9, 51)).err(), "from 1 to 50, not 51"),
        (generate::permutation_code(20, 5).err(), "from 1 to 8"),
        (generate::code(CodeKind::TwoDeletions, 1).err(), "from 2 to 16"),
    ];
    for (error, words) in refusals {
        let message = error.expect(words).to_string();
        assert!(message.contains(words), "{message}");
    }
}
