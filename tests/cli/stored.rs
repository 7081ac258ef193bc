//! The files in `release-1` were written by release 0.1.0. Every later release must read them, so they are never
//! written again.

use std::path::Path;

use qualex_ms::Weights;
use qualex_ms::io::{ReadOptions, read_graph};

use crate::support::{Folder, sketch};

fn stored() -> Folder {
    Folder::copy_of(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/release-1"))
}

#[test]
fn graphs_of_the_first_release_open_whole() {
    let (folder, weights) = (stored(), Weights::reals(vec![3.0, 1.5, 2.0, 4.0, 0.25]).unwrap());
    for extension in ["clq", "clq.b", "mtx", "graph", "edges", "csv", "g6", "s6", "tri"] {
        let mut loaded =
            read_graph(&folder.path(&format!("graph.{extension}")), &ReadOptions::default()).unwrap();
        let expected = match extension {
            "edges" | "csv" => "ash-New York ash-a,b New York-a,b a,b-=sum yew",
            _ => "1-2 1-3 2-3 3-4 5",
        };
        assert_eq!(sketch(&loaded.graph), expected, "{extension}");
        loaded.read_weights(&folder.path("graph.w")).unwrap();
        assert_eq!((loaded.graph.weights(), loaded.warnings.len()), (&weights, 0), "{extension}");
    }
}

#[test]
fn solutions_of_the_first_release_verify_and_serve_as_starts() {
    let folder = stored();
    for format in ["text", "json", "cliquer", "sol"] {
        let verdict = folder.run(&format!("verify --weights graph.w graph.csv solution.{format}"));
        assert_eq!(verdict.output(), "valid clique: size 3, weight 6.5\n");
        let run = folder.run(&format!("--weights graph.w graph.csv --start solution.{format} --format json"));
        assert_eq!(run.json()["weight"], 6.5);
    }
}
