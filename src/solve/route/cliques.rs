//! Cliques in a sparse graph: peel it, settle the easy neighbourhoods, and treat what is left as dense.

use std::cmp::Reverse;

use super::neighborhoods::{Effort, Open, follower, sweep};
use super::pieces;
use crate::control::{Control, Incumbent, Snapshot, Subproblem};
use crate::error::Result;
use crate::graph::Lists;
use crate::kernels::{BitMatrix, BitSet, bits};
use crate::memory;
use crate::reduce::sparse::{Forest, Oriented, Places, greedy_clique, peel};
use crate::solve::{Settings, dense};

/// A first look at every root. A wider or harder one is likely part of a dense core, better seen whole.
const GLANCE: Effort = Effort { width: 256, work: 50_000 };
/// The work, about two seconds of it, that the open roots outside any core share in a second look.
const SECOND_LOOK: u64 = 200_000_000;
/// A core has at most this many vertices.
const CORE_VERTICES: usize = 8192;
/// A core has at most this many times the vertices of its widest neighbourhood, or it would be sparse.
const CORE_SPREAD: usize = 8;

/// Open roots that are searched together: a dense core, or one root alone.
struct Piece {
    roots: Vec<u32>,
    bound: i128,
}

pub fn run(lists: &Lists, incumbent: &Incumbent, settings: &Settings) -> Result<()> {
    let (n, weights, control) = (lists.len(), incumbent.weights, &incumbent.control);
    let alive = incumbent.stage("peel", || {
        incumbent.offer(greedy_clique(lists, weights, control), "peel");
        let mut alive = BitSet::of(n, (0..n).filter(|&v| weights[v] > 0));
        peel(lists, weights, incumbent.weight(), &mut alive, control);
        incumbent.tighten(bits::ones(&alive).map(|v| weights[v]).sum());
        alive
    });
    if incumbent.stopped() {
        return Ok(());
    }
    if pieces::is_published(settings.method) {
        pieces::check_remainder(bits::count(&alive), settings)?;
        let vertices: Vec<usize> = bits::ones(&alive).collect();
        let matrix = lists.induced_matrix(&vertices);
        return dense::run(Subproblem::new(incumbent, matrix, vertices, Vec::new()), settings);
    }
    memory::check(Oriented::bytes(lists), settings.max_memory, format_args!("ordering {n} vertices"))?;
    let Some(graph) = incumbent.stage("peel", || orient(lists, alive, incumbent)) else { return Ok(()) };
    match incumbent.stage("neighborhoods", || hard_pieces(&graph, incumbent)) {
        Some(hard) => search_pieces(&graph, hard, incumbent, settings),
        None => Ok(()),
    }
}

/// The order, with the clique at its end and the bound that its width gives.
fn orient(lists: &Lists, alive: BitSet, incumbent: &Incumbent) -> Option<Oriented> {
    let graph = Oriented::new(lists, alive, &incumbent.control)?;
    let mut clique: Vec<usize> = Vec::new();
    for v in graph.order.iter().rev().take(2 * graph.width + 1).map(|&v| v as usize) {
        if clique.iter().all(|&u| lists.has_edge(v, u)) {
            clique.push(v);
        }
    }
    incumbent.offer(clique, "peel");
    let heaviest = incumbent.weights.iter().copied().max().unwrap_or(0);
    incumbent.tighten(heaviest.saturating_mul(graph.width as i128 + 1));
    Some(graph)
}

/// What the neighbourhood searches leave, most promising first, unless the run is stopped.
fn hard_pieces(graph: &Oriented, incumbent: &Incumbent) -> Option<Vec<Piece>> {
    let open = sweep(graph, &graph.order, GLANCE, incumbent)?;
    incumbent.tighten(open.iter().map(|open| open.bound).max().unwrap_or(0));
    if incumbent.stopped() {
        return None;
    }
    let (mut hard, scattered) = find_cores(graph, open, incumbent.weights.len());
    let work = (SECOND_LOOK / scattered.len().max(1) as u64).max(GLANCE.work);
    let open = sweep(graph, &scattered, Effort { width: usize::MAX, work }, incumbent)?;
    hard.extend(open.iter().map(|open| Piece { roots: vec![open.root], bound: open.bound }));
    hard.sort_by_key(|piece| Reverse(piece.bound));
    incumbent.tighten(hard.first().map_or(0, |piece| piece.bound));
    Some(hard)
}

