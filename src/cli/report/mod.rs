//! The `report` command, and the summary that it shares with `batch`.

mod cells;
mod table;
mod tally;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueHint;
pub use tally::{Coverage, Layout, Tally};

use super::{Fallible, Outcome, output};
use crate::batch::{Ledger, Reader, Shard, Stored};
use tally::Doubled;

const EXAMPLES: &str = "Examples:
  qualex-ms report results.jsonl --format markdown
  qualex-ms report shard-*.jsonl -o merged.jsonl";

/// Merge the result files of a batch, and print their summary
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files that `batch` wrote, or - for standard input
    #[arg(value_name = "RESULTS", required = true, value_hint = ValueHint::FilePath)]
    results: Vec<PathBuf>,

    /// Also write the rows to this file, each once. Rows that it already has are kept
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Output")]
    output: Option<PathBuf>,

    #[command(flatten)]
    layout: Layout,
}

pub fn run(arguments: Arguments) -> Outcome {
    let mut merger = Merger::new(&arguments.layout);
    let mut merge = |out: &mut dyn Write| {
        arguments.results.iter().try_for_each(|path| merger.read(path, true, out))?;
        if let Some(path) = arguments.output.as_ref().filter(|path| path.is_file()) {
            merger.read(path, false, out)?;
        }
        merger.close(out)
    };
    match &arguments.output {
        Some(path) => output::write(Some(path), &mut merge)?,
        None => merge(&mut std::io::sink())?,
    }
    let coverage = merger.coverage();
    merger.tally.finish(&coverage, arguments.output.as_deref() == Some(Path::new("-")))
}

struct Merger<'a> {
    tally: Tally<'a>,
    /// From the first row on.
    ledger: Option<Ledger>,
    /// How the batch was split, as far as the rows tell.
    split: Option<Shard>,
    /// Error rows wait for the end, since another file may have the result.
    failed: BTreeMap<(usize, usize), Stored>,
    doubled: Vec<Doubled>,
}

impl<'a> Merger<'a> {
    fn new(layout: &'a Layout) -> Self {
        Self {
            tally: Tally::new(layout),
            ledger: None,
            split: None,
            failed: BTreeMap::new(),
            doubled: Vec::new(),
        }
    }

    /// The output's earlier rows are not `named`, and it is no fault if they are doubled.
    fn read(&mut self, path: &Path, named: bool, out: &mut dyn Write) -> Fallible<()> {
        let mut reader = Reader::open(path)?;
        let mut doubled: Vec<Doubled> = Vec::new();
        while let Some(row) = reader.next()? {
            let ledger = match &mut self.ledger {
                Some(ledger) => ledger,
                empty => empty.insert(Ledger::new(row.batch.get()).map_err(|cause| reader.fault(cause))?),
            };
            let method = ledger.admit(&row).map_err(|cause| reader.fault(cause))?;
            self.split = self.split.filter(|split| !split.is_whole()).or(Some(row.shard));
            if row.error.is_some() {
                self.failed.insert((row.index, method), row);
            } else if ledger.insert(row.index, method) {
                writeln!(out, "{}", row.text)?;
                self.tally.add(&row, method);
            } else if let Some(entry) = doubled.iter_mut().find(|entry| entry.shard == row.shard) {
                entry.rows += 1;
            } else if named {
                let file = path.display().to_string();
                doubled.push(Doubled { shard: row.shard, file, rows: 1, first: row.instance });
            }
        }
        self.doubled.append(&mut doubled);
        if reader.torn {
            output::warn(reader.fault("the last line is torn, and was left out"));
        }
        Ok(())
    }

    fn close(&mut self, out: &mut dyn Write) -> Fallible<()> {
        let ledger = self.ledger.as_mut().ok_or("there are no rows in these files")?;
        for (&(_, method), row) in
            self.failed.iter().filter(|&(&(index, method), _)| ledger.insert(index, method))
        {
            writeln!(out, "{}", row.text)?;
            self.tally.add(row, method);
        }
        Ok(())
    }

    fn coverage(&mut self) -> Coverage {
        let missing = self.ledger.as_ref().zip(self.split).map(|(ledger, split)| ledger.gaps(split));
        Coverage { missing: missing.unwrap_or_default(), doubled: std::mem::take(&mut self.doubled) }
    }
}
