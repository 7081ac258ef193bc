//! Weights as text. Integers never pass through floating point.

use super::fault::{Parsed, quoted, reject};
use crate::graph::{Values, Weight, Weights};

/// Up to here a floating-point number that is whole stands for exactly one integer.
const EXACT_INTEGERS: f64 = (1u64 << 53) as f64;

/// A finite number with a decimal point. A whole one that fits in 64 bits is an integer, however it is spelled.
pub fn plain(text: &[u8]) -> Option<Weight> {
    let text = std::str::from_utf8(text).ok()?;
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    if let Ok(integer) = whole.parse::<i64>()
        && fraction.bytes().all(|digit| digit == b'0')
    {
        return Some(integer.into());
    }
    let real = text.parse::<f64>().ok().filter(|real| real.is_finite())?;
    Some(if real.fract() == 0.0 && real.abs() <= EXACT_INTEGERS {
        (real as i64).into()
    } else {
        Weight::Real(real)
    })
}

/// A weight on its own.
pub fn weight(word: &[u8]) -> Parsed<Weight> {
    match plain(word) {
        Some(weight) => Ok(weight),
        None => reject!("the weight {} is not a finite number", quoted(word)),
    }
}

/// Weights that arrive in any order. A vertex that gets none has weight 1.
pub struct Assignment {
    values: Values,
    given: Vec<bool>,
    pub count: usize,
}

impl Assignment {
    pub fn new(n: usize) -> Self {
        Self { values: Values::Integers(vec![1; n]), given: vec![false; n], count: 0 }
    }

    /// Returns false if `v` has another weight already.
    #[must_use]
    pub fn set(&mut self, v: usize, weight: Weight) -> bool {
        if let (Values::Integers(values), Weight::Real(_)) = (&self.values, weight) {
            self.values = Values::Reals(values.iter().map(|&value| value as f64).collect());
        }
        let same = match (&mut self.values, weight) {
            (Values::Integers(values), Weight::Integer(new)) => {
                std::mem::replace(&mut values[v], new as i64) == new as i64
            }
            (Values::Reals(values), new) => std::mem::replace(&mut values[v], new.to_f64()) == new.to_f64(),
            (Values::Integers(_), Weight::Real(_)) => false,
        };
        let repeated = std::mem::replace(&mut self.given[v], true);
        self.count += usize::from(!repeated);
        same || !repeated
    }

    /// The first vertex without a weight.
    pub fn missing(&self) -> Option<usize> {
        self.given.iter().position(|given| !given)
    }

    pub fn finish(self) -> Parsed<Weights> {
        Ok(match self.values {
            Values::Integers(values) => Weights::integers(values),
            Values::Reals(values) => Weights::reals(values)?,
        })
    }
}
