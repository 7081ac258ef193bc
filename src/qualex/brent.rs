//! Brent's root and minimum finding, from argmin.
//!
//! Its tolerances are absolute and its iterations unlimited, and NaN passes its tests. So every search is
//! posed on (0, 1) and capped, and a value that is not finite ends it without a result.

use argmin::core::{CostFunction, Error, Executor, IterState, Solver};
use argmin::solver::brent::{BrentOpt, BrentRoot};

/// Bisection alone would reach full precision in fewer steps.
const MAX_ITERATIONS: u64 = 100;

/// A minimum is flat, so a place this close has the least value to about the square of it.
const MINIMUM_TOLERANCE: f64 = 1e-5;

struct Function<F>(F);

impl<F: Fn(f64) -> f64> CostFunction for Function<F> {
    type Param = f64;
    type Output = f64;

    fn cost(&self, &at: &f64) -> Result<f64, Error> {
        Some(self.0(at)).filter(|value| value.is_finite()).ok_or_else(|| Error::msg("not finite"))
    }
}

type Place = IterState<f64, (), (), (), (), f64>;

fn search<F: Fn(f64) -> f64>(function: F, solver: impl Solver<Function<F>, Place>) -> Option<f64> {
    let executor =
        Executor::new(Function(function), solver).configure(|state| state.max_iters(MAX_ITERATIONS));
    executor.run().ok()?.state.best_param
}

/// Where a unimodal function is least on (0, 1).
pub fn minimum(function: impl Fn(f64) -> f64) -> Option<f64> {
    search(function, BrentOpt::new(0.0, 1.0).set_tolerance(MINIMUM_TOLERANCE, MINIMUM_TOLERANCE.powi(2)))
}

/// A root between `from` and `to`, at which the function has opposite signs.
pub fn root(function: impl Fn(f64) -> f64, from: f64, to: f64) -> Option<f64> {
    let place = |share: f64| from + share * (to - from);
    search(|share| function(place(share)), BrentRoot::new(0.0, 1.0, f64::EPSILON)).map(place)
}
