//! Any bytes give an error that changes nothing, or one weight for each vertex.
#![no_main]

use std::sync::LazyLock;

use qualex_ms::io::{self, Loaded, ReadOptions};

static GRAPHS: LazyLock<[Loaded; 6]> = LazyLock::new(|| {
    ["p edge 0 0", "p edge 1 0", "p edge 3 0", "p edge 9 0", "0 2\n2 3\n", "a b\nb 1\n"]
        .map(|text| io::read_graph_from(text.as_bytes(), "graph", &ReadOptions::default()).unwrap())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for before in GRAPHS.iter() {
        let mut after = before.clone();
        match after.read_weights_from(bytes, "weights") {
            Ok(()) => assert_eq!(after.graph.weights().iter().len(), after.graph.vertex_count()),
            Err(_) => assert_eq!(after.graph, before.graph),
        }
        assert_eq!(after.graph.edge_count(), before.graph.edge_count());
    }
});
