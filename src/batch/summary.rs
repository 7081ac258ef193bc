//! Running totals by group and method.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use qualex_ms::Weight;
use serde::Serialize;

use super::Stored;
use super::instance::Source;

/// Ratios are added as whole multiples of 1 / this, so the figures don't depend on the order of the rows.
const RATIO_UNITS: f64 = 1e12;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum GroupBy {
    /// A line for each file
    File,
    /// A line for each folder
    Folder,
}

/// The figures of one group and method. A mean is over the rows that have the value.
#[derive(Serialize)]
pub struct Line {
    /// None for a method's total over all groups.
    pub group: Option<String>,
    pub method: String,
    pub graphs: u64,
    pub errors: u64,
    pub references: u64,
    pub mean_weight: Option<Weight>,
    pub mean_reference: Option<Weight>,
    pub mean_ratio: Option<f64>,
    pub sd_ratio: Option<f64>,
    pub min_ratio: Option<f64>,
    /// Proven by the method itself, or equal to a proven reference.
    pub optimal: u64,
    /// At least as good as the reference, proven or not.
    pub reached: u64,
    pub contradictions: u64,
    pub mean_seconds: Option<f64>,
    pub mean_reference_seconds: Option<f64>,
    /// The reference's time over the method's, on the graphs that have both.
    pub speedup: Option<f64>,
}

pub struct Summary {
    by: GroupBy,
    /// For each group, its lowest index and its methods.
    groups: HashMap<String, (usize, Methods)>,
    total: Methods,
}

/// By the method's place in the batch.
type Methods = BTreeMap<usize, Totals>;

impl Summary {
    pub fn new(by: GroupBy) -> Self {
        Self { by, groups: HashMap::new(), total: Methods::new() }
    }

    pub fn add(&mut self, row: &Stored, method: usize) {
        let group = match (&row.source, self.by) {
            (Source::Random(recipe), _) => recipe.group(),
            (Source::File { number: Some(_), .. }, GroupBy::File) => {
                row.instance.rsplit_once(':').map_or(&*row.instance, |(file, _)| file).to_owned()
            }
            (_, GroupBy::File) => row.instance.clone(),
            (_, GroupBy::Folder) => {
                let folder = Path::new(&row.instance).parent().and_then(Path::to_str);
                folder.filter(|folder| !folder.is_empty()).unwrap_or(".").to_owned()
            }
        };
        let (first, methods) = self.groups.entry(group).or_insert((row.index, Methods::new()));
        *first = row.index.min(*first);
        for methods in [methods, &mut self.total] {
            methods
                .entry(method)
                .or_insert_with(|| Totals { method: row.method.clone(), ..Totals::default() })
                .add(row);
        }
    }

    /// In the batch's order.
    pub fn groups(&self) -> Vec<Line> {
        let mut groups: Vec<_> = self.groups.iter().collect();
        groups.sort_by_key(|(_, (first, _))| first);
        groups
            .iter()
            .flat_map(|(name, (_, methods))| methods.values().map(|totals| totals.line(Some(name))))
            .collect()
    }

    /// A line for each method.
    pub fn totals(&self) -> Vec<Line> {
        self.total.values().map(|totals| totals.line(None)).collect()
    }
}

#[derive(Default)]
struct Totals {
    method: String,
    graphs: u64,
    errors: u64,
    optimal: u64,
    reached: u64,
    contradictions: u64,
    weights: Mean,
    references: Mean,
    /// Of ratio − 1 in units, and of its square.
    gaps: Mean,
    squares: Mean,
    min_ratio: Option<f64>,
    seconds: Mean,
    reference_seconds: Mean,
    /// The method's time on the graphs whose reference has a time.
    paired_seconds: Mean,
}

impl Totals {
    fn add(&mut self, row: &Stored) {
        let (reached, sound) = (row.reached == Some(true), row.contradiction.is_none());
        let proven = row.status.as_deref() == Some("optimal") || reached && row.reference_proven;
        self.graphs += 1;
        self.errors += u64::from(row.error.is_some());
        self.optimal += u64::from(proven && sound);
        self.reached += u64::from(reached);
        self.contradictions += u64::from(!sound);
        self.weights.add(row.weight);
        self.references.add(row.reference);
        if let Some(ratio) = row.ratio {
            let gap = ((ratio - 1.0) * RATIO_UNITS).round();
            let exact = (gap.abs() < i64::MAX as f64).then_some(gap as i128);
            self.gaps.add(Some(exact.map_or(Weight::Real(gap), Weight::Integer)));
            self.squares.add(Some(exact.map_or(Weight::Real(gap * gap), |gap| Weight::Integer(gap * gap))));
            self.min_ratio = Some(self.min_ratio.map_or(ratio, |least| least.min(ratio)));
        }
        self.seconds.add(row.seconds.map(Weight::Real));
        self.reference_seconds.add(row.reference_seconds.map(Weight::Real));
        self.paired_seconds.add(row.reference_seconds.and(row.seconds).map(Weight::Real));
    }

    fn line(&self, group: Option<&str>) -> Line {
        let n = self.gaps.count as f64;
        let moments = self.gaps.real().zip(self.squares.real()).filter(|_| n > 1.0);
        let times = self.reference_seconds.real().zip(self.paired_seconds.real());
        Line {
            group: group.map(str::to_owned),
            method: self.method.clone(),
            graphs: self.graphs,
            errors: self.errors,
            references: self.references.count,
            mean_weight: self.weights.value(),
            mean_reference: self.references.value(),
            mean_ratio: self.gaps.real().map(|gap| 1.0 + gap / RATIO_UNITS),
            sd_ratio: moments
                .map(|(gap, square)| ((square - gap * gap).max(0.0) * n / (n - 1.0)).sqrt() / RATIO_UNITS),
            min_ratio: self.min_ratio,
            optimal: self.optimal,
            reached: self.reached,
            contradictions: self.contradictions,
            mean_seconds: self.seconds.real(),
            mean_reference_seconds: self.reference_seconds.real(),
            speedup: times.filter(|&(_, own)| own > 0.0).map(|(theirs, own)| theirs / own),
        }
    }
}

/// A mean that stays exact as long as its terms are integers.
#[derive(Default)]
struct Mean {
    count: u64,
    whole: i128,
    rest: Option<f64>,
}

impl Mean {
    fn add(&mut self, term: Option<Weight>) {
        let Some(term) = term else { return };
        self.count += 1;
        match term {
            Weight::Integer(value) if self.whole.checked_add(value).is_some() => self.whole += value,
            _ => *self.rest.get_or_insert(0.0) += term.to_f64(),
        }
    }

    fn value(&self) -> Option<Weight> {
        let count = i128::from(self.count);
        if self.whole.checked_rem(count)? == 0 && self.rest.is_none() {
            return Some(Weight::Integer(self.whole / count));
        }
        Some(Weight::Real((self.whole as f64 + self.rest.unwrap_or(0.0)) / count as f64))
    }

    fn real(&self) -> Option<f64> {
        self.value().map(Weight::to_f64)
    }
}
