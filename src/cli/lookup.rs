//! From the labels that a user writes to the graph's indices.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;

use qualex_ms::{Graph, Label};
use unicode_normalization::UnicodeNormalization;

pub struct Lookup<'a> {
    pub graph: &'a Graph,
    /// Made on first use, which a vertex among consecutive numbers never needs.
    tables: OnceCell<Tables<'a>>,
}

#[derive(Default)]
struct Tables<'a> {
    numbers: HashMap<u64, usize>,
    names: HashMap<Cow<'a, str>, usize>,
}

impl<'a> Lookup<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, tables: OnceCell::new() }
    }

    pub fn find(&self, text: &str) -> Option<usize> {
        if let Some(Label::Number(first)) = self.graph.label(0) {
            let number = text.parse::<u64>().ok()?;
            let place = number.checked_sub(first).and_then(|place| usize::try_from(place).ok());
            let in_its_place = place.filter(|&v| self.graph.label(v) == Some(Label::Number(number)));
            return in_its_place.or_else(|| self.tables().numbers.get(&number).copied());
        }
        self.tables().names.get(&*key(text)).copied()
    }

    fn tables(&self) -> &Tables<'a> {
        self.tables.get_or_init(|| {
            let mut tables = Tables::default();
            for (v, label) in (0..).map_while(|v| self.graph.label(v)).enumerate() {
                match label {
                    Label::Number(number) => tables.numbers.insert(number, v),
                    Label::Name(name) => tables.names.insert(key(name), v),
                };
            }
            tables
        })
    }
}

/// Names that differ only in Unicode normalisation are one name.
fn key(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.nfc().collect::<String>().into() }
}

/// The index that `find` gives each of `labels`, or why one has none.
pub fn indices(labels: &[String], find: impl Fn(&str) -> Option<usize>) -> Result<Vec<usize>, String> {
    let index =
        |text: &String| find(text).ok_or_else(|| format!("the graph has no vertex {}", text.escape_debug()));
    labels.iter().map(index).collect()
}
