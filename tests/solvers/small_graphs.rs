//! Every graph on a few vertices, from nauty's `geng`.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use qualex_ms::{Graph, Method};

use crate::solve;

fn clique_number(rows: &[u16], candidates: u16) -> usize {
    if candidates == 0 {
        return 0;
    }
    let (v, rest) = (candidates.trailing_zeros() as usize, candidates & (candidates - 1));
    clique_number(rows, rest).max(1 + clique_number(rows, rest & rows[v]))
}

/// The number of graphs on `n` vertices, and the graph6 codes of those that QUALEX-MS gets wrong.
fn survey(n: usize) -> (usize, Vec<String>) {
    let start = |name| Command::new(name).args(["-q", &n.to_string()]).stdout(Stdio::piped()).spawn();
    let mut geng = start("nauty-geng").or_else(|_| start("geng")).expect("this test needs nauty");
    let (mut count, mut missed) = (0, Vec::new());
    for code in BufReader::new(geng.stdout.take().unwrap()).lines().map(Result::unwrap) {
        let pairs = (0..n).flat_map(|v| (0..v).map(move |u| (u, v))).enumerate();
        let present = |bit: usize| (code.as_bytes()[1 + bit / 6] - 63) >> (5 - bit % 6) & 1 == 1;
        let edges: Vec<_> = pairs.filter(|&(bit, _)| present(bit)).map(|(_, edge)| edge).collect();
        let mut rows = vec![0; n];
        edges.iter().for_each(|&(u, v)| rows[u] |= 1 << v);
        let found = solve(&Graph::from_edges(n, edges).unwrap(), Method::Qualex).vertices.len();
        count += 1;
        if found != clique_number(&rows, (1 << n) - 1) {
            missed.push(code);
        }
    }
    assert!(geng.wait().unwrap().success());
    (count, missed)
}

#[test]
fn qualex_is_exact_up_to_eight_vertices() {
    for (n, graphs) in (1..).zip([1, 2, 4, 11, 34, 156, 1044, 12346]) {
        assert_eq!(survey(n), (graphs, vec![]));
    }
}

#[test]
#[ignore = "takes minutes"]
fn qualex_is_exact_on_nine_and_ten_vertices() {
    assert_eq!([survey(9), survey(10)], [(274_668, vec![]), (12_005_168, vec![])]);
}