/// Groups the open neighbourhoods into components. Returns the small dense ones, and the other roots.
fn find_cores(graph: &Oriented, mut open: Vec<Open>, n: usize) -> (Vec<Piece>, Vec<u32>) {
    let mut forest = Forest::new(n);
    open.iter().for_each(|open| forest.join(open.root, graph.later(open.root).iter().copied()));
    open.reverse();
    open.sort_by_cached_key(|open| forest.find(open.root));
    let (mut cores, mut scattered, mut seen) = (Vec::new(), Vec::new(), BitSet::empty(n));
    let mut rest = &open[..];
    while let Some(first) = rest.first() {
        let (group, component);
        component = forest.find(first.root);
        (group, rest) = rest.split_at(rest.partition_point(|open| forest.find(open.root) == component));
        let roots: Vec<u32> = group.iter().map(|open| open.root).collect();
        let widest = roots.iter().map(|&root| graph.later(root).len() + 1).max().unwrap_or(0);
        if spanned(graph, &roots, &mut seen).len() <= CORE_VERTICES.min(CORE_SPREAD * widest) {
            cores.push(Piece { roots, bound: group.iter().map(|open| open.bound).max().unwrap_or(0) });
        } else {
            scattered.extend(roots);
        }
    }
    (cores, scattered)
}

/// The roots and their later neighbours, increasing. `seen` is empty before and after.
fn spanned(graph: &Oriented, roots: &[u32], seen: &mut BitSet) -> Vec<u32> {
    let mut vertices = Vec::new();
    for &v in roots.iter().chain(roots.iter().flat_map(|&root| graph.later(root))) {
        if !bits::contains(seen, v as usize) {
            bits::insert(seen, v as usize);
            vertices.push(v);
        }
    }
    vertices.iter().for_each(|&v| bits::remove(seen, v as usize));
    vertices.sort_unstable();
    vertices
}

fn search_pieces(
    graph: &Oriented,
    mut hard: Vec<Piece>,
    incumbent: &Incumbent,
    settings: &Settings,
) -> Result<()> {
    if let [only] = &hard[..] {
        return search_piece(graph, only, incumbent, settings);
    }
    let forward = |state: &Snapshot| incumbent.offer(state.vertices.clone(), state.found_by);
    let all = (0..hard.len()).collect();
    incumbent.stage("cores", || {
        pieces::share_out(incumbent, &incumbent.control, settings.method, all, |index, control: Control| {
            if hard[index].bound <= incumbent.weight() {
                return Ok(true);
            }
            let mut own = follower(incumbent);
            own.control = control;
            own.observer = Some(&forward);
            own.tighten(hard[index].bound);
            search_piece(graph, &hard[index], &own, settings)?;
            pieces::report(&own, incumbent);
            hard[index].bound = own.bound().unwrap_or(hard[index].bound);
            incumbent.tighten(hard.iter().map(|piece| piece.bound).max().unwrap_or(0));
            Ok(hard[index].bound <= incumbent.weight())
        })
    })
}

/// Runs the method on a piece that holds every clique that could beat `incumbent`.
fn search_piece(graph: &Oriented, piece: &Piece, incumbent: &Incumbent, settings: &Settings) -> Result<()> {
    if incumbent.stopped() {
        return Ok(());
    }
    let n = incumbent.weights.len();
    let vertices = spanned(graph, &piece.roots, &mut BitSet::empty(n));
    if let Err(error) = pieces::check_memory(vertices.len(), settings) {
        pieces::warn_once(incumbent, format!("a dense part of the graph was not searched: {error}"));
        return Ok(());
    }
    let mut matrix = BitMatrix::new(vertices.len());
    graph.edges_among(&vertices, &mut Places::new(), |i, j| bits::insert(matrix.row_mut(i), j));
    matrix.symmetrize();
    let origin = vertices.iter().map(|&v| v as usize).collect();
    dense::run(Subproblem::new(incumbent, matrix, origin, Vec::new()), settings)
}
