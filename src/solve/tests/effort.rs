//! Hubs, large cliques and long, thin graphs, on which a careless loop is quadratic. The [meter] measures them.

use rand::seq::SliceRandom;

use super::*;
use crate::run::meter::TOUCHED;
use crate::run::{Cancel, meter};

struct Shape {
    weights: Vec<i128>,
    lists: Lists,
}

impl Shape {
    fn new(weights: Vec<i128>, edges: impl Iterator<Item = (usize, usize)>) -> Self {
        let pairs = Vec::from_iter(edges.map(|(u, v)| [u as u32, v as u32]));
        Self { lists: Lists::from_pairs(weights.len(), &pairs), weights }
    }

    fn task(&self, control: &Control) -> Task {
        let incumbent = Incumbent::new(&Arc::new(self.weights.clone()), Tolerance::Exact, control);
        let origin = (0..self.lists.len()).collect();
        Task::new(Form::Lists(Subproblem::new(&incumbent, self.lists.clone().into(), origin, Vec::new())))
    }
}

fn shuffled(seed: u64, n: usize) -> Vec<usize> {
    let mut order = Vec::from_iter(0..n);
    order.shuffle(&mut rng(seed));
    order
}

/// A regular bipartite graph, with a hub on each side.
fn two_hubs(side: usize) -> Shape {
    let matching =
        |seed| shuffled(seed, side).into_iter().enumerate().map(move |(v, u)| (2 + v, 2 + side + u));
    Shape::new(
        vec![1; 2 * side + 2],
        (0..4).flat_map(matching).chain((0..2 * side).map(|v| (v / side, 2 + v))),
    )
}

/// A clique of unequal weights, on a ring with chords.
fn big_clique(k: usize) -> Shape {
    let (n, mut rng) = (20 * k, rng(0));
    let weights =
        (0..n).map(|v| rng.random_range(1..1_000_000) + if v < k { 10_000_000 } else { 0 }).collect();
    let ring = (0..n).map(|v| (v, (v + 1) % n)).chain(shuffled(1, n).into_iter().enumerate());
    Shape::new(weights, (0..k).flat_map(|v| (0..v).map(move |u| (u, v))).chain(ring))
}

/// A hub whose legs of length two end on a ring.
fn hub_legs(k: usize) -> Shape {
    let (ring, hub) = (3 * k, 5 * k);
    let steps = (0..ring).flat_map(|v| [(v, (v + 1) % ring), (v, (v + 5) % ring)]);
    let feet = shuffled(0, ring).into_iter().enumerate().map(|(i, v)| (ring + i / 3, v));
    let legs = (0..k).flat_map(|i| [(ring + k + i, hub), (ring + k + i, ring + i)]);
    Shape::new(vec![1; hub + 1], steps.chain(feet).chain(legs))
}

/// The same, with a hub that nearly outweighs its legs.
fn heavy_hub(k: usize) -> Shape {
    let mut shape = hub_legs(k);
    shape.weights[5 * k] = k as i128 * 9 / 10;
    shape
}

/// A grid of width four.
fn ladder(n: usize) -> Shape {
    let mut rng = rng(0);
    let edges = (0..n - 4).map(|v| (v, v + 4)).chain((0..n).filter(|v| v % 4 < 3).map(|v| (v, v + 1)));
    Shape::new((0..n).map(|_| rng.random_range(1000..1010)).collect(), edges)
}

/// The entries that `work` touches: in all, and at most between two looks at the budget.
fn measure(work_limit: u64, work: impl FnOnce(&Control)) -> (u64, u64) {
    let counts = Arc::new([AtomicU64::new(0), AtomicU64::new(0)]);
    let shared = counts.clone();
    let cancel = Cancel::when(move || {
        let since = TOUCHED.replace(0);
        shared[0].fetch_add(since, Relaxed);
        shared[1].fetch_max(since, Relaxed);
        false
    });
    let control = Control { cancel, work_limit, ..Control::default() };
    TOUCHED.set(0);
    work(&control);
    control.stopped();
    (counts[0].load(Relaxed), counts[1].load(Relaxed))
}

fn reduce(shape: &Shape, control: &Control) {
    let incumbent = Incumbent::new(&Arc::new(shape.weights.clone()), Tolerance::Exact, control);
    Components::new(&shape.lists, &incumbent, &[], Twins::Merge, None).unwrap();
}

fn run(index: usize, shape: &Shape, control: &Control) {
    let task = shape.task(control);
    let mut engine = start(index, &task);
    while engine.turn(&mut Budget::new(control, 1_000_000)) == Turn::GoesOn && !task.incumbent.stopped() {}
}

#[test]
fn the_meter_sees_a_loop_that_ignores_its_budget() {
    assert_eq!(
        measure(u64::MAX, |control| [5, 70, 5].into_iter().for_each(|entries| {
            meter::count(entries);
            control.stopped();
        })),
        (80, 70)
    );
}

#[test]
fn nothing_on_lists_reads_them_more_than_a_few_times_between_two_looks_at_its_budget() {
    for (name, shape) in
        [two_hubs(5000), big_clique(300), hub_legs(3000), heavy_hub(3000), ladder(12_000)].iter().enumerate()
    {
        let most = 8 * shape.lists.size();
        let longest = measure(u64::MAX, |control| reduce(shape, control)).1;
        assert!(longest <= most, "the reduction of shape {name}: {longest} of {most}");
        for (index, kind) in ENGINES.iter().enumerate().filter(|(_, kind)| kind.is_on_lists()) {
            let longest = measure(3_000_000, |control| run(index, shape, control)).1;
            assert!(longest <= most, "{} on shape {name}: {longest} of {most}", kind.stage);
        }
    }
}

#[test]
fn the_rules_and_the_flow_grow_about_as_their_graph_does() {
    let flow = ENGINES.iter().position(|kind| kind.stage == "flow").unwrap();
    for (name, make) in [two_hubs, hub_legs, ladder].into_iter().enumerate() {
        let [small, large] = [make(4000), make(40_000)].map(|shape| {
            let by_flow = measure(u64::MAX, |control| run(flow, &shape, control)).0;
            [measure(u64::MAX, |control| reduce(&shape, control)).0, by_flow]
        });
        assert!(large[0] <= 12 * small[0] && large[1] <= 25 * small[1], "shape {name}: {small:?}, {large:?}");
    }
}
