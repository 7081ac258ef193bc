//! Graphs that branch and bound can't prove, and whose optimum is known from how they are made.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use qualex_ms::{Cancel, Graph, Method, Problem, Solution, Status, Watcher, Weight, Weights};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::{random, run, solve, with_reals};

type Edges = Vec<(usize, usize)>;

fn shuffled(n: usize, edges: Edges) -> Graph {
    let mut names = Vec::from_iter(0..n);
    names.shuffle(&mut SplitMix64::seed_from_u64(1));
    Graph::from_edges(n, edges.into_iter().map(|(u, v)| (names[u], names[v]))).unwrap()
}

fn independent_set(conflicts: &Graph, method: Method) -> Solution {
    run(conflicts, method, |settings| settings.problem = Problem::IndependentSet)
}

/// Checks all three problems against the heaviest independent set of `conflicts`, and returns that run.
fn assert_proven(conflicts: &Graph, method: Method, optimum: i128) -> Solution {
    let total = conflicts.weights().iter().map(Weight::to_f64).sum::<f64>() as i128;
    let cover = run(conflicts, method, |settings| settings.problem = Problem::VertexCover);
    let (set, clique) = (independent_set(conflicts, method), solve(&conflicts.complement().unwrap(), method));
    for (solution, weight) in [(&set, optimum), (&clique, optimum), (&cover, total - optimum)] {
        assert_eq!(
            (solution.weight, solution.status),
            (Weight::Integer(weight), Status::Optimal),
            "{}",
            solution.problem
        );
    }
    set
}

fn grid(width: usize, length: usize, steps: &[(usize, usize)]) -> Edges {
    let cells = (0..length).flat_map(|y| (0..width).map(move |x| (x, y)));
    let moves = cells.flat_map(|(x, y)| steps.iter().map(move |&(dx, dy)| (x, y, (x + dx) % width, y + dy)));
    moves
        .filter(|&(.., y)| y < length)
        .map(|(x, y, to_x, to_y)| (x + width * y, to_x + width * to_y))
        .collect()
}

#[test]
fn a_solution_hidden_among_random_constraints_is_found_and_proven() {
    // Xu and Li's model RB: 30 variables with 15 values each, of which the first never conflict.
    let mut rng = SplitMix64::seed_from_u64(0);
    let mut edges = Edges::from_iter((0..450).flat_map(|v| (v - v % 15..v).map(move |u| (u, v))));
    for _ in 0..284 {
        let [a, b] = [0; 2].map(|_| 15 * rng.random_range(0..30));
        edges.extend((1..225).filter(|_| rng.random_bool(0.25)).map(|pair| (a + pair / 15, b + pair % 15)));
    }
    assert_eq!(assert_proven(&shuffled(450, edges), Method::Auto, 30).bound_by, Some("partition"));
}

/// An edge for each variable and a triangle for each clause. The clauses hold if every variable is true.
#[cfg(feature = "maxsat")]
fn formula(variables: usize, clauses: usize) -> Edges {
    let mut rng = SplitMix64::seed_from_u64(2);
    let mut edges = Edges::from_iter((0..variables).map(|x| (2 * x, 2 * x + 1)));
    for first in (2 * variables..).step_by(3).take(clauses) {
        // Leaving out the clauses that are all true as well keeps the solution from showing in the signs.
        let signs = rng.random_range(1..7);
        for corner in 0..3 {
            edges.push((first + corner, first + (corner + 1) % 3));
            edges.push((first + corner, 2 * rng.random_range(0..variables) + (signs >> corner & 1)));
        }
    }
    edges
}

#[test]
#[cfg(feature = "maxsat")]
fn a_satisfiable_formula_is_proven_alike_in_every_run() {
    let graph = shuffled(2 * 170 + 3 * 740, formula(170, 740));
    let first = assert_proven(&graph, Method::Exact, 170 + 740);
    assert_eq!(independent_set(&graph, Method::Exact).vertices, first.vertices);
}

#[test]
#[cfg(feature = "maxsat")]
fn cores_close_a_gap_that_colouring_cannot() {
    // A join of Grötzsch graphs, less a few edges. Each needs four colours, and has no triangle.
    let mut rng = SplitMix64::seed_from_u64(3);
    let on_cycle = |u: usize, v: usize| matches!((u + 10 - v) % 5, 1 | 4);
    let within = |u: usize, v: usize| if v == 10 { u >= 5 } else { u < 5 && on_cycle(u, v) };
    let pairs = (0..11 * 20).flat_map(|v| (0..v).map(move |u| (u, v)));
    let conflicts = |&(u, v): &(usize, usize)| match u / 11 == v / 11 {
        true => !within(u % 11, v % 11),
        false => (u % 11 >= 2 || v % 11 >= 2) && rng.random_bool(0.02),
    };
    assert_eq!(
        assert_proven(&shuffled(220, pairs.filter(conflicts).collect()), Method::Exact, 40).bound_by,
        Some("maxsat")
    );
}

