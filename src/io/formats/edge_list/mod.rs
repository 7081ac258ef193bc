//! Edge lists and CSV: two vertex numbers or names a row, and any further columns.

mod layout;
mod sizes;
mod vertices;

use std::io::{self, Write};

use layout::Layout;
use sizes::Sizes;
use vertices::Vertices;

use super::Context;
use crate::graph::{Graph, Label, Labels};
use crate::io::fault::{Fault, Parsed, counted, quoted, reject};
use crate::io::source::Source;
use crate::io::table::Rows;
use crate::io::{emit, numbers, pairs, words};

/// A comment that names a vertex, so that one without edges isn't lost.
const DECLARATION: &str = "# vertex: ";

pub fn read(source: &mut Source, context: &mut Context) -> Parsed<Graph> {
    let sample = source.sample()?;
    let mut rows = Rows::new(&sample);
    let layout = Layout::detect(&sample, context)?;
    let mut list = List { vertices: Vertices::new(context.max_memory), ..List::default() };
    let delimiter = rows.delimiter;
    let is_gap = |gap| delimiter.map_or(gap == b' ' || gap == b'\t', |delimiter| gap == delimiter);
    loop {
        if layout.columns == [0, 1] && list.widths.is_some_and(|(least, _)| least == 2) {
            pairs::take(source, b"", is_gap, |u, v| list.vertices.try_add_numbers(u, v));
        }
        if !rows.advance(source, |comment| list.read_comment(comment))? {
            break;
        }
        if rows.line >= layout.first_line {
            list.read_row(&rows, &layout, context)?;
        }
    }
    if list.rows == 0 && list.vertices.is_empty() && !layout.has_header && list.sizes.vertices.is_none() {
        return Err(Fault::File("the file has no edges, so it is no edge list".into()));
    }
    list.finish(context)
}

#[derive(Default)]
struct List {
    vertices: Vertices,
    sizes: Sizes,
    rows: u64,
    /// The least and the most cells that a row had, the first aside.
    widths: Option<(usize, usize)>,
    /// Comments such as `#rust #cargo`, which might be edges.
    doubtful_comments: u64,
}

impl List {
    fn read_comment(&mut self, line: &[u8]) -> Parsed<()> {
        if let Some(label) = line.strip_prefix(DECLARATION.as_bytes()).map(words::trim) {
            let name = serde_json::from_slice::<String>(label).ok();
            let name =
                name.as_deref().map(|name| words::trim(name.as_bytes())).filter(|name| !name.is_empty());
            if let Some(label) = name.or(words::whole(label).map(|_| label)) {
                return self.vertices.declare(label);
            }
        }
        if self.rows == 0 {
            self.sizes.read_comment(line);
        } else if line.get(1).is_some_and(u8::is_ascii_alphanumeric) {
            self.doubtful_comments += 1;
        }
        Ok(())
    }

    fn read_row(&mut self, rows: &Rows, layout: &Layout, context: &Context) -> Parsed<()> {
        self.rows += 1;
        let bare = rows.delimiter.is_none() && !layout.has_header;
        if bare && self.rows == 1 && self.sizes.read_first_row(rows) {
            return self.vertices.add_on_trial(&rows.cells[0], rows.cells.get(1), rows.line);
        }
        let end = |column| rows.cells.get(column).filter(|cell| !cell.is_empty());
        let [Some(u), Some(v)] = layout.columns.map(end) else {
            let found = rows.cells.iter().find(|cell| !cell.is_empty()).unwrap_or_default();
            reject!("an edge needs two vertices, but the row of {} doesn't have them", quoted(found));
        };
        let width = if bare { rows.cells.len() } else { 2 };
        if width > 2 && numbers::approximate(&rows.cells[2]).is_none() {
            // networkx appends a dictionary. Other text may be the rest of a name, or of a sentence.
            let plain_names = !rows.opens_quoted && words::whole(u).and(words::whole(v)).is_none();
            if plain_names && !context.named && !rows.cells[2].starts_with(b"{") {
                reject!(
                    "can't tell the format: {} follows two words. For an edge list, quote names with spaces, \
                     or pass --input-format edge-list to ignore further columns",
                    quoted(&rows.cells[2])
                );
            }
        }
        let width = if rows.cells.get(2).is_some_and(|cell| cell.starts_with(b"{")) { 2 } else { width };
        let (least, most) = self.widths.unwrap_or((width, width));
        self.widths = Some((least.min(width), most.max(width)));
        self.vertices.add(u, v, rows.line)
    }

    fn finish(mut self, context: &mut Context) -> Parsed<Graph> {
        if let Some((least, most)) = self.widths.filter(|(least, most)| least != most) {
            context
                .warnings
                .push(format!("rows have {least} to {most} columns, and only the first two are read"));
        }
        self.sizes.settle(&mut self.vertices, self.widths.map(|(least, _)| least), context)?;
        let graph = self.vertices.finish(self.sizes.vertices, self.sizes.edges, &mut context.warnings)?;
        if graph.vertex_count() == 0 {
            context.warnings.push("there is a header but no edge".into());
        }
        if self.doubtful_comments > 0 && matches!(graph.labels, Labels::Names(_)) {
            let skipped = counted(self.doubtful_comments, "comment line");
            context
                .warnings
                .push(format!("skipped {skipped} among the edges; quote a name that starts with # or %"));
        }
        Ok(graph)
    }
}

/// Reading the result gives the same labels in the same order.
pub fn write(graph: &Graph, delimiter: u8, out: &mut impl Write) -> io::Result<()> {
    let n = graph.vertex_count();
    let gap = char::from(delimiter);
    if delimiter == b',' || n == 0 || matches!(graph.labels, Labels::Names(_)) {
        writeln!(out, "source{gap}target")?;
    }
    let Labels::Names(names) = &graph.labels else {
        let number = |v| if let Label::Number(number) = graph.labels.at(v) { number } else { 0 };
        graph.edges().try_for_each(|(u, v)| emit::pair(out, b"", number(u), delimiter, number(v)))?;
        let mut isolated = (0..n).filter(|&v| graph.adjacency.neighbors(v).next().is_none());
        return isolated.try_for_each(|v| writeln!(out, "{DECLARATION}{}", number(v)));
    };
    let cells: Vec<_> = names.iter().map(|name| cell(name)).collect();
    // Names are ordered by first appearance, so each must come up after all earlier ones.
    for v in 0..n {
        let earlier: Vec<_> = graph.adjacency.neighbors(v).take_while(|&u| u < v).collect();
        if earlier.is_empty() && !graph.has_edge(v, v + 1) {
            writeln!(out, "{DECLARATION}{}", serde_json::Value::from(names[v].as_str()))?;
        }
        earlier.iter().rev().try_for_each(|&u| writeln!(out, "{}{gap}{}", cells[u], cells[v]))?;
    }
    Ok(())
}

/// A name, in quotes unless no reader could mistake it.
fn cell(name: &str) -> String {
    if name.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c)) {
        return name.into();
    }
    format!("\"{}\"", name.replace('"', "\"\""))
}
