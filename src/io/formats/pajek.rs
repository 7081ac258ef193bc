//! Pajek's networks: `*Vertices N` with a label on each line, then sections of edges, arcs, lists or a matrix.

use std::io::{self, Write};

use super::{Context, network};
use crate::graph::Graph;
use crate::io::edges::Edges;
use crate::io::fault::{Fault, Parsed, quoted, reject};
use crate::io::names::{self, NameMemory};
use crate::io::source::{Sample, Source};
use crate::io::words::{self, Words};
use crate::io::{decode, emit, pairs, values};

/// Room on a line for each neighbour or matrix entry.
const BYTES_PER_ENTRY: usize = 40;

pub fn fits(sample: &Sample) -> bool {
    let start =
        sample.data().find(|line| line.starts_with(b"*") || !words::is_prose(line)).map(words::squeezed);
    start.is_some_and(|start| start.starts_with("*vertices") || start.starts_with("*network"))
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Vertices,
    Pairs,
    Lists,
    /// With the number of rows that have been read.
    Matrix(usize),
    /// The partitions and vectors of a project file.
    Other,
}

struct Network {
    edges: Edges,
    /// In a two-mode network, the number of vertices of the first kind.
    first_mode: Option<usize>,
    section: Section,
    /// The vertices that have a label, and the label.
    labels: Vec<(usize, String)>,
    name_memory: NameMemory,
}

/// The keyword of a line that opens a section, in lower case, and the words after it.
fn keyword(line: &[u8]) -> Option<(String, Words<'_>)> {
    let mut words = Words(words::trim(line).strip_prefix(b"*")?);
    Some((words::squeezed(words.next().unwrap_or_default()), words))
}

pub fn read(source: &mut Source, context: &mut Context) -> Parsed<Graph> {
    let mut network = read_header(source, context)?;
    source.allow_line(network.edges.vertex_count() * BYTES_PER_ENTRY);
    loop {
        if network.section == Section::Pairs && context.options.threshold.is_none() {
            pairs::take(source, b"", |gap| gap == b' ', |u, v| network.edges.try_add_numbers(u, v));
        }
        let Some(line) = source.next_line()? else { break };
        if let Some((keyword, _)) = keyword(line) {
            network.open(&keyword)?;
        } else if !words::is_idle(line) && network.section != Section::Other {
            network.read_line(Words(line), context)?;
            source.found_data();
        }
    }
    network.finish(context)
}

fn read_header(source: &mut Source, context: &Context) -> Parsed<Network> {
    while let Some(line) = source.next_line()? {
        match keyword(line) {
            Some((keyword, mut words)) if keyword == "vertices" => {
                let n = words.whole("a vertex count")?;
                let edges = Edges::new(n, context.options.max_memory)?;
                let first_mode = words
                    .optional("a vertex count")?
                    .filter(|first| (1..n).contains(first))
                    .map(|first| first as usize);
                return Ok(Network {
                    edges,
                    first_mode,
                    section: Section::Vertices,
                    labels: Vec::new(),
                    name_memory: NameMemory::default(),
                });
            }
            Some((keyword, _)) if keyword == "network" => {}
            None if words::is_idle(line) || words::is_prose(line) => {}
            _ => reject!("expected the `*Vertices` line, found {}", quoted(line)),
        }
    }
    Err(Fault::File("there is no `*Vertices` line, so this is no Pajek network".into()))
}

impl Network {
    /// The number of rows of a matrix, and the vertex of its first column.
    fn matrix_sides(&self) -> (usize, usize) {
        self.first_mode.map_or((self.edges.vertex_count(), 0), |first| (first, first))
    }

    fn close(&self) -> Parsed<()> {
        match (self.section, self.matrix_sides().0) {
            (Section::Matrix(read), rows) if read < rows => {
                reject!("the matrix is cut off after {read} of {rows} rows")
            }
            _ => Ok(()),
        }
    }

