//! Where the edges of a table start, and which two columns hold them.

use crate::io::fault::{Fault, Parsed};
use crate::io::formats::Context;
use crate::io::numbers;
use crate::io::source::{Sample, Source};
use crate::io::table::{Rows, Table, is_index_title, title};

/// Titles and the header lie within this many rows.
const MAX_HEADING: usize = 20;

/// Enough rows to tell a header from the names that follow it.
const MAX_ROWS: usize = 500;

/// The starts of titles that mark the two ends of an edge, in any column.
const ENDS: [[&str; 2]; 5] =
    [["source", "target"], ["source", "dest"], ["from", "to"], ["src", "dst"], ["src", "dest"]];

/// Titles that could also be vertices, and count only if no other row has them.
const LIKELY_ENDS: [[&str; 2]; 8] = [
    ["u", "v"],
    ["i", "j"],
    ["head", "tail"],
    ["tail", "head"],
    ["start", "end"],
    ["parent", "child"],
    ["row", "col"],
    ["origin", "destination"],
];

pub struct Layout {
    /// Rows above this line are titles or the header.
    pub first_line: u64,
    pub columns: [usize; 2],
    pub has_header: bool,
}

/// The first rows of a file.
struct Top {
    table: Table,
    /// A row that is surely data, if any is.
    typical: usize,
    typical_opens_quoted: bool,
}

impl Layout {
    pub fn detect(sample: &Sample, context: &mut Context) -> Parsed<Self> {
        let Some(top) = Top::read(sample)? else {
            return Ok(Self { first_line: 0, columns: [0, 1], has_header: false });
        };
        let table = &top.table;
        let (mut header, mut first) = (None, 0);
        while first < table.len().min(MAX_HEADING) {
            if top.is_header(first) {
                header = Some(first);
            } else if header.is_some() || !top.is_title(first) {
                break;
            }
            first += 1;
            if header.is_some_and(|row| top.named_ends(row).is_some()) {
                break;
            }
        }
        let columns = top.columns(header);
        if top.is_matrix(first, columns[0], sample.is_whole)
            && header.and_then(|row| top.named_ends(row)).is_none()
        {
            let cause = "this is an adjacency matrix, not an edge list: save it as Matrix Market, or list its \
                         edges under the header `source,target`";
            return Err(Fault::At(table.line(first), cause.into()));
        }
        if header.is_none() && first > 0 {
            context.warnings.push(format!("read the text up to line {} as a title", table.line(first - 1)));
        }
        let first_line = first.checked_sub(1).map_or(0, |last| table.line(last) + 1);
        Ok(Self { first_line, columns, has_header: header.is_some() })
    }
}

fn is_number(cell: &str) -> bool {
    numbers::approximate(cell.as_bytes()).is_some()
}

impl Top {
    fn read(sample: &Sample) -> Parsed<Option<Self>> {
        let (mut source, mut rows) = (Source::of(&sample.text), Rows::new(sample));
        let (mut table, mut quoted) = (Table::default(), Vec::new());
        // The real pass reports a fault.
        while table.len() < MAX_ROWS && rows.advance(&mut source, |_| Ok(())).unwrap_or(false) {
            table.push(rows.line, &rows.cells)?;
            quoted.push(rows.opens_quoted);
        }
        let typical = table.len() * 2 / 3;
        Ok(quoted.get(typical).map(|&typical_opens_quoted| Self { table, typical, typical_opens_quoted }))
    }

    /// The first column that isn't empty in the data.
    fn margin(&self) -> usize {
        self.table.cells(self.typical).take_while(|cell| cell.is_empty()).count()
    }

    /// Whether a later row has one of this row's first two cells among its own first two.
    fn recurs(&self, row: usize) -> bool {
        let ends = |row| self.table.cells(row).skip(self.margin()).take(2);
        let mut later = (row + 1..self.table.len()).flat_map(ends);
        later.any(|other| ends(row).any(|cell| cell == other && !is_number(cell) && !cell.is_empty()))
    }

    fn named_ends(&self, row: usize) -> Option<[usize; 2]> {
        let titles: Vec<_> = self.table.cells(row).map(title).collect();
        ENDS.iter().find_map(|[from, to]| {
            // `from_id` goes with `to_id`, but `fromage` not with `tomato`.
            let partner =
                |suffix: &str| titles.iter().position(|title| title.strip_prefix(to) == Some(suffix));
            let pair = |(u, title): (usize, &String)| {
                let suffix = title.strip_prefix(from).filter(|suffix| !suffix.contains(char::is_numeric))?;
                let long = || titles.iter().position(|title| suffix.is_empty() && title == "destination");
                Some([u, partner(suffix).or_else(long)?])
            };
            titles.iter().enumerate().find_map(pair)
        })
    }

