//! One module a format, each with a `read` and a `write`.

pub mod dimacs;
mod dimacs_binary;
mod edge_list;
pub mod graph6;
mod matrix_market;
pub mod metis;
pub mod triangle;

use std::io::{self, Write};

use super::fault::Parsed;
use super::format::Format;
use super::source::Source;
use crate::graph::Graph;

/// What a reader is told, and what it finds beside the graph.
#[derive(Default)]
pub struct Context {
    pub max_memory: Option<u64>,
    /// Whether the user or the extension named the format.
    pub named: bool,
    pub warnings: Vec<String>,
    pub preamble: Vec<u8>,
}

pub fn read(format: Format, source: &mut Source, context: &mut Context) -> Parsed<Graph> {
    match format {
        Format::Dimacs => dimacs::read(source, context),
        Format::DimacsBinary => dimacs_binary::read(source, context),
        Format::MatrixMarket => matrix_market::read(source, context),
        Format::Metis => metis::read(source, context),
        Format::EdgeList | Format::Csv => edge_list::read(source, context),
        Format::Graph6 | Format::Sparse6 => graph6::read(source, context),
        Format::UpperTriangle => triangle::read(source, context),
    }
}

pub fn write(format: Format, graph: &Graph, out: &mut impl Write) -> io::Result<()> {
    match format {
        Format::Dimacs => dimacs::write(graph, out),
        Format::DimacsBinary => dimacs_binary::write(graph, out),
        Format::MatrixMarket => matrix_market::write(graph, out),
        Format::Metis => metis::write(graph, out),
        Format::EdgeList => edge_list::write(graph, b'\t', out),
        Format::Csv => edge_list::write(graph, b',', out),
        Format::Graph6 => graph6::write_dense(graph, out),
        Format::Sparse6 => graph6::write_sparse(graph, out),
        Format::UpperTriangle => triangle::write(graph, out),
    }
}
