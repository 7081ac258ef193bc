//! The sizes that some edge lists state: in a comment, as SNAP's do, or in a first row that looks like an edge.

use super::vertices::Vertices;
use crate::io::fault::{Fault, Parsed};
use crate::io::formats::Context;
use crate::io::table::Rows;
use crate::io::words::{self, Words};

#[derive(Default)]
pub struct Sizes {
    pub vertices: Option<u64>,
    pub edges: Option<u64>,
    /// The line and the numbers of a first row that only the rest of the file can explain.
    first_row: Option<(u64, Vec<u64>)>,
}

impl Sizes {
    /// Takes the sizes from `# Nodes: 9 Edges: 11`.
    pub fn read_comment(&mut self, line: &[u8]) {
        let after = |key: &str| {
            let mut words = Words(line).skip_while(|word| !word.eq_ignore_ascii_case(key.as_bytes()));
            words.nth(1).and_then(words::whole)
        };
        self.vertices = self.vertices.or(after("nodes:"));
        self.edges = self.edges.or(after("edges:"));
    }

    /// Notes a row that might be `VERTICES`, `VERTICES EDGES` or `VERTICES VERTICES EDGES`.
    pub fn read_first_row(&mut self, rows: &Rows) -> bool {
        let numbers: Option<Vec<_>> = rows.cells.iter().map(words::canonical).collect();
        let shaped =
            |numbers: &Vec<u64>| numbers.len() < 3 || (numbers.len() == 3 && numbers[0] == numbers[1]);
        self.first_row =
            numbers.filter(shaped).filter(|_| self.vertices.is_none()).map(|numbers| (rows.line, numbers));
        self.first_row.is_some()
    }

    /// Decides what the first row was, given the other rows and their least `width`.
    pub fn settle(
        &mut self,
        vertices: &mut Vertices,
        width: Option<usize>,
        context: &mut Context,
    ) -> Parsed<()> {
        let Some((line, numbers)) = self.first_row.take() else { return Ok(()) };
        vertices.end_trial();
        let (n, others) = (numbers[0], vertices.edge_count());
        let covers = others > 0 && vertices.largest_number().is_some_and(|largest| largest <= n);
        let stands_out = width != Some(numbers.len());
        let states_sizes = match numbers[..] {
            [_] if !covers => {
                return Err(Fault::At(line, format!("an edge needs two vertices, not just `{n}`")));
            }
            [_, m] if covers && m == others && m <= n && !stands_out => {
                let cause = format!(
                    "`{n} {m}` may be an edge, or the numbers of vertices and edges. For an edge, pass \
                     --input-format edge-list; for the numbers, write `# Nodes: {n} Edges: {m}`"
                );
                if !context.named {
                    return Err(Fault::At(line, cause));
                }
                false
            }
            [.., m] => covers && (stands_out || m == others),
            [] => false,
        };
        let row = numbers.iter().map(u64::to_string).collect::<Vec<_>>();
        if states_sizes {
            context.warnings.push(format!("read line {line}, `{}`, as the graph's size", row.join(" ")));
            (self.vertices, self.edges) = (Some(n), numbers[1..].last().copied());
            return Ok(());
        }
        if covers && numbers[1] > n && others > 1 {
            context.warnings.push(format!(
                "read line {line}, `{}`, as an edge; if it is the graph's size, {others} edges are not what it says",
                row.join(" ")
            ));
        }
        vertices.add(row[0].as_bytes(), row[1].as_bytes(), line)
    }
}