    fn is_header(&self, row: usize) -> bool {
        let (table, margin) = (&self.table, self.margin());
        if self.named_ends(row).is_some() {
            return true;
        }
        let (width, usual) = (table.width(row), table.width(self.typical));
        if row >= self.typical || width < margin + 2 || !(usual - 1..=usual).contains(&width) {
            return false;
        }
        if table.at(row, margin).is_empty() {
            return width >= margin + 3;
        }
        if table.cells(row).any(|cell| is_number(cell) || numbers::is_missing(cell.as_bytes()))
            || self.recurs(row)
        {
            return false;
        }
        // Names may leave out a last column of numbers, so that alone makes no header.
        let over_numbers = table.cells(self.typical).take(width).any(is_number);
        let ends = [margin, margin + 1].map(|column| title(table.at(row, column)));
        over_numbers || LIKELY_ENDS.iter().any(|likely| *likely == ends) || self.is_numbered_pair(row, &ends)
    }

    /// Whether the titles are like `gene1, gene2` or `NodeA, NodeB`, and the vertices below are not.
    fn is_numbered_pair(&self, row: usize, [first, second]: &[String; 2]) -> bool {
        [('1', '2'), ('a', 'b'), ('x', 'y')].iter().any(|&(one, two)| {
            let stem = first
                .strip_suffix(one)
                .filter(|stem| !stem.is_empty() && second.strip_suffix(two) == Some(stem));
            let mut below = (row + 1..self.table.len()).flat_map(|row| self.table.cells(row));
            stem.is_some_and(|stem| !below.any(|cell| title(cell).starts_with(stem)))
        })
    }

    /// A title is text that doesn't have the shape of the rows below.
    fn is_title(&self, row: usize) -> bool {
        let (table, margin) = (&self.table, self.margin());
        let ends = |row| table.cells(row).skip(margin).take(2);
        let has_words = table.cells(row).any(|cell| cell.contains(char::is_alphabetic) && !is_number(cell));
        let (width, usual) = (table.width(row), table.width(self.typical));
        let misshapen = if ends(self.typical).all(is_number) {
            !ends(row).all(is_number) && (width != usual || !ends(row).any(is_number))
        } else {
            width < margin + 2 || (width > usual && !table.cells(row).skip(margin + 2).all(is_number))
        };
        let above_header =
            || (row + 1..table.len().min(MAX_HEADING)).any(|row| self.named_ends(row).is_some());
        let is_edge = ends(row).filter(|cell| is_number(cell)).count() == 2 || self.recurs(row);
        has_words
            && !is_edge
            && ((row < self.typical && (misshapen || width != usual && self.is_header(row + 1)))
                || above_header())
    }

    fn columns(&self, header: Option<usize>) -> [usize; 2] {
        let (table, margin) = (&self.table, self.margin());
        let Some(header) = header else { return [margin, margin + 1] };
        let usual = table.width(self.typical);
        // R's `write.table` puts no title over its quoted row names.
        let row_names = usize::from(
            self.typical_opens_quoted && table.width(header) + 1 == usual && {
                let counts = |row: usize| table.at(row, 0).parse::<usize>().is_ok();
                (header + 1..table.len()).all(counts)
            },
        );
        let first = title(table.at(header, margin));
        let numbered =
            is_index_title(&first) && first != "row" || ["id", "edge", "edgeid"].contains(&&*first);
        let start = margin + usize::from(numbered && usual >= margin + 3);
        self.named_ends(header).unwrap_or([start, start + 1]).map(|column| column + row_names)
    }

    /// Whether the rows from `first` are square and symmetric, with zeros on the diagonal.
    fn is_matrix(&self, first: usize, column: usize, is_whole: bool) -> bool {
        let table = &self.table;
        let (seen, order) = (table.len() - first, table.width(self.typical).saturating_sub(column));
        let entry = |i: usize, j: usize| numbers::approximate(table.at(first + i, column + j).as_bytes());
        let square =
            if is_whole && table.len() < MAX_ROWS { seen == order } else { (2..=order).contains(&seen) };
        order >= 3
            && square
            && (0..seen).all(|i| entry(i, i) == Some(0.0) && (0..i).all(|j| entry(i, j) == entry(j, i)))
    }
}
