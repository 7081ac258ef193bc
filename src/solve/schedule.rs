//! How `auto`, `tabu` and `exact` share their work among the stages. Work is counted in units of about 10 ns,
//! so that a run without a time limit can be repeated.

use std::time::{Duration, Instant};

use crate::control::Subproblem;
use crate::exact::Search;
use crate::greedy::{self, Greedy, PARALLEL_FROM};
use crate::linalg::Eigensolver;
use crate::qualex::{self, Spectrum};
use crate::search::{Portfolio, Terrain};

/// The first try at a proof. Tiny graphs need no more, and others lose a millisecond.
const FIRST_PROOF: u64 = 100_000;

/// `auto`'s last try at a proof, if it has no time limit.
const LAST_PROOF: u64 = 4_000_000;

/// The local search's turn in a run with a time limit, for each thread.
const ROUND: u64 = 5_000_000;

/// The exact search pauses this often, for each thread, to publish its bound.
const LONGEST_PROOF: u64 = 200_000_000;

/// `exact` gives the local search one part in this many of the work that the proof has shown that it needs.
const PROOF_PARTS: u64 = 12;

/// The spectral stages run only if the eigendecomposition should take no more of the time that is left.
const SPECTRAL_SHARE: f64 = 0.3;

/// The local search's budget without a time limit: on large graphs, about what the spectral stages take.
fn search_work(n: usize) -> u64 {
    (n as u64 * (4000 + 16 * n as u64)).min(150_000_000)
}

fn portfolio<'a>(problem: &Subproblem, terrain: &'a Terrain<'a>) -> Portfolio<'a> {
    let control = &problem.incumbent.control;
    let brief = problem.len() < PARALLEL_FROM && control.deadline.is_none();
    Portfolio::new(terrain, if brief { 1 } else { control.threads })
}

fn improve(problem: &Subproblem, portfolio: &Portfolio, work: u64) {
    if !problem.stopped() {
        problem.incumbent.count_steps(problem.incumbent.stage("tabu", || portfolio.run(work)));
    }
}

fn prove(problem: &Subproblem, search: &Search, threads: usize, work: u64) {
    if !problem.stopped() {
        problem.incumbent.stage("exact", || search.prove(threads, work));
        problem.refresh();
    }
}

/// The rest of Algorithm 4, the wider scan and the spectral bound. Returns the best cliques, best first.
fn spectral_stages(problem: &Subproblem, solver: Eigensolver) -> Vec<Vec<usize>> {
    let incumbent = problem.incumbent;
    let without = |error| incumbent.warn(format!("going on without the spectral stages: {error}"));
    let possible = Spectrum::check(problem.len(), solver, &incumbent.control).map_err(without).is_ok();
    if !possible || problem.stopped() || !qualex::has_time(problem, solver, SPECTRAL_SHARE) {
        return Vec::new();
    }
    let greedy = Greedy::new(problem);
    let mut found = greedy::run(&greedy);
    if let Ok(Some(spectrum)) = qualex::diagonalize(problem, solver).map_err(without) {
        problem.prove(spectrum.bound());
        let target = spectrum.program.squared_radius(found.first().map_or(0, |best| best.weight));
        let rounded = qualex::round_stationary_points(&greedy, &spectrum, target);
        let best: Vec<_> = rounded.iter().map(|(found, multiplier)| (found.weight, *multiplier)).collect();
        found.extend(rounded.into_iter().map(|(found, _)| found));
        if !problem.stopped() {
            found.extend(incumbent.stage("scan", || qualex::scan(&greedy, &spectrum, target, &best)));
        }
    }
    found.sort_by_key(|found| -found.weight);
    found.dedup_by(|a, b| a.clique == b.clique);
    found.into_iter().map(|found| found.clique).collect()
}

pub fn auto(problem: &Subproblem, solver: Eigensolver) {
    let control = &problem.incumbent.control;
    let search = Search::new(problem);
    // One thread, because with more the clique that a proof meets first would vary.
    prove(problem, &search, 1, FIRST_PROOF);
    if problem.stopped() {
        return;
    }
    let seeds = spectral_stages(problem, solver);
    let terrain = Terrain::new(problem);
    let mut portfolio = portfolio(problem, &terrain);
    portfolio.seed(seeds);
    let round = ROUND * control.threads as u64;
    if control.deadline.is_none() {
        improve(problem, &portfolio, search_work(problem.len()));
        return prove(problem, &search, 1, LAST_PROOF);
    }
    improve(problem, &portfolio, search_work(problem.len()).min(round));
    let mut proving = Duration::ZERO;
    while let Some(left) = control.remaining().filter(|_| !problem.stopped()) {
        // A proof that could end in time gets most of it; one that can't gets a token share.
        let hopeful = proving.as_secs_f64() <= search.progress() * (proving + left).as_secs_f64();
        let started = Instant::now();
        prove(problem, &search, control.threads, if hopeful { 2 * round } else { round / 16 });
        proving += started.elapsed();
        improve(problem, &portfolio, round);
    }
}

pub fn tabu(problem: &Subproblem) {
    let control = &problem.incumbent.control;
    let terrain = Terrain::new(problem);
    let portfolio = portfolio(problem, &terrain);
    if control.deadline.is_none() {
        improve(problem, &portfolio, search_work(problem.len()));
    }
    while control.deadline.is_some() && !problem.stopped() {
        improve(problem, &portfolio, ROUND * control.threads as u64);
    }
}

/// Ever longer turns of the proof. The heuristics get a part of what the graph has shown that it takes.
pub fn exact(problem: &Subproblem, solver: Eigensolver) {
    let (n, threads) = (problem.len(), problem.incumbent.control.threads);
    let search = Search::new(problem);
    let mut work = FIRST_PROOF;
    prove(problem, &search, 1, work);
    if problem.stopped() {
        return;
    }
    let terrain = Terrain::new(problem);
    let mut portfolio = portfolio(problem, &terrain);
    let spectral_work = Spectrum::expected_time(n, solver, 1).as_nanos() as u64 / 10 + FIRST_PROOF;
    let mut spectral_due = Some(3 * PROOF_PARTS * spectral_work);
    let mut search_left = 8 * search_work(n);
    while !problem.stopped() {
        work = (2 * work).min(LONGEST_PROOF * threads as u64);
        if spectral_due.take_if(|due| work >= (*due).min(LONGEST_PROOF)).is_some() {
            portfolio.seed(spectral_stages(problem, solver));
        }
        let share = (work / PROOF_PARTS).min(search_left);
        search_left -= share;
        if share > 0 {
            improve(problem, &portfolio, share);
        }
        prove(problem, &search, threads, work);
    }
}
