//! The greatest weight, and where that is quicker, its cliques from the same search.
//!
//! On a thin weighted graph, Russian doll search proves the optimum in a fraction of the time that a listing by
//! colouring takes. So there it looks for ties as well, and the listing is needed only if they are very many.

use std::sync::Arc;

use super::range::Range;
use crate::error::{Error, Result};
use crate::exact::RussianDolls;
use crate::graph::{Graph, Subproblem, Weight};
use crate::kernels::BitMatrix;
use crate::run::{Control, Incumbent, Ties, Tolerance};
use crate::solve::{Method, Role, Settings, Status, prove_by, solve};

pub struct Heaviest {
    pub weight: Weight,
    /// If the proof came upon them: cliques in increasing order, among which are all that tie.
    pub cliques: Option<Vec<Vec<usize>>>,
}

/// By the exact solver. `None` if the run is stopped.
pub fn proven(graph: &Graph, settings: &Settings, control: &Control) -> Result<Option<Heaviest>> {
    let exact = Settings {
        method: Method::Exact,
        target: None,
        start: None,
        time_limit: control.remaining(),
        ..settings.clone()
    };
    let best = solve(graph, &exact)?;
    match best.status {
        Status::Optimal => Ok(Some(Heaviest { weight: best.weight, cliques: None })),
        _ if control.stopped() => Ok(None),
        _ => Err(Error::TooLarge(format!("no proof of the greatest weight: {}", best.warnings.join("; ")))),
    }
}

/// By a search for ties in `matrix`, the graph on `vertices`. `None` if that doesn't suit it, or the run is stopped.
pub fn with_ties(
    graph: &Graph,
    matrix: BitMatrix,
    vertices: Vec<usize>,
    range: &Range,
    control: &Control,
) -> Option<Heaviest> {
    let slack = range.slack();
    // The searches pass over a clique that lies inside another, so no vertex may be light enough to leave a tie.
    vertices.iter().all(|&v| range.weights[v] > slack).then_some(())?;
    let incumbent = Incumbent::new(&Arc::new(range.weights.clone()), Tolerance::Exact, control);
    incumbent.best().ties = Some(Ties::new(slack));
    let problem = Subproblem::new(&incumbent, matrix.into(), vertices, Vec::new());
    RussianDolls::suits(&problem).then_some(())?;
    // Only these engines offer every solution above the cutoff, or help them.
    prove_by(&[Role::Tree, Role::Search], problem).ok()?;
    incumbent.is_finished().then_some(())?;
    let mut best = incumbent.best();
    let whole = |mut clique: Vec<usize>| {
        clique.extend(&range.taken);
        clique.sort_unstable();
        clique
    };
    let cliques = best.ties.take()?.all().map(|ties| ties.map(whole).collect());
    Some(Heaviest { weight: graph.weights.sum(whole(best.vertices.to_vec())), cliques })
}
