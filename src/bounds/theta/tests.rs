//! Theta against closed forms, theorems and brute force.

use std::f64::consts::PI;

use rand::Rng;

use super::admm::Variant;
use super::*;
use crate::kernels::BitMatrix;
use crate::linalg::{Symmetric, least_eigenvalue};
use crate::run::Control;
use crate::testing::{Case, rng};

/// The least t that the steps reach, before any rounding to whole weights.
fn limit(adjacency: &BitMatrix, variant: Variant) -> f64 {
    let (n, control) = (adjacency.len(), Control::default());
    let mut admm = Admm::new(adjacency, &vec![1; n], variant);
    let upper = |_| {
        let iterate = admm.step(adjacency, &control).unwrap();
        let matrix = Symmetric::from_rows(n, |i, first| admm.entries(&iterate, i, first));
        iterate.t - least_eigenvalue(matrix, 1, &|_| true).unwrap().0
    };
    (0..150).map(upper).fold(f64::INFINITY, f64::min)
}

fn circulant(n: usize, jumps: &[usize]) -> BitMatrix {
    BitMatrix::from_fn(n, |u, v| jumps.contains(&(v - u)) || jumps.contains(&(n + u - v)))
}

fn hamming(length: u32, distance: u32) -> BitMatrix {
    BitMatrix::from_fn(1 << length, |u, v| (u ^ v).count_ones() >= distance)
}

fn converged(case: &Case) -> i128 {
    case.with(|problem| {
        let (bound, finished) = upper_bound(&problem).unwrap();
        assert!(finished);
        problem.lift_bound(bound)
    })
}

fn assert_near(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-3, "{found} against {expected}");
}

#[test]
fn odd_cycles_have_the_closed_form() {
    for n in [5, 7, 9, 15, 33] {
        let cosine = (PI / n as f64).cos();
        assert_near(
            limit(&circulant(n, &[1]).complement(), Variant::Schrijver),
            n as f64 * cosine / (1.0 + cosine),
        );
    }
}

#[test]
fn on_vertex_transitive_graphs_the_product_with_the_complement_is_n() {
    for graph in
        [circulant(13, &[1, 3, 4]), circulant(24, &[1, 2, 7]), circulant(37, &[2, 3, 11, 16]), hamming(6, 4)]
    {
        assert_near(
            limit(&graph, Variant::Lovasz) * limit(&graph.complement(), Variant::Lovasz),
            graph.len() as f64,
        );
    }
}

#[test]
fn the_strengthening_tightens_schrijver_s_example() {
    assert_near(limit(&hamming(6, 4), Variant::Lovasz), 16.0 / 3.0);
    assert_near(limit(&hamming(6, 4), Variant::Schrijver), 4.0);
}

#[test]
fn on_perfect_graphs_it_is_the_optimum() {
    let mut beats_coloring = 0;
    for seed in 0..60 {
        let (mut case, mut rng) = (Case::new(seed, 36, 0.25, [1, 20][seed as usize % 2]), rng(!seed));
        let places: Vec<[u8; 2]> = (0..36).map(|_| rng.random()).collect();
        let (bipartite, [x, y]) = (case.matrix.clone(), [0, 1]);
        case.matrix = BitMatrix::from_fn(36, |u, v| match seed % 3 {
            0 => (places[u][x], u).cmp(&(places[v][x], v)) == (places[u][y], u).cmp(&(places[v][y], v)),
            1 => !(places[u][x] % 2 != places[v][x] % 2 && bipartite.has_edge(u, v)),
            _ => places[u][x].abs_diff(places[v][x]) < places[u][y] / 8 + places[v][y] / 8,
        });
        let colored = case.with(|problem| problem.lift_bound(Theta::new(&problem).bound()));
        assert_eq!(converged(&case), case.optimum(), "seed {seed}");
        beats_coloring += usize::from(colored > case.optimum());
    }
    assert!(beats_coloring >= 20, "{beats_coloring}");
}

#[test]
fn components_are_rounded_down_apart() {
    // Each of these five pentagons has theta √5.
    let matrix = BitMatrix::from_fn(25, |u, v| u % 5 != v % 5 || [10, 15].contains(&(v - u)));
    assert_eq!(converged(&Case { matrix, weights: vec![1; 25] }), 10);
}

#[test]
fn it_tells_when_it_is_about_to_close_the_gap() {
    // Theta is 4 on the first, as is the optimum, and far above the optimum on the second.
    for (matrix, closes) in [(hamming(6, 4), true), (Case::new(0, 100, 0.7, 1).matrix, false)] {
        let case = Case { weights: vec![1; matrix.len()], matrix };
        case.with(|problem| {
            crate::qualex::from_every_vertex(&crate::qualex::Greedy::new(&problem));
            let mut theta = Theta::new(&problem);
            problem.prove(theta.bound());
            assert!(theta.promise() < CLOSING);
            theta.parts[0].guess = Some(limit(&case.matrix, Variant::Schrijver));
            assert_eq!(theta.promise() == CLOSING, closes);
            problem.prove(case.optimum() as i64 + 1);
            theta.parts[0].bound = case.optimum() as i64 + 1;
            assert_eq!(theta.promise() == CLOSING, closes, "its own bound must not discourage it");
        });
    }
}

#[test]
fn no_step_takes_the_bound_below_the_optimum() {
    for seed in 0..300 {
        let mut case = Case::any(seed, 36);
        if seed % 5 == 0 {
            case.weights.iter_mut().zip(0..).for_each(|(weight, v)| *weight = 1 << (v * 7 % 56));
        }
        let optimum = case.optimum();
        case.with(|problem| {
            let mut theta = Theta::new(&problem);
            for _ in 0..60 {
                theta.turn(&mut Budget::new(problem.control(), 1));
                assert!(problem.lift_bound(theta.bound()) >= optimum, "seed {seed}");
            }
        });
    }
}

#[test]
fn no_matrix_certifies_less_than_the_optimum() {
    let mut proofs = 0;
    for seed in 0..400 {
        let case = Case::new(seed, 2 + seed as usize % 40, 0.4, 1 + seed as i128 % 3);
        let (weights, control) =
            (Vec::from_iter(case.weights.iter().map(|&weight| weight as i64)), Control::default());
        // All zeros would prove anything, if the entries of adjacent pairs were taken on trust.
        let entry = [0.0, 0.6, -0.3, f64::NAN][seed as usize % 4];
        let certify = |estimate: i128| {
            crate::bounds::certificate::certify(&case.matrix, &weights, &control, estimate as f64, |_, _| {
                [entry; 32]
            })
        };
        assert_eq!(certify(case.optimum() - 1), None, "seed {seed}");
        proofs += usize::from(certify(200) == Some(200));
    }
    assert!(proofs >= 300, "{proofs}");
}
