//! Cytoscape's simple interaction format: a vertex, a kind of interaction, and one or more neighbours; or a vertex
//! alone. Tabs part the cells if the file has any, so that names may hold spaces.

use std::io::{self, Write};

use super::Context;
use crate::graph::{Graph, Labels};
use crate::io::fault::{Fault, Parsed, quoted, reject};
use crate::io::source::{Sample, Source};
use crate::io::table::{Rows, cells, delimiter};
use crate::io::vertices::{Contents, Vertices};

/// The comment over a graph without edges, whose bare column of names could be several other formats.
pub const MARK: &str = "# SIF without edges";

/// What Cytoscape and people put between two vertices.
pub const INTERACTIONS: [&str; 14] = [
    "pp",
    "pd",
    "pr",
    "rc",
    "cr",
    "gl",
    "pm",
    "mp",
    "interacts with",
    "interacts_with",
    "-",
    "--",
    "->",
    "<->",
];

/// Whether there are rows with tabs, and each is an interaction: of a usual kind, unless `any_kind`.
pub fn has_tabbed_rows(sample: &Sample, any_kind: bool) -> bool {
    // A dash between tabs could as well be a missing value.
    let words = INTERACTIONS.iter().filter(|known| known.starts_with(char::is_alphabetic));
    let is_interaction = |row: &Vec<u8>| match Vec::from_iter(row.splitn(3, |&byte| byte == b'\t'))[..] {
        [_, kind, _] => any_kind || words.clone().any(|word| word.as_bytes() == kind),
        _ => false,
    };
    let rows = delimiter::rows(sample);
    let mut tabbed = rows.iter().filter(|row| row.contains(&b'\t')).peekable();
    tabbed.peek().is_some() && tabbed.all(is_interaction)
}

pub fn read(source: &mut Source, context: &mut Context) -> Parsed<Graph> {
    let sample = source.sample()?;
    let mut rows = Rows::of_graph(&sample);
    let has_tab = |line: &[u8]| line.contains(&b'\t') && !line.starts_with(b"#");
    if sample.text.split(|&byte| byte == b'\n').any(has_tab) {
        rows.delimiter = Some(b'\t');
    }
    let mut vertices = Vertices::new(context.options.max_memory);
    while rows.advance(source, |_| Ok(()))? {
        let mut cells = rows.cells.iter().filter(|cell| !cell.is_empty());
        let Some(u) = cells.next() else { continue };
        let Some(kind) = cells.next() else {
            vertices.declare(u)?;
            continue;
        };
        if rows.cells.len() < 3 {
            reject!("the interaction {} of {} has no second vertex", quoted(kind), quoted(u));
        }
        cells.try_for_each(|v| vertices.add(u, v, rows.line))?;
    }
    if vertices.is_empty() && sample.filled().next() != Some(MARK.as_bytes()) {
        return Err(Fault::File("the file is empty".into()));
    }
    vertices.finish(Contents::Vertices, &mut context.warnings)
}

/// Each name comes up after all earlier ones, so that reading keeps their order.
pub fn write(graph: &Graph, out: &mut impl Write) -> io::Result<()> {
    // SIF has no quotes, so they are kept for names that would otherwise be lost, or cut at a delimiter.
    let cell = |v| {
        let name = graph.labels.at(v).to_string();
        let is_safe = name.starts_with(char::is_alphanumeric)
            && !name.contains(|c: char| c.is_control() || "\"#%/=:,;|".contains(c));
        if is_safe { name } else { cells::cell(&name) }
    };
    let cells: Vec<_> = (0..graph.vertex_count()).map(cell).collect();
    if graph.edge_count() == 0 {
        writeln!(out, "{MARK}")?;
    }
    // Numbers are read in increasing order wherever they stand, so those without an edge can go last.
    let keeps_order = matches!(graph.labels, Labels::Names(_));
    for (v, cell) in cells.iter().enumerate() {
        let mut earlier = graph.adjacency.neighbors(v).take_while(|&u| u < v).peekable();
        if keeps_order && earlier.peek().is_none() {
            writeln!(out, "{cell}\t")?;
        }
        earlier.try_for_each(|u| writeln!(out, "{}\tpp\t{cell}", cells[u]))?;
    }
    let mut isolated = (0..cells.len()).filter(|&v| !keeps_order && graph.degree(v) == 0);
    isolated.try_for_each(|v| writeln!(out, "{}", cells[v]))
}
