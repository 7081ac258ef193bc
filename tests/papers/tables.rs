//! The five tables of Hasselberg, Pardalos and Vairaktarakis.

use qualex_ms::generate::{self, Sanchis};
use qualex_ms::{Graph, Method, Status};

#[track_caller]
fn assert_row(graph: qualex_ms::Result<Graph>, vertices: usize, edges: usize, clique: usize) {
    let graph = graph.unwrap();
    let solution = crate::solve(&graph, Method::Coloring);
    assert_eq!(solution.status, Status::Optimal);
    assert_eq!(
        (graph.vertex_count(), graph.edge_count(), solution.vertices.len()),
        (vertices, edges, clique)
    );
}

#[test]
fn c_fat_rings_match_table_1() {
    for (c, edges, clique) in [(1, 669, 10), (2, 1450, 20), (3, 2094, 30), (4, 2950, 40), (5, 3700, 50)] {
        assert_row(generate::c_fat(100, c.into()), 100, edges, clique);
    }
}

#[test]
fn hamming_graphs_match_table_2() {
    // For H(8, 2) the paper prints 79, which is where its run was stopped.
    let rows = [
        (6, 2, 1824, 32),
        (6, 3, 1344, 8),
        (6, 4, 704, 4),
        (6, 5, 224, 2),
        (7, 3, 6336, 16),
        (7, 4, 4096, 8),
        (7, 5, 1856, 2),
        (8, 2, 31616, 128),
        (8, 4, 20864, 16),
    ];
    for (length, distance, edges, clique) in rows {
        assert_row(generate::hamming(length, distance), 1 << length, edges, clique);
    }
}

#[test]
fn johnson_graphs_match_table_3() {
    let rows = [
        (8, 3, 4, 56, 1120, 8),
        (8, 3, 6, 56, 280, 2),
        (8, 4, 4, 70, 1855, 14),
        (8, 4, 6, 70, 595, 2),
        (9, 3, 4, 84, 2730, 12),
        (9, 3, 6, 84, 840, 3),
        (10, 3, 6, 120, 2100, 3),
        (11, 2, 4, 55, 990, 5),
        (12, 2, 4, 66, 1485, 6),
        (13, 2, 4, 78, 2145, 6),
        (14, 2, 4, 91, 3003, 7),
        (15, 2, 4, 105, 4095, 7),
        (16, 2, 4, 120, 5460, 8),
    ];
    for (length, ones, distance, vertices, edges, clique) in rows {
        assert_row(generate::johnson(length, ones, distance), vertices, edges, clique);
    }
}

#[test]
fn keller_graphs_match_table_4() {
    assert_row(generate::keller(3), 64, 1088, 5);
    assert_row(generate::keller(4), 256, 21888, 12);
    assert_row(generate::keller_dimacs(4), 171, 9435, 11);
}

#[test]
fn sanchis_graphs_match_table_5() {
    let rows = [(50, [245, 613, 980], 5), (90, [597, 2003, 3204], 5), (130, [1677, 4193, 6708], 10)];
    for (vertices, counts, clique) in rows {
        for (edges, relabel) in counts.into_iter().flat_map(|edges| [(edges, false), (edges, true)]) {
            let mut settings = Sanchis::new(vertices, edges as u64, clique);
            settings.relabel = relabel;
            assert_row(generate::sanchis(&settings).map(|planted| planted.graph), vertices, edges, clique);
        }
    }
}
