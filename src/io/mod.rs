//! Reading and writing graphs and weights.

mod decode;
mod dimacs;
mod dimacs_binary;
mod edges;
mod emit;
mod fault;
mod format;
mod numbers;
mod source;
mod words;

use std::io::{BufWriter, Read, Write};
use std::path::Path;

pub use format::Format;

use crate::error::{Error, Result};
use crate::graph::{Graph, Weights};

/// How to read a graph. Start from the default and assign to the fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Default: detected from the content and the extension.
    pub format: Option<Format>,
    /// The bytes that the graph may take. Default: three quarters of what is available.
    pub max_memory: Option<u64>,
}

/// A graph, and what else its file told.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The graph, with the file's labels and weights.
    pub graph: Graph,
    /// The format that it was read in.
    pub format: Format,
    /// One line for each repair that the user should know about.
    pub warnings: Vec<String>,
    /// The lines of a DIMACS file up to and with its `p` line. Empty for other formats.
    pub preamble: String,
}

#[derive(Default)]
struct Context {
    max_memory: Option<u64>,
    warnings: Vec<String>,
    preamble: Vec<u8>,
}

/// Reads the graph at `path`, or from standard input for `-`.
pub fn read_graph(path: &Path, options: &ReadOptions) -> Result<Loaded> {
    read_graph_from(source::open(path)?, &source::name(path), options)
}

/// Reads a graph from `reader`. Messages call it `name`.
pub fn read_graph_from(reader: impl Read, name: &str, options: &ReadOptions) -> Result<Loaded> {
    let mut context = Context { max_memory: options.max_memory, ..Context::default() };
    let (graph, format) = source::parse(Box::new(reader), name, |source| {
        let binary = source.head()?.0.first().is_some_and(u8::is_ascii_digit);
        Ok(match options.format.unwrap_or(if binary { Format::DimacsBinary } else { Format::Dimacs }) {
            Format::Dimacs => (dimacs::read(source, &mut context)?, Format::Dimacs),
            Format::DimacsBinary => (dimacs_binary::read(source, &mut context)?, Format::DimacsBinary),
        })
    })?;
    let warnings = context.warnings.iter().map(|warning| format!("{name}: {warning}")).collect();
    Ok(Loaded { graph, format, warnings, preamble: String::from_utf8_lossy(&context.preamble).into() })
}

/// Reads one weight for each vertex of `graph`.
pub fn read_weights(path: &Path, graph: &Graph) -> Result<Weights> {
    source::parse(source::open(path)?, &source::name(path), |source| {
        let (mut values, n) = (Vec::new(), graph.vertex_count());
        while let Some(line) = source.next_line()? {
            for word in words::Words(line) {
                values.push(numbers::weight(word)?);
            }
        }
        if values.len() != n {
            return Err(fault::Fault::File(format!("{} weights for {n} vertices", values.len())));
        }
        let mut weights = numbers::Assignment::new(n);
        values.into_iter().enumerate().for_each(|(v, weight)| _ = weights.set(v, weight));
        weights.finish()
    })
}

/// Writes `graph` in `format`.
pub fn write_graph(graph: &Graph, format: Format, out: &mut (impl Write + ?Sized)) -> Result<()> {
    let mut out = BufWriter::new(out);
    match format {
        Format::Dimacs => dimacs::write(graph, &mut out),
        Format::DimacsBinary => dimacs_binary::write(graph, &mut out),
    }
    .and_then(|()| out.flush())
    .map_err(|source| Error::Io { file: "output".into(), source })
}

/// What `format` can't hold of `graph`, one line each.
pub fn losses(_graph: &Graph, _format: Format) -> Vec<String> {
    Vec::new()
}

/// Writes the weights of `graph`, one a line.
pub fn write_weights(graph: &Graph, out: &mut (impl Write + ?Sized)) -> Result<()> {
    (graph.weights.iter().try_for_each(|weight| writeln!(out, "{weight}")))
        .map_err(|source| Error::Io { file: "output".into(), source })
}