#[test]
fn a_narrow_graph_is_proven_with_any_weights() {
    // Each ring of 7 holds three vertices at most, and can hold them beside the three of the ring before.
    let graph = shuffled(7 * 150, grid(7, 150, &[(1, 0), (0, 1)]));
    assert_proven(&graph, Method::Auto, 3 * 150);
    let mut rng = SplitMix64::seed_from_u64(4);
    let weighted = with_reals(&graph, (0..7 * 150).map(|_| 1.0 + rng.random::<f64>()).collect());
    let solution = independent_set(&weighted, Method::Auto);
    assert_eq!((solution.status, solution.bound_by), (Status::Optimal, Some("dynamic")));
}

/// A regular bipartite graph on twice `side` vertices, which are numbered side by side.
fn bipartite(side: usize) -> Edges {
    let (mut rng, mut partners) = (SplitMix64::seed_from_u64(5), Vec::from_iter(side..2 * side));
    let matching = |_| {
        partners.shuffle(&mut rng);
        Edges::from_iter(partners.iter().copied().enumerate())
    };
    (0..6).flat_map(matching).collect()
}

#[test]
fn a_bipartite_graph_too_large_for_a_matrix_is_solved_by_flow() {
    let mut graph = shuffled(40_000, bipartite(20_000));
    let solution = independent_set(&graph, Method::Auto);
    assert_eq!((solution.weight, solution.status), (20_000.into(), Status::Optimal));
    graph.set_weights(Weights::mod200(40_000)).unwrap();
    // Branch and cut would get there too, but needs more memory.
    let solution = run(&graph, Method::Auto, |settings| {
        (settings.problem, settings.max_memory) = (Problem::IndependentSet, Some(40 << 20))
    });
    assert_eq!((solution.status, solution.bound_by), (Status::Optimal, Some("flow")));
}

#[test]
fn what_the_flow_leaves_of_a_nearly_bipartite_graph_is_solved_in_its_place() {
    // The heavier side is fixed. That leaves a clique of 30, each of whose vertices hangs on the lighter side.
    let mut edges = bipartite(15_000);
    edges.extend((0..30).flat_map(|v| (0..v).map(move |u| (30_000 + u, 30_000 + v))));
    edges.extend((0..30).map(|v| (v, 30_000 + v)));
    let mut graph = Graph::from_edges(30_030, edges).unwrap();
    graph.set_weights(Weights::integers((0..30_030).map(|v| 10 + i64::from(v >= 15_000)).collect())).unwrap();
    let solution = independent_set(&graph, Method::Auto);
    assert_eq!((solution.weight, solution.status), ((11 * 15_001).into(), Status::Optimal));
    assert!(solution.stages.iter().any(|stage| stage.name == "flow"));
}

#[test]
fn an_engine_without_memory_is_left_out() {
    let graph = shuffled(7 * 150, grid(7, 150, &[(1, 0), (0, 1)]));
    let solution = run(&graph, Method::Auto, |settings| {
        (settings.problem, settings.max_memory) = (Problem::IndependentSet, Some(300_000))
    });
    assert!(solution.stages.iter().all(|stage| !["dynamic", "maxsat"].contains(&stage.name)));
    assert!(solution.status == Status::Feasible && solution.bound_by.is_some());
}

#[test]
fn a_random_graph_gets_no_search_over_its_partition() {
    let solution = solve(&random(500, 0.9, 1, 0), Method::Auto);
    assert!(solution.stages.iter().all(|stage| stage.name != "transversal"));
}

/// The disjoint union of `count` graphs, with their weights.
fn union(count: u64, part: impl Fn(u64) -> Graph) -> Graph {
    let (mut edges, mut weights) = (Edges::new(), Vec::new());
    for part in (0..count).map(part) {
        edges.extend(part.edges().map(|(u, v)| (u + weights.len(), v + weights.len())));
        weights.extend(part.weights().iter().map(Weight::to_f64));
    }
    with_reals(&Graph::from_edges(weights.len(), edges).unwrap(), weights)
}

#[test]
fn a_graph_and_its_complement_take_the_same_way() {
    let graphs = [
        union(12, |seed| random(60, 0.2, 200, seed)),
        union(3, |seed| random(90, 0.5, 200, seed)),
        random(120, 0.1, 10, 0),
        random(400, 0.98, 10, 0),
    ];
    for graph in graphs {
        let (set, clique) =
            (independent_set(&graph, Method::Auto), solve(&graph.complement().unwrap(), Method::Auto));
        let way = |solution: &Solution| {
            (solution.weight, solution.nodes, Vec::from_iter(solution.stages.iter().map(|stage| stage.name)))
        };
        assert!(set.status == Status::Optimal && set.nodes < 100_000, "{set:?}");
        assert_eq!(way(&set), way(&clique));
    }
}

