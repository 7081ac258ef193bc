//! A summary as a table: rounded for people, and in full as CSV.

use std::collections::HashMap;
use std::io::Write;

use qualex_ms::Weight;
use serde_json::value::RawValue;

use super::cells;
use crate::batch::Line;
use crate::cli::Fallible;

/// The group and the method, which are aligned to the left.
const NAME_COLUMNS: usize = 2;

/// The keys of the JSON summary.
const CSV_FIGURES: [&str; 14] = [
    "graphs",
    "errors",
    "references",
    "mean_weight",
    "mean_reference",
    "mean_ratio",
    "sd_ratio",
    "min_ratio",
    "optimal",
    "reached",
    "contradictions",
    "mean_seconds",
    "mean_reference_seconds",
    "speedup",
];

/// A heading, and a cell if the line has something to say there.
type Column = (&'static str, fn(&Line) -> Option<String>);

const FIGURES: [Column; 14] = [
    ("graphs", |line| Some(line.graphs.to_string())),
    ("errors", |line| nonzero(line.errors)),
    ("no ref", |line| nonzero(line.graphs - line.errors - line.references)),
    ("weight", |line| line.group.as_ref().and(line.mean_weight).map(weight)),
    ("reference", |line| line.group.as_ref().and(line.mean_reference).map(weight)),
    ("ratio %", |line| line.mean_ratio.map(percent)),
    ("sd", |line| line.sd_ratio.map(percent)),
    ("worst %", |line| line.sd_ratio.and(line.min_ratio).map(percent)),
    ("optimal", |line| Some(line.optimal.to_string())),
    ("reached", |line| line.mean_reference.map(|_| line.reached.to_string())),
    ("CONTRADICTIONS", |line| nonzero(line.contradictions)),
    ("time", |line| line.mean_seconds.map(time)),
    ("ref time", |line| line.mean_reference_seconds.map(time)),
    ("speed", |line| line.speedup.map(|speedup| format!("{}x", three_digits(speedup)))),
];

/// The headings and the lines, without the columns that say nothing.
fn grid(groups: &[Line], totals: &[Line], name: fn(&str) -> String) -> Vec<Vec<String>> {
    let lines: Vec<&Line> =
        groups.iter().chain(totals.iter().filter(|_| groups.len() > totals.len())).collect();
    let says_something = |(heading, cell): &&Column| match *heading {
        "no ref" if totals.iter().all(|line| line.references == 0) => false,
        "reached" if totals.iter().all(|line| line.reached <= line.optimal) => false,
        _ => lines.iter().any(|line| cell(line).is_some()),
    };
    let columns: Vec<&Column> = FIGURES.iter().filter(says_something).collect();
    let headings = ["group", "method"].into_iter().chain(columns.iter().map(|column| column.0));
    let row = |line: &&Line| {
        let names = [line.group.as_deref().map_or("(all)".into(), name), name(&line.method)];
        names.into_iter().chain(columns.iter().map(|column| column.1(line).unwrap_or("-".into()))).collect()
    };
    [headings.map(str::to_owned).collect()].into_iter().chain(lines.iter().map(row)).collect()
}

pub fn text(groups: &[Line], totals: &[Line], out: &mut dyn Write) -> Fallible<()> {
    let rows = grid(groups, totals, cells::printable);
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    for row in &rows {
        let pad = |(column, (cell, &width)): (usize, (&String, &usize))| {
            if column < NAME_COLUMNS { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        };
        writeln!(out, "{}", row.iter().zip(&widths).enumerate().map(pad).collect::<Vec<_>>().join("  "))?;
    }
    Ok(())
}

pub fn markdown(groups: &[Line], totals: &[Line], out: &mut dyn Write) -> Fallible<()> {
    let mut rows = grid(groups, totals, cells::markdown);
    let rule = (0..rows[0].len()).map(|column| if column < NAME_COLUMNS { "---" } else { "---:" }.to_owned());
    rows.insert(1, rule.collect());
    Ok(rows.iter().try_for_each(|row| writeln!(out, "| {} |", row.join(" | ")))?)
}

/// Names are always quoted, for spreadsheets that split at semicolons.
pub fn csv(groups: &[Line], out: &mut dyn Write) -> Fallible<()> {
    writeln!(out, "group,method,{}", CSV_FIGURES.join(","))?;
    for line in groups {
        let json = serde_json::to_string(line)?;
        let values: HashMap<&str, Option<&RawValue>> = serde_json::from_str(&json)?;
        let figures = CSV_FIGURES.map(|key| values[key].map_or("", RawValue::get));
        let quoted = |name: &str| format!("\"{}\"", cells::spreadsheet(name).replace('"', "\"\""));
        let group = quoted(line.group.as_deref().unwrap_or_default());
        writeln!(out, "{group},{},{}", quoted(&line.method), figures.join(","))?;
    }
    Ok(())
}

fn nonzero(count: u64) -> Option<String> {
    (count > 0).then(|| count.to_string())
}

/// Short of 1 never prints as 100.00.
fn percent(ratio: f64) -> String {
    format!("{:.2}", 100.0 * if ratio < 1.0 { ratio.min(0.9999) } else { ratio })
}

fn weight(weight: Weight) -> String {
    match weight {
        Weight::Real(value) if (1.0..1e15).contains(&value.abs()) => format!("{value:.2}"),
        Weight::Real(value) => format!("{value:.3e}"),
        whole => whole.to_string(),
    }
}

fn time(seconds: f64) -> String {
    if seconds < 1.0 {
        format!("{} ms", three_digits(1e3 * seconds))
    } else {
        format!("{} s", three_digits(seconds))
    }
}

fn three_digits(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize)
}
