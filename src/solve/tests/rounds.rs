//! The scheduler, with engines that only use up their work and note that they did.

use std::collections::BTreeMap;
use std::sync::Mutex;

use super::super::engines::{Kind, Start};
use super::super::rounds::Rounds;
use super::*;
use crate::run::{Account, Needs, locked};

/// For each test's seed: the stage, the work and the threads of every turn.
type Turns = Vec<(&'static str, u64, usize)>;
static TURNS: Mutex<BTreeMap<u64, Turns>> = Mutex::new(BTreeMap::new());

struct Idler {
    problem: Subproblem,
    /// After this it ends, with a proof if it has a forecast.
    work_left: u64,
    has_forecast: bool,
}

impl Engine for Idler {
    fn turn(&mut self, budget: &mut Budget) -> Turn {
        let (control, work) = (self.problem.control(), budget.left().min(self.work_left));
        locked(&TURNS).entry(control.seed).or_default().push((
            control.log.stage(),
            work,
            budget.control().threads,
        ));
        budget.add(work as usize);
        self.work_left -= work;
        if self.work_left == 0 && self.has_forecast {
            self.problem.prove_rest(0);
        }
        Turn::goes_on_if(self.work_left > 0)
    }

    fn forecast(&mut self, _: &mut Budget) -> Option<f64> {
        self.has_forecast.then_some(self.work_left as f64)
    }
}

/// An engine that needs `SETUP` work and `BYTES` to start, and ends after `WORK`.
const fn idler<const SETUP: u64, const BYTES: u64, const WORK: u64>(stage: &'static str, role: Role) -> Kind {
    let start = |problem: Subproblem, _: Context| {
        let has_forecast = problem.control().log.stage() == "tree";
        Box::new(Idler { problem, work_left: WORK, has_forecast }) as _
    };
    let is_parallel = !matches!(role, Role::Structure);
    Kind {
        stage,
        role,
        is_parallel,
        needs: |_| Some(Needs { work: SETUP, bytes: BYTES }),
        start: Start::OnMatrix(start),
    }
}

const QUICK_TREE: Kind = idler::<0, 0, 50_000_000>("tree", Role::Tree);
const ENDLESS_TREE: Kind = idler::<0, 0, { u64::MAX }>("tree", Role::Tree);
const SEARCH: Kind = idler::<0, 0, { u64::MAX }>("search", Role::Search);
const LONG_STAGE: Kind = idler::<20_000_000, 0, 1>("long", Role::Spectral);
const SERIAL: Kind = idler::<0, 0, { u64::MAX }>("serial", Role::Structure);

/// The turns of a run on 1,000 vertices, and whether it ended in a proof.
fn play(engines: &'static [Kind], method: Method, control: Control) -> (Turns, bool) {
    static SEEDS: AtomicU64 = AtomicU64::new(0);
    let control = Control { seed: SEEDS.fetch_add(1, Relaxed), ..control };
    let incumbent = Incumbent::new(&Arc::new(vec![1; 1000]), Tolerance::Exact, &control);
    let problem = Subproblem::new(&incumbent, BitMatrix::new(1000).into(), (0..1000).collect(), Vec::new());
    let mut rounds = Rounds::new(matrix_task(problem), policy(method, &control), engines);
    assert_eq!(rounds.play(&mut incumbent.control.budget()), Turn::Done);
    (locked(&TURNS).remove(&control.seed).unwrap(), incumbent.is_finished())
}

fn work_of(turns: &Turns, stage: &str) -> u64 {
    turns.iter().filter(|turn| turn.0 == stage).map(|turn| turn.1).sum()
}

#[test]
fn no_long_stage_starts_while_a_proof_is_in_reach() {
    let (turns, is_proven) = play(&[QUICK_TREE, LONG_STAGE, SEARCH], Method::Auto, Control::default());
    assert!(is_proven && turns[0].0 == "tree" && work_of(&turns, "long") == 0);
    assert!((1_000_000..3_000_000).contains(&work_of(&turns, "search")), "{turns:?}");
}

#[test]
fn a_proof_that_is_out_of_reach_gets_little_and_the_run_ends() {
    let (turns, is_proven) = play(&[ENDLESS_TREE, LONG_STAGE, SEARCH], Method::Auto, Control::default());
    let long = turns.iter().position(|turn| turn.0 == "long").unwrap();
    assert!(!is_proven && work_of(&turns, "tree") < 7_000_000 && work_of(&turns, "search") >= 20_000_000);
    assert!(work_of(&turns[..long].to_vec(), "search") < 2_000_000);
}

#[test]
fn a_serial_engine_leaves_the_other_threads_to_the_next() {
    for threads in [2, 16] {
        let control = Control { threads, work_limit: 2_000_000_000, ..Control::default() };
        let (turns, _) = play(&[SERIAL, SEARCH], Method::Exact, control);
        assert!(turns.iter().all(|&(stage, _, own)| stage != "serial" || own == 1));
        let part =
            work_of(&turns, "serial") as f64 / (work_of(&turns, "serial") + work_of(&turns, "search")) as f64;
        assert!((part * threads as f64 - 1.0).abs() < 0.1, "{part} on {threads} threads");
    }
}

#[test]
fn an_engine_waits_for_the_memory_that_another_gives_back() {
    const ENGINES: &[Kind] = &[
        idler::<0, 600_000, 1_000_000>("first", Role::Structure),
        idler::<0, 600_000, 1_000_000>("second", Role::Structure),
        idler::<0, 2_000_000, 1_000_000>("huge", Role::Structure),
    ];
    let control = Control { memory: Account::new(Some(1_500_000)), ..Control::default() };
    let mut stages = Vec::from_iter(play(ENGINES, Method::Exact, control).0.into_iter().map(|turn| turn.0));
    stages.dedup();
    assert_eq!(stages, ["first", "second"]);
}
