//! The formats, their extensions, and what each can hold.

use std::path::Path;

use crate::graph::{Graph, Labels, Values};
use crate::names::named_enum;

named_enum! {
    /// A graph file format.
    pub enum Format ("format") {
        /// ASCII DIMACS, with weights as `n` lines.
        Dimacs = "dimacs",
        /// Binary DIMACS, with weights as `n` lines in the preamble.
        DimacsBinary = "dimacs-binary",
        /// A square Matrix Market matrix, whose entries other than zero are the edges.
        MatrixMarket = "matrix-market",
        /// METIS: one line of neighbours for each vertex, with its weight in front if there is one.
        Metis = "metis",
        /// Two vertex numbers or names a line. It is written with tabs.
        EdgeList = "edge-list",
        /// An edge list that is written with commas and a header.
        Csv = "csv",
        /// nauty's format for dense graphs.
        Graph6 = "graph6",
        /// nauty's format for sparse graphs.
        Sparse6 = "sparse6",
        /// The vertex count, then `true` or `false` for each pair of the upper triangle, row by row.
        UpperTriangle = "upper-triangle",
    }
}

/// The last extension in lower case, under any that names a compression.
pub(super) fn extension(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let (_, extensions) = name.split_once('.')?;
    extensions.rsplit('.').find(|extension| !["gz", "bz2", "xz"].contains(extension)).map(String::from)
}

impl Format {
    /// The format that a file name's extension stands for, under any `.gz`, `.bz2` or `.xz`.
    pub fn from_path(path: &Path) -> Option<Self> {
        Some(match extension(path)?.as_str() {
            "clq" | "wclq" | "col" | "mis" | "mwvc" | "grf" | "dimacs" => Self::Dimacs,
            "b" => Self::DimacsBinary,
            "mtx" | "mm" => Self::MatrixMarket,
            "graph" | "metis" => Self::Metis,
            "edges" | "edgelist" | "el" | "tsv" | "txt" => Self::EdgeList,
            "csv" => Self::Csv,
            "g6" | "graph6" => Self::Graph6,
            "s6" | "sparse6" => Self::Sparse6,
            "tri" => Self::UpperTriangle,
            _ => return None,
        })
    }

    /// Whether a file of this format can hold vertex weights.
    pub fn holds_weights(self) -> bool {
        matches!(self, Self::Dimacs | Self::DimacsBinary | Self::Metis)
    }

    /// Whether vertices are known only by the edges that name them.
    pub(super) fn is_edge_list(self) -> bool {
        matches!(self, Self::EdgeList | Self::Csv)
    }

    /// About how many bytes `n` vertices take even without edges.
    pub(super) fn least_bytes(self, n: usize) -> u64 {
        let pairs = (n as u64).pow(2) / 2;
        match self {
            Self::DimacsBinary => pairs / 8,
            Self::Graph6 => pairs / 6,
            Self::UpperTriangle => pairs * "false ".len() as u64,
            _ => 0,
        }
    }
}

/// What is lost or bent when `graph` is written in `format`, one line each.
pub fn losses(graph: &Graph, format: Format) -> Vec<String> {
    let mut losses = Vec::new();
    if !format.holds_weights() && !graph.weights.is_unit() {
        losses.push(format!("the format {format} holds no weights, so they are left out"));
    }
    let natural =
        matches!(&graph.weights.0, Values::Integers(values) if values.iter().all(|&value| value >= 0));
    if format == Format::Metis && !natural {
        losses.push("other METIS readers may refuse real or negative weights".into());
    }
    if !format.is_edge_list() && graph.labels != Labels::From(1) {
        losses.push(format!(
            "the format {format} holds no labels, so the vertices are numbered from 1, in order"
        ));
    }
    losses
}
