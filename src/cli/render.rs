//! A solution in each output format.

use std::io::{self, Write};

use qualex_ms::{Graph, Label, Problem, Solution, Status};

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
pub enum Style {
    /// For people
    Text,
    /// One JSON object
    Json,
    /// Cliquer's result line
    Cliquer,
    /// A DIMACS solution: an s line, then a v line for each vertex
    Sol,
}

pub fn solution(out: &mut dyn Write, style: Style, solution: &Solution, graph: &Graph) -> io::Result<()> {
    let mut labels = solution.vertices.iter().filter_map(|&v| graph.label(v)).map(word);
    let (weight, size) = (solution.weight, solution.vertices.len());
    match style {
        Style::Text => text(out, solution, labels),
        Style::Json => {
            serde_json::to_writer(&mut *out, &solution.record(graph))?;
            writeln!(out)
        }
        Style::Cliquer => {
            write!(out, "size={size}, weight={weight}:  ")?;
            labels.try_for_each(|label| write!(out, " {label}"))?;
            writeln!(out)
        }
        Style::Sol => {
            writeln!(out, "s {weight}")?;
            labels.try_for_each(|label| writeln!(out, "v {label}"))
        }
    }
}

fn text(
    out: &mut dyn Write,
    solution: &Solution,
    mut labels: impl Iterator<Item = String>,
) -> io::Result<()> {
    writeln!(out, "Problem:   {}", solution.problem)?;
    writeln!(out, "Weight:    {}", solution.weight)?;
    writeln!(out, "Size:      {}", solution.vertices.len())?;
    write!(out, "Vertices: ")?;
    labels.try_for_each(|label| write!(out, " {label}"))?;
    write!(out, "\nStatus:    {}", solution.status)?;
    let side = if solution.problem == Problem::VertexCover { "least" } else { "most" };
    match (solution.status, solution.bound) {
        (Status::Optimal, _) => writeln!(out, " (proven)")?,
        (_, Some(bound)) => writeln!(out, " (not proven; the optimum is at {side} {bound})")?,
        (_, None) => writeln!(out, " (not proven)")?,
    }
    writeln!(out, "Method:    {} (found by {})", solution.method, solution.found_by)?;
    if solution.nodes > 0 {
        writeln!(out, "Nodes:     {}", solution.nodes)?;
    }
    writeln!(out, "Time:      {}", duration(solution.seconds))
}

/// A label as one word of a list: a name with spaces or quotes becomes a JSON string.
pub fn word(label: Label) -> String {
    match label {
        Label::Name(name) if name.contains(|c: char| c.is_whitespace() || c.is_control() || c == '"') => {
            serde_json::Value::from(name).to_string()
        }
        _ => label.to_string(),
    }
}

pub fn duration(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.2} ms", 1e3 * seconds) } else { format!("{seconds:.2} s") }
}
