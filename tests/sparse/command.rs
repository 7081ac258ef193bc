//! The `enumerate` command, and the solver under a limit on address space.

use std::io::{BufRead, BufReader};
use std::process::{Command, Output, Stdio};

use qualex_ms::Graph;
use tempfile::NamedTempFile;

use crate::graphs::{dimacs, rng, sparse_edges, weighted};

const BINARY: &str = env!("CARGO_BIN_EXE_qualex-ms");

fn file(graph: &Graph) -> NamedTempFile {
    let file = tempfile::Builder::new().suffix(".clq").tempfile().unwrap();
    std::fs::write(&file, dimacs(graph)).unwrap();
    file
}

fn enumerate(file: &NamedTempFile, options: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.arg("enumerate").arg(file.path()).args(options.split_whitespace());
    command
}

fn lines(output: Output) -> Vec<String> {
    assert!(output.status.success(), "{output:?}");
    let mut lines: Vec<String> =
        String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect();
    lines.sort();
    lines
}

/// It has 2⁶⁰ maximum cliques.
fn endless() -> NamedTempFile {
    file(&Graph::from_edges(120, (0..60).map(|v| (v, v + 60))).unwrap().complement().unwrap())
}

#[test]
fn each_selection_and_format_prints_one_clique_a_line() {
    let file = file(&weighted(vec![(0, 1), (0, 2), (1, 2), (2, 3)], vec![1, 2, 3, 4]));
    let cases: [(&str, &[&str]); 7] = [
        ("", &["3 4"]),
        ("--min-weight 6", &["1 2 3", "3 4"]),
        ("--max-weight 6", &["1 2 3"]),
        ("--min-weight 4 --max-weight 5 --non-maximal", &["1 3", "2 3", "4"]),
        ("--problem independent-set", &["2 4"]),
        ("--format json", &[r#"{"weight":7,"size":2,"vertices":[3,4]}"#]),
        ("--format cliquer", &["size=2, weight=7:   3 4"]),
    ];
    for (options, expected) in cases {
        assert_eq!(lines(enumerate(&file, options).output().unwrap()), expected, "{options}");
    }
}

#[test]
fn a_closed_pipe_ends_the_listing_quietly() {
    let file = endless();
    let mut child =
        enumerate(&file, "--min-weight 1").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((first.split(' ').count(), output.status.code(), &output.stderr[..]), (60, Some(0), &b""[..]));
}

#[test]
fn a_time_limit_ends_the_listing_with_a_warning() {
    let output =
        enumerate(&endless(), "--min-weight 1 --time-limit 0.05").stdout(Stdio::null()).output().unwrap();
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("incomplete"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_graph_whose_matrix_would_pass_ulimit_is_solved() {
    let file = file(&Graph::from_edges(100_000, sparse_edges(&mut rng(1), 100_000, 120_000)).unwrap());
    for options in ["", "--problem vertex-cover", "--method qualex --problem independent-set"] {
        let script = format!("ulimit -v 1000000; exec \"$0\" \"$1\" --threads 1 --format sol {options}");
        let output = Command::new("sh").args(["-c", &script, BINARY]).arg(file.path()).output().unwrap();
        assert!(
            output.status.success() && output.stdout.starts_with(b"s "),
            "{options}: {:?}",
            output.status
        );
    }
}
