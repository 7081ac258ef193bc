//! Independent sets in a sparse graph: reduce it to a kernel, and give each component the solver that suits it.

use std::time::Instant;

use super::parts::{Parts, Standing};
use super::{pieces, walk};
use crate::control::{Control, Incumbent, Snapshot, parallel};
use crate::error::Result;
use crate::graph::Lists;
use crate::reduce::sparse::{self, Component, Kernel, Twins};
use crate::solve::{Method, Settings, dense};
use crate::{exact, memory};

/// The memory that the rules, the kernel and one walker may claim for each vertex, growing lists included.
const VERTEX_BYTES: u64 = 192;
/// The same for each edge.
const EDGE_BYTES: u64 = 40;
/// The exact solver has a first try at each component of up to this many vertices.
const SMALL_VERTICES: usize = 128;
/// Its work there, for each vertex.
const SMALL_WORK: u64 = 2000;
/// The heuristics treat a component of up to this many vertices as dense, because a proof may be in reach.
const PROVABLE_VERTICES: usize = 400;
/// They also do up to this many vertices, if the mean degree is at least [`DENSE_DEGREE`].
const DENSE_VERTICES: usize = 4096;
/// Below this mean degree, only the walk on lists is of any use on a larger component.
const DENSE_DEGREE: usize = 12;
/// The first walk's work for each vertex and list entry, and at most. It only has to give a fair start.
const SHORT_WALK: (u64, u64) = (300, 20_000_000);
/// The same for the last walk, which then takes a second or two.
const LONG_WALK: (u64, u64) = (50_000, 150_000_000);
/// However large the kernel, the last walk has this much work for each vertex and list entry: a few sweeps.
const LEAST_WALK: u64 = 10;
/// In a graph of more vertices, lifting every set that a dense solver finds would slow it down.
const LIVE_VERTICES: usize = 100_000;

pub fn run(lists: &Lists, incumbent: &Incumbent, settings: &Settings) -> Result<()> {
    let (n, weights, control) = (lists.len(), incumbent.weights, &incumbent.control);
    let needed = VERTEX_BYTES * n as u64 + EDGE_BYTES * lists.edge_count() as u64;
    memory::check(needed, settings.max_memory, format_args!("reducing a graph of {n} vertices"))?;
    let published = pieces::is_published(settings.method);
    let kernel = incumbent.stage("reduce", || {
        incumbent.offer(sparse::greedy_independent_set(lists, weights), "reduce");
        incumbent.tighten(weights.iter().sum());
        let twins = if published { Twins::Keep } else { Twins::Merge };
        (!incumbent.stopped()).then(|| sparse::kernel(lists, weights, twins, control))?
    });
    let Some(kernel) = kernel else { return Ok(()) };
    let mut parts = incumbent.stage("components", || first_look(&kernel, incumbent, published));
    if published {
        let open = parts.open();
        let largest = open.iter().map(|&index| kernel.components[index].origin.len()).max().unwrap_or(0);
        pieces::check_remainder(largest, settings)?;
        return search_dense(&mut parts, open, control, settings).map(drop);
    }
    search(&mut parts, settings)
}

/// A greedy set and a bound for every component, and a proof for the small and easy ones.
fn first_look<'a>(kernel: &'a Kernel, incumbent: &'a Incumbent<'a>, published: bool) -> Parts<'a> {
    let control = &incumbent.control;
    let standings = parallel::map(control.threads, kernel.components.len(), |index| {
        let component = &kernel.components[index];
        let (n, mut standing) = (component.origin.len(), Standing::first(component, control));
        if standing.is_open() && n <= SMALL_VERTICES && !published && !control.stopped() {
            let own = pieces::child(incumbent, &component.weights, control.clone());
            let work = SMALL_WORK * n as u64;
            standing.search(component, &own, |problem| problem.prove(exact::search(&problem, 1, work)));
            incumbent.count_nodes(own.nodes());
        }
        standing
    });
    let parts = Parts { kernel, standings, incumbent };
    parts.publish(if kernel.components.is_empty() { "reduce" } else { "components" });
    parts
}

