//! LAD, the format of Solnon's subgraph solver: the vertex count, then a line for each vertex with its degree and
//! its neighbours, counted from 0.

use std::io::{self, Write};

use super::Context;
use crate::graph::{Graph, Labels};
use crate::io::balance::Balance;
use crate::io::edges::Edges;
use crate::io::emit;
use crate::io::fault::{Fault, Parsed, quoted, reject};
use crate::io::source::{Sample, Source};
use crate::io::words::{self, Words};

/// Room on a line for each neighbour.
const BYTES_PER_NEIGHBOR: usize = 12;

fn vertex_count(line: &[u8]) -> Parsed<u64> {
    let mut words = Words(line);
    let n = words.whole("a vertex count")?;
    words.end().map(|()| n)
}

fn read_vertex(line: &[u8], n: u64, mut neighbor: impl FnMut(usize) -> Parsed<()>) -> Parsed<()> {
    let mut words = Words(line);
    let (degree, mut listed) = (words.whole("a degree")?, 0);
    while let Some(number) = words.optional("a vertex number")? {
        if number >= n {
            reject!("there is no vertex {number}: LAD numbers its {n} vertices from 0");
        }
        neighbor(number as usize)?;
        listed += 1;
    }
    if listed != degree {
        reject!("the line opens with the degree {degree}, but lists {listed}");
    }
    Ok(())
}

/// Whether the sample obeys the format's rules, as far as it goes.
pub fn fits(sample: &Sample) -> bool {
    let mut lines = sample.data().skip_while(|line| words::is_prose(line));
    let Some(Ok(n)) = lines.next().map(vertex_count) else { return false };
    let (seen, mut balance) = (lines.clone().count(), Balance::default());
    let mut vertices = lines.enumerate().map(|(v, line)| {
        read_vertex(line, n, |u| {
            if u < seen {
                balance.add(v as u64, u as u64);
            }
            Ok(())
        })
    });
    if seen == 0 || !vertices.all(|vertex| vertex.is_ok()) {
        return false;
    }
    // The start of a long file could also be the edges of vertex 1, which aren't symmetric as LAD's lists are.
    let is_irregular = sample.data().skip(2).any(|line| !line.starts_with(b"1"));
    if sample.is_whole { seen as u64 == n } else { seen as u64 <= n && (is_irregular || balance.is_even()) }
}

pub fn read(source: &mut Source, context: &mut Context) -> Parsed<Graph> {
    let n = loop {
        match source.next_line()? {
            Some(line) if words::is_idle(line) || words::is_prose(line) => {}
            Some(line) => break vertex_count(line)?,
            None => return Err(Fault::File("there is no vertex count, so this is no LAD graph".into())),
        }
    };
    let mut edges = Edges::new(n, context.options.max_memory)?;
    source.allow_line(n as usize * BYTES_PER_NEIGHBOR);
    source.allow_size(3 * n);
    let mut v = 0;
    while let Some(line) = source.next_line()? {
        if words::is_idle(line) {
            continue;
        }
        if v == n {
            reject!("{} follows the last of {n} vertices", quoted(line));
        }
        read_vertex(line, n, |u| edges.add(v as usize, u))?;
        v += 1;
        source.found_data();
    }
    if v < n {
        reject!("the file is cut off: it ends after {v} of {n} vertices");
    }
    // Without vertices, graphs are equal whatever their format.
    let labels = Labels::From(u64::from(n == 0));
    Ok(Graph { labels, ..edges.finish(None, &mut context.warnings) })
}

pub fn write(graph: &Graph, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}", graph.vertex_count())?;
    for v in 0..graph.vertex_count() {
        let mut number = graph.degree(v);
        for u in graph.adjacency.neighbors(v) {
            emit::number(out, std::mem::replace(&mut number, u) as u64, b' ')?;
        }
        emit::number(out, number as u64, b'\n')?;
    }
    Ok(())
}
