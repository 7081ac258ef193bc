//! Chooses between a bit matrix and adjacency lists, settles the range, and starts the search.

use std::borrow::Cow;
use std::ops::ControlFlow::{self, Break, Continue};

use super::block::MATRIX_COPIES;
use super::bron_kerbosch::Sink;
use super::dense::DenseBlocks;
use super::range::{Limits, Range};
use super::sparse::SparseBlocks;
use super::{Selection, heaviest, threads};
use crate::error::{Error, Result};
use crate::graph::{Adjacency, Constraints, Graph, Lists, Problem, Weight};
use crate::kernels::{BitMatrix, BitSet, bits};
use crate::reduce::Oriented;
use crate::run::{Control, memory};
use crate::solve::Settings;

/// A graph with more vertices than this and at most this density has blocks with much shorter rows.
const THIN: (usize, f64) = (1024, 0.12);
/// The complement of a sparse graph is built up to this many vertices.
const MAX_COMPLEMENT: usize = 20_000;
/// The weights and the order, in the forms that the listing needs, for each vertex.
const VERTEX_BYTES: u64 = 52;

enum Form<'a> {
    Lists(Cow<'a, Lists>),
    /// The graph on these vertices.
    Matrix(BitMatrix, Vec<usize>),
}

type Visit<'a> = &'a mut dyn FnMut(&[usize], Weight) -> ControlFlow<()>;

/// The search goes by rounded weights, so the true ones have the last word.
struct Visitor<'a, 'b> {
    graph: &'a Graph,
    limits: Limits,
    visit: Visit<'b>,
}

impl Sink for Visitor<'_, '_> {
    fn take(&mut self, clique: &[usize]) -> ControlFlow<()> {
        let weight = self.graph.weights.sum(clique.iter().copied());
        if self.limits.admit(weight) { (self.visit)(clique, weight) } else { Continue(()) }
    }
}

/// Visits the selected cliques. It breaks if the visitor does, or if the run is stopped.
pub fn list(
    graph: &Graph,
    selection: &Selection,
    settings: &Settings,
    control: &Control,
    visit: Visit,
) -> Result<ControlFlow<()>> {
    let Constraints { taken, free } = settings.constraints(graph)?;
    let is_ranged = selection.min_weight.is_some() || selection.max_weight.is_some();
    // A zero weight can leave one heaviest clique inside another, and a negative one is in none.
    let may_join = |&v: &usize| is_ranged || graph.weights.at(v).to_f64() >= 0.0;
    let alive = BitSet::of(graph.vertex_count(), bits::ones(&free).filter(may_join));
    // A vertex that is out of the question must not set the scale of real weights.
    let weights =
        graph.weights.within(&BitSet::of(graph.vertex_count(), bits::ones(&alive).chain(taken.clone())));
    let limits = Limits { min: selection.min_weight, max: selection.max_weight };
    let mut range = Range::new(&weights, taken, is_ranged && !selection.non_maximal, limits);
    // The searches for the greatest weight use their form up, so that no two are held at once.
    let form = || form(graph, settings, &alive);
    if is_ranged {
        range.limit(limits);
        return Ok(search(form()?, alive, &range, control, &mut Visitor { graph, limits, visit }));
    }
    let tied = match form()? {
        Form::Matrix(matrix, vertices) => heaviest::with_ties(graph, matrix, vertices, &range, control),
        Form::Lists(_) => None,
    };
    let heaviest = if tied.is_some() { tied } else { heaviest::proven(graph, settings, control)? };
    let Some(heaviest) = heaviest else { return Ok(Break(())) };
    let limits = Limits { min: Some(heaviest.weight), max: None };
    range.limit(limits);
    let sink = &mut Visitor { graph, limits, visit };
    Ok(match heaviest.cliques {
        Some(cliques) => cliques.iter().try_for_each(|clique| sink.take(clique)),
        None => search(form()?, alive, &range, control, sink),
    })
}

fn form<'a>(graph: &'a Graph, settings: &Settings, alive: &[u64]) -> Result<Form<'a>> {
    let (n, kept) = (graph.vertex_count(), bits::count(alive));
    let needed = match (&*graph.adjacency, settings.problem) {
        (Adjacency::Lists(lists), Problem::Clique) => Oriented::bytes(lists),
        (Adjacency::Lists(_), _) if kept > MAX_COMPLEMENT => {
            return Err(Error::TooLarge(format!(
                "the independent sets of a sparse graph are listed up to {MAX_COMPLEMENT} vertices, not {kept}"
            )));
        }
        _ => MATRIX_COPIES * BitMatrix::bytes(kept),
    };
    memory::check(
        needed + VERTEX_BYTES * n as u64,
        settings.max_memory,
        format_args!("listing in {n} vertices"),
    )?;
    let is_thin = |matrix: &BitMatrix| n > THIN.0 && matrix.density() <= THIN.1;
    let lists =
        (settings.problem == Problem::Clique).then(|| graph.adjacency.lists(is_thin, settings.max_memory));
    Ok(lists.flatten().map(Form::Lists).unwrap_or_else(|| {
        let vertices = Vec::from_iter(bits::ones(alive));
        Form::Matrix(graph.clique_matrix(settings.problem, &vertices), vertices)
    }))
}

fn search(
    form: Form,
    alive: BitSet,
    range: &Range,
    control: &Control,
    sink: &mut dyn Sink,
) -> ControlFlow<()> {
    // The required vertices alone are in no block.
    if !range.taken.is_empty() && (!range.maximal || bits::is_empty(&alive)) {
        sink.take(&range.taken)?;
    }
    match form {
        _ if bits::is_empty(&alive) => Continue(()),
        _ if control.stopped() => Break(()),
        Form::Matrix(matrix, vertices) => {
            threads::list(&DenseBlocks::new(matrix, vertices, range, control), range, control, sink)
        }
        Form::Lists(lists) => match SparseBlocks::new(lists, alive, range, control) {
            Some(blocks) => threads::list(&blocks, range, control, sink),
            None => Break(()),
        },
    }
}