#[test]
fn every_component_gets_a_local_search_before_any_gets_a_tree_when_time_is_short() {
    let graph = union(3000, |seed| random(200, 0.03, 1, seed));
    let (cancel, seen) = (Cancel::new(), Arc::new(Mutex::new(Vec::new())));
    let (handle, stages) = (cancel.clone(), seen.clone());
    let watcher = Watcher::new(move |progress| {
        let mut stages = stages.lock().unwrap();
        stages.extend(["iterated", "exact"].into_iter().filter(|&stage| stage == progress.stage));
        (stages.len() == 3000).then(|| handle.cancel());
    });
    run(&graph, Method::Auto, |settings| {
        (settings.problem, settings.time_limit) = (Problem::IndependentSet, Some(Duration::from_secs(30)));
        (settings.cancel, settings.watcher) = (cancel, Some(watcher));
    });
    assert_eq!(seen.lock().unwrap()[..3000], ["iterated"; 3000]);
}

#[test]
#[cfg(feature = "maxsat")]
fn a_panic_in_the_condition_for_stopping_reaches_the_caller_from_inside_the_sat_solver() {
    use std::panic::{AssertUnwindSafe, catch_unwind};
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

    let graph = shuffled(2 * 170 + 3 * 740, formula(170, 740));
    for after in 1..12 {
        let looks = Arc::new(AtomicU64::new(u64::MAX));
        let counted = looks.clone();
        // From then on it panics at every look, also while the first panic unwinds.
        let cancel = Cancel::when(move || {
            counted.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).expect("on purpose");
            false
        });
        let watcher = Watcher::new(move |progress| {
            (progress.stage == "maxsat").then(|| looks.fetch_min(after, Relaxed));
        });
        let solve = || {
            run(&graph, Method::Exact, |settings| {
                (settings.problem, settings.cancel, settings.watcher) =
                    (Problem::IndependentSet, cancel, Some(watcher))
            })
        };
        assert!(catch_unwind(AssertUnwindSafe(solve)).is_err());
    }
}

/// Bids on a few neighbouring items each, which conflict where they share one.
fn auction(bids: usize, items: usize, seed: u64) -> Graph {
    let mut rng = SplitMix64::seed_from_u64(seed);
    let (mut bidders, mut weights) = (vec![Vec::new(); items], Vec::new());
    for bid in 0..bids {
        let (first, size) = (rng.random_range(0..items), rng.random_range(2..6));
        (0..size).for_each(|_| bidders[(first + rng.random_range(0..12)) % items].push(bid));
        weights.push(size * rng.random_range(80..120));
    }
    let edges = bidders.iter().flat_map(|all| all.iter().flat_map(|&u| all.iter().map(move |&v| (u, v))));
    let mut graph = Graph::from_edges(bids, edges).unwrap();
    graph.set_weights(Weights::integers(weights)).unwrap();
    graph
}

#[test]
fn an_auction_is_proven_by_branch_and_cut_and_agrees_with_the_published_search() {
    for seed in 0..30 {
        let graph = auction(70, 30, seed);
        let optimum = independent_set(&graph, Method::Cp).weight.to_f64() as i128;
        assert_proven(&graph, Method::Auto, optimum);
    }
    let graph = auction(900, 120, 0);
    let solution = independent_set(&graph, Method::Auto);
    assert_eq!((solution.status, solution.bound_by), (Status::Optimal, Some("cuts")));
    assert_proven(&graph, Method::Exact, solution.weight.to_f64() as i128);
}

#[test]
fn the_search_over_neighbourhoods_beats_the_plain_one_on_a_large_auction_and_repeats() {
    let graph = auction(12_000, 1600, 0);
    let again = |method| {
        run(&graph, method, |settings| {
            (settings.problem, settings.threads) = (Problem::IndependentSet, Some(3))
        })
    };
    let solution = again(Method::Auto);
    assert!(
        solution.found_by == "lns" && solution.weight > again(Method::Tabu).weight,
        "{}",
        solution.found_by
    );
    assert_eq!(again(Method::Auto).vertices, solution.vertices);
}

#[test]
fn weights_far_inside_the_tolerance_join_the_answer_and_its_bound_but_not_the_search() {
    // Five-cycles of huge weights. Beside each hangs a tiny vertex, and there is a free one.
    let edges = (0..40)
        .flat_map(|c| (0..5).map(move |i| (7 * c + i, 7 * c + (i + 1) % 5)).chain([(7 * c, 7 * c + 5)]));
    let weights = (0..280).map(|v| if v % 7 < 5 { 1e20 } else { 0.3 + f64::from(v) / 1000.0 });
    let graph = with_reals(&Graph::from_edges(280, edges).unwrap(), weights.collect());
    let set = independent_set(&graph, Method::Auto);
    assert_eq!((set.status, set.weight), (Status::Optimal, Weight::Real(8e21)));
    assert!((6..280).step_by(7).all(|v| set.vertices.contains(&v)));
    let cover = run(&graph, Method::Auto, |settings| settings.problem = Problem::VertexCover);
    assert!(cover.status == Status::Optimal && cover.vertices.iter().all(|v| v % 7 != 6));
}
