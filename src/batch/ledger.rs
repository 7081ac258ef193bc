//! Which rows of a batch are in hand.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Grid, Result, Shard, Stored};

/// More rows than this would fill a terabyte: the count is a typing mistake.
const MAX_ROWS: usize = 1_000_000_000;

/// The part of a batch's header that says which rows it has.
#[derive(Deserialize)]
struct Extent {
    graphs: usize,
    methods: Vec<String>,
    seed: u64,
    random: Option<Grid>,
}

/// One bit for each graph and method.
pub struct Ledger {
    header: Value,
    /// The spelling of the header that was last found to agree, which saves parsing it in every row.
    agreed: String,
    extent: Extent,
    seen: Vec<u64>,
}

/// The rows that one shard lacks.
#[derive(Serialize)]
pub struct Gap {
    pub shard: Shard,
    pub missing: usize,
    pub rows: usize,
    /// The name of the first graph that lacks a row.
    pub first: String,
}

impl Ledger {
    pub fn new(header: &str) -> Result<Self> {
        let broken = |error| format!("the key `batch` is broken: {error}");
        let extent: Extent = serde_json::from_str(header).map_err(broken)?;
        if extent.graphs.saturating_mul(extent.methods.len()) > MAX_ROWS {
            return Err(format!(
                "{} graphs are too many: a batch has at most {MAX_ROWS} rows",
                extent.graphs
            ));
        }
        let (header, agreed) = (serde_json::from_str(header).map_err(broken)?, header.to_owned());
        Ok(Self { header, agreed, extent, seen: Vec::new() })
    }

    /// Checks that a row is of this batch, and returns its method's place.
    pub fn admit(&mut self, row: &Stored) -> Result<usize> {
        if row.batch.get() != self.agreed {
            let other = serde_json::from_str(row.batch.get()).map_err(|error| error.to_string())?;
            let differences = differences("", &other, &self.header);
            if !differences.is_empty() {
                return Err(format!(
                    "this row is from a batch with different settings ({})",
                    differences.join("; ")
                ));
            }
            self.agreed = row.batch.get().to_owned();
        }
        let method = self.extent.methods.iter().position(|method| *method == row.method);
        (method.filter(|_| row.index < self.extent.graphs))
            .ok_or_else(|| format!("its batch has no row with index {} and method {}", row.index, row.method))
    }

    fn bit(&self, index: usize, method: usize) -> (usize, u64) {
        let place = index * self.extent.methods.len() + method;
        (place / 64, 1 << (place % 64))
    }

    pub fn has(&self, index: usize, method: usize) -> bool {
        let (word, mask) = self.bit(index, method);
        self.seen.get(word).is_some_and(|bits| bits & mask != 0)
    }

    /// Whether the row is new.
    pub fn insert(&mut self, index: usize, method: usize) -> bool {
        let (new, (word, mask)) = (!self.has(index, method), self.bit(index, method));
        if word >= self.seen.len() {
            self.seen.resize(word + 1, 0);
        }
        self.seen[word] |= mask;
        new
    }

    /// The places of the methods that have no row for this graph.
    pub fn lacking(&self, index: usize) -> impl Iterator<Item = usize> {
        (0..self.extent.methods.len()).filter(move |&method| !self.has(index, method))
    }

    /// What is missing, by shard, if the batch was split as `split` was.
    pub fn gaps(&self, split: Shard) -> Vec<Gap> {
        let Extent { graphs, methods, seed, random } = &self.extent;
        let mut gaps = BTreeMap::new();
        for index in 0..*graphs {
            let (shard, missing) = (split.owner(index), self.lacking(index).count());
            let gap = || {
                let named = random.as_ref().and_then(|grid| grid.at(index, *seed));
                let first = named.map_or_else(|| format!("file {} of {graphs}", index + 1), |(name, _)| name);
                Gap { shard, missing: 0, rows: shard.indices(*graphs).len() * methods.len(), first }
            };
            if missing > 0 {
                gaps.entry(shard.number()).or_insert_with(gap).missing += missing;
            }
        }
        gaps.into_values().collect()
    }
}

/// An absent key counts as null.
fn differences(name: &str, theirs: &Value, ours: &Value) -> Vec<String> {
    match (theirs.as_object(), ours.as_object()) {
        (Some(a), Some(b)) => {
            let keys: BTreeSet<_> = a.keys().chain(b.keys()).collect();
            let within =
                |key: &String| differences(format!("{name} {key}").trim_start(), &theirs[key], &ours[key]);
            keys.into_iter().flat_map(within).collect()
        }
        // Tools such as jq write 60.0 as 60.
        _ if theirs == ours || (theirs.is_f64() || ours.is_f64()) && theirs.as_f64() == ours.as_f64() => {
            vec![]
        }
        _ => vec![format!("{name}: {theirs}, not {ours}")],
    }
}
