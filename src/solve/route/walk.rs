//! The iterated local search on the open components of a kernel, on all threads.

use std::sync::{Mutex, PoisonError};

use super::parts::Parts;
use crate::control::parallel;
use crate::memory;
use crate::reduce::sparse::Component;
use crate::search::iterated::Walker;

/// A thread's work between two looks at the clock: some hundredths of a second where the cache misses.
const SLICE: u64 = 500_000;
/// Collecting the sets costs the graph's size, so it waits for this many times as much work.
const COLLECT_RATIO: u64 = 16;
/// A walker's weights add up to fewer bits than this.
const TOTAL_BITS: u32 = 61;
/// The memory of one walker, for each vertex.
const WALKER_BYTES: u64 = 48;

/// The vertices and list entries of a component.
pub fn size(component: &Component) -> u64 {
    (component.origin.len() + 2 * component.conflicts.edge_count()) as u64
}

/// A component's weights in 64 bits. The sets that they lead to are compared by their full weights.
struct Narrowed {
    weights: Vec<i64>,
    shift: u32,
}

impl Narrowed {
    fn new(weights: &[i128]) -> Self {
        let shift = (weights.iter().sum::<i128>().max(1).ilog2() + 1).saturating_sub(TOTAL_BITS);
        Self { weights: weights.iter().map(|&weight| ((weight >> shift) as i64).max(1)).collect(), shift }
    }

    /// A set this heavy here weighs at least `weight` in full.
    fn goal(&self, weight: i128) -> i64 {
        let rounding = if self.shift > 0 { self.weights.len() as i128 + 1 } else { 0 };
        ((weight >> self.shift) + rounding) as i64
    }
}

struct Task<'a> {
    /// The place of its component in the list of those that are walked.
    place: usize,
    slice: u64,
    walker: Mutex<Walker<'a>>,
}

/// Walks the components `chosen` for `work` on each thread. Walkers of another `round` take other ways.
pub fn run(parts: &mut Parts, chosen: &[usize], work: u64, round: u64) {
    let (incumbent, components) = (parts.incumbent, &parts.kernel.components);
    if chosen.is_empty() || incumbent.stopped() {
        return;
    }
    incumbent.stage("iterated", || {
        let narrowed: Vec<_> =
            chosen.iter().map(|&index| Narrowed::new(&components[index].weights)).collect();
        let threads = threads(parts, chosen);
        let total: u64 = chosen.iter().map(|&index| size(&components[index])).sum();
        let mut tasks = Vec::new();
        for (place, &index) in chosen.iter().enumerate() {
            // A component that deserves more than one thread gets several walkers.
            let share = threads as f64 * size(&components[index]) as f64 / total as f64;
            let walkers = share.round().max(1.0);
            for _ in (0..walkers as usize).take_while(|_| !incumbent.stopped()) {
                let random = incumbent.control.random(round << 32 | tasks.len() as u64);
                let start = &parts.standings[index].set;
                let walker =
                    Walker::new(&components[index].conflicts, &narrowed[place].weights, start, random);
                let slice = (SLICE.min(work) as f64 * share / walkers).ceil() as u64;
                tasks.push(Task { place, slice, walker: Mutex::new(walker) });
            }
        }
        let period = (COLLECT_RATIO * incumbent.weights.len() as u64).div_ceil(SLICE);
        let slices = work.div_ceil(SLICE);
        for slice in 1..=slices {
            let missing = parts.missing();
            let reached = parallel::map(threads, tasks.len(), |task| {
                let Task { place, slice, walker } = &tasks[task];
                let standing = &parts.standings[chosen[*place]];
                let goal = narrowed[*place].goal(standing.bound.min(standing.weight.saturating_add(missing)));
                let mut walker = walker.lock().unwrap_or_else(PoisonError::into_inner);
                walker.run(*slice, goal);
                walker.best_weight() >= goal
            });
            if slice % period == 0 || slice == slices || reached.contains(&true) || incumbent.stopped() {
                for Task { place, walker, .. } in &mut tasks {
                    let (index, walker) =
                        (chosen[*place], walker.get_mut().unwrap_or_else(PoisonError::into_inner));
                    parts.standings[index].offer(&components[index], walker.best());
                }
                parts.publish("iterated");
                tasks.retain(|task| parts.standings[chosen[task.place]].is_open());
                if tasks.is_empty() || incumbent.stopped() {
                    return;
                }
            }
        }
    });
}

/// As many threads as have memory for a walker each.
fn threads(parts: &Parts, chosen: &[usize]) -> usize {
    let control = &parts.incumbent.control;
    let largest = chosen.iter().map(|&index| parts.kernel.components[index].origin.len()).max().unwrap_or(0);
    let fits = |threads: &usize| {
        memory::check(WALKER_BYTES * (largest * threads) as u64, control.max_memory, "walkers").is_ok()
    };
    std::iter::successors(Some(control.threads), |&threads| (threads > 1).then_some(threads / 2))
        .find(fits)
        .unwrap_or(1)
}