fn search(parts: &mut Parts, settings: &Settings) -> Result<()> {
    let (incumbent, components) = (parts.incumbent, &parts.kernel.components);
    let size = |chosen: &[usize]| chosen.iter().map(|&index| walk::size(&components[index])).sum::<u64>();
    let work = |size: u64, (each, most): (u64, u64)| (each * size).min(most);
    let open = parts.open();
    walk::run(parts, &open, work(size(&open), SHORT_WALK), 0);

    let (dense, rest): (Vec<_>, Vec<_>) =
        parts.open().into_iter().partition(|&index| suits_matrix(&components[index], incumbent, settings));
    let mut control = incumbent.control.clone();
    if let Some(left) = control.remaining() {
        let share = size(&dense) as f64 / (size(&dense) + size(&rest)).max(1) as f64;
        control.deadline = control.deadline.min(Some(Instant::now() + left.mul_f64(share.max(0.25))));
    }
    let tried = search_dense(parts, dense, &control, settings)?;

    let mut open = parts.open();
    if incumbent.control.deadline.is_some() {
        walk::run(parts, &open, u64::MAX, 1);
    } else {
        open.retain(|&index| !tried[index]);
        walk::run(parts, &open, work(size(&open), LONG_WALK).max(LEAST_WALK * size(&open)), 1);
    }
    Ok(())
}

fn suits_matrix(component: &Component, incumbent: &Incumbent, settings: &Settings) -> bool {
    let n = component.origin.len();
    if settings.method != Method::Exact {
        let dense = n <= DENSE_VERTICES && 2 * component.conflicts.edge_count() >= DENSE_DEGREE * n;
        return (n <= PROVABLE_VERTICES || dense) && pieces::check_memory(n, settings).is_ok();
    }
    let fits = n <= pieces::MAX_VERTICES && pieces::check_memory(n, settings).is_ok();
    if !fits {
        let warning =
            format!("a component of {n} vertices is too large for a proof, and gets a local search");
        pieces::warn_once(incumbent, warning);
    }
    fits
}

/// Runs the method on the complements of the components `chosen`, and says which ones it got to.
fn search_dense(
    parts: &mut Parts,
    mut chosen: Vec<usize>,
    control: &Control,
    settings: &Settings,
) -> Result<Vec<bool>> {
    let (incumbent, components) = (parts.incumbent, &parts.kernel.components);
    let mut tried = vec![false; components.len()];
    if chosen.is_empty() {
        return Ok(tried);
    }
    // The small ones may be proven early, and leave their time to the others.
    chosen.sort_by_key(|&index| components[index].origin.len());
    let (live, mut finder) = (incumbent.weights.len() <= LIVE_VERTICES, "components");
    incumbent.stage("cores", || {
        let outcome = pieces::share_out(incumbent, control, settings.method, chosen, |index, limits| {
            let mut standing = parts.standings[index].clone();
            let forward = |state: &Snapshot| {
                let (set, weight, bound) =
                    (state.vertices.clone(), state.weight, parts.standings[index].bound);
                let newer = Standing { set, weight, bound: state.bound.unwrap_or(bound) };
                parts.publish_with(Some((index, &newer)), state.found_by);
            };
            let mut own = parts.child(index, limits);
            own.observer = live.then_some(&forward);
            standing.search(&components[index], &own, |problem| dense::run(problem, settings))?;
            pieces::report(&own, incumbent);
            if standing.weight > parts.standings[index].weight {
                finder = own.snapshot().found_by;
            }
            (tried[index], parts.standings[index]) = (true, standing);
            if parts.missing() <= 0 {
                parts.publish(finder);
            }
            Ok(!parts.standings[index].is_open())
        });
        parts.publish(finder);
        outcome
    })?;
    Ok(tried)
}
