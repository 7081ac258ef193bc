use super::*;
use crate::kernels::BitMatrix;
use crate::testing::Case;

/// Solves in slices of `work`, checking the bound after each, and returns the number of nodes.
fn check(case: &Case, rules: impl Fn(&mut Rules), threads: usize, work: u64) -> u64 {
    let optimum = case.optimum();
    case.with(|problem| {
        let mut search = Search::new(&problem);
        rules(&mut search.rules);
        while !problem.stopped() {
            search.prove(threads, work);
            assert!(problem.incumbent.bound() >= Some(optimum), "{case:?}");
        }
        assert_eq!(problem.incumbent.weight(), optimum, "{case:?}");
        problem.incumbent.nodes()
    })
}

#[test]
fn every_rule_keeps_the_optimum_and_saves_nodes() {
    // By kind of weights: nodes with colouring alone, and with recolouring and propagation too.
    let mut nodes = [[0; 2]; 4];
    for seed in 0..1200 {
        let case = Case::any(seed, 36);
        for propagate in [false, true] {
            nodes[seed as usize % 4][usize::from(propagate)] +=
                check(&case, |rules| rules.propagate = propagate, 1, u64::MAX);
        }
    }
    assert!(nodes.iter().all(|[plain, reasoned]| reasoned < plain), "{nodes:?}");
}

#[test]
fn narrowing_sharing_and_pausing_lose_nothing() {
    let sizes = [(70, 0.7), (150, 0.5), (300, 0.3), (700, 0.12), (2200, 0.02)];
    for (seed, (n, density)) in (0..).zip(sizes.repeat(2)) {
        let case = Case::new(seed, n, density, if seed < 5 { 1 } else { 200 });
        check(&case, |rules| rules.narrow_from = 1, 1, 1 + 3000 * n as u64 / 10);
        check(&case, |rules| rules.propagate = true, 3, u64::MAX);
        check(&case, |rules| rules.dolls = true, 2, 20_000);
    }
}

#[test]
fn the_table_of_optima_alone_finds_the_optimum() {
    // The last few have nodes of more than 64 candidates.
    for seed in 0..1202 {
        let case = if seed < 1200 { Case::any(seed, 28) } else { Case::new(seed, 420, 0.4, 100) };
        case.with(|problem| {
            let dolls = Dolls::new(&problem);
            while dolls.share_done() < 1.0 {
                dolls.run(1 + usize::from(seed % 5 == 0), 500);
            }
            assert_eq!(problem.incumbent.weight(), case.optimum(), "seed {seed}");
        });
    }
}

#[test]
fn a_node_too_wide_for_the_trees_is_split_first() {
    // Only the seven-cycle in the complement needs any search.
    let in_cycle = |u: usize, v: usize| v < 7 && matches!(v - u, 1 | 6);
    let case = Case { matrix: BitMatrix::from_fn(2056, |u, v| !in_cycle(u, v)), weights: vec![1; 2056] };
    case.with(|problem| {
        problem.prove(search(&problem, 1, u64::MAX));
        assert_eq!((problem.incumbent.weight(), problem.incumbent.bound()), (2052, Some(2052)));
    });
}

#[test]
fn a_deep_search_needs_no_deep_stack() {
    // The complement is 100 five-cycles, which colouring can't close, and 1,400 isolated vertices.
    let in_cycle = |u: usize, v: usize| v < 500 && u / 5 == v / 5 && matches!(v - u, 1 | 4);
    let case = Case { matrix: BitMatrix::from_fn(1900, |u, v| !in_cycle(u, v)), weights: vec![1; 1900] };
    let solve = move || case.with(|problem| (search(&problem, 1, 5_000_000), problem.incumbent.weight()));
    let (bound, weight) =
        std::thread::Builder::new().stack_size(512 << 10).spawn(solve).unwrap().join().unwrap();
    assert!(weight == 1600 && bound >= 1600, "{weight}, {bound}");
}