    fn open(&mut self, keyword: &str) -> Parsed<()> {
        self.close()?;
        self.section = match keyword {
            "edges" | "arcs" => Section::Pairs,
            "edgeslist" | "arcslist" => Section::Lists,
            "matrix" => Section::Matrix(0),
            "partition" | "vector" | "permutation" | "cluster" | "hierarchy" => Section::Other,
            "vertices" if self.section == Section::Other => Section::Other,
            "vertices" | "network" => reject!("a second network: a file holds one graph"),
            _ => reject!("{} is not a section of a Pajek network", quoted(format!("*{keyword}"))),
        };
        Ok(())
    }

    fn read_line(&mut self, mut words: Words, context: &mut Context) -> Parsed<()> {
        if let Section::Matrix(u) = self.section {
            return self.read_matrix_row(u, words, context);
        }
        let u = self.edges.index(words.whole("a vertex number")?)?;
        match self.section {
            Section::Vertices => self.read_label(u, words, context)?,
            Section::Pairs => {
                let v = self.edges.index(words.whole("the edge's second vertex")?)?;
                self.edges.add_if(context.values.keeps(words.next().and_then(values::parse))?, u, v)?;
            }
            _ => {
                while let Some(number) = words.optional("a vertex number")? {
                    self.edges.add_if(context.values.keeps(None)?, u, self.edges.index(number)?)?;
                }
            }
        }
        Ok(())
    }

    fn read_label(&mut self, v: usize, mut words: Words, context: &Context) -> Parsed<()> {
        let label = match words::trim(words.0) {
            [] => return Ok(()),
            [b'"', rest @ ..] => match memchr::memchr(b'"', rest) {
                Some(end) => &rest[..end],
                None => reject!("a quote is opened and never closed"),
            },
            _ => words.next().unwrap_or_default(),
        };
        if self.labels.len() == self.edges.vertex_count() {
            reject!("more vertices are listed than `*Vertices` says: is the `*Edges` line missing?");
        }
        let label = network::unescaped(&decode::text(label)).into_owned();
        self.name_memory.add(&label, context.options.max_memory)?;
        self.labels.push((v, label));
        Ok(())
    }

    fn read_matrix_row(&mut self, u: usize, words: Words, context: &mut Context) -> Parsed<()> {
        let ((rows, first), n) = (self.matrix_sides(), self.edges.vertex_count());
        if u == rows || words.clone().count() != n - first {
            reject!("the matrix must have {rows} rows of {} entries", n - first);
        }
        for (v, word) in (first..n).zip(words) {
            let value = values::require(word)?;
            let is_listed =
                u != v && (value != 0.0 && !value.is_nan() || context.options.threshold.is_some());
            self.edges.add_if(is_listed && context.values.keeps(Some(value))?, u, v)?;
        }
        self.section = Section::Matrix(u + 1);
        Ok(())
    }

    fn finish(self, context: &mut Context) -> Parsed<Graph> {
        self.close()?;
        let n = self.edges.vertex_count();
        if self.section == Section::Vertices && n > 1 {
            context.warnings.push("there is no section of edges: the file may be cut off".into());
        }
        let mut graph = self.edges.finish(None, &mut context.warnings);
        if !self.labels.is_empty() {
            let (mut names, mut name_memory) = (Vec::new(), NameMemory::default());
            for number in (1..=n).map(|number| number.to_string()) {
                name_memory.add(&number, context.options.max_memory)?;
                names.push(number);
            }
            self.labels.into_iter().for_each(|(v, label)| names[v] = label);
            graph.labels = names::labels_or_numbers(names, &mut context.warnings);
        }
        Ok(graph)
    }
}

pub fn write(graph: &Graph, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "*Vertices {}", graph.vertex_count())?;
    // NetworkX wants a line for each vertex, though Pajek doesn't.
    let label = |v| network::escaped(&graph.labels, v, false);
    (0..graph.vertex_count()).try_for_each(|v| writeln!(out, "{} \"{}\"", v + 1, label(v)))?;
    writeln!(out, "*Edges")?;
    graph.edges().try_for_each(|(u, v)| emit::pair(out, b"", u as u64 + 1, b' ', v as u64 + 1))
}
