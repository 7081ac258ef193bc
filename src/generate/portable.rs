//! Random draws and a logarithm that are the same on every platform.
//!
//! They use only xoshiro256++'s raw output and the arithmetic that IEEE 754 fixes to the bit. A change to
//! any of them changes users' seeded graphs.

use std::f64::consts::{LN_2, SQRT_2};

use rand::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub struct Stream(Xoshiro256PlusPlus);

impl Stream {
    /// The state is four outputs of SplitMix64, as the generator's authors advise.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Uniform in [0, 1).
    #[inline]
    pub fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Uniform in `0..bound`, by Lemire's multiplication with rejection.
    #[inline]
    pub fn below(&mut self, bound: u64) -> u64 {
        loop {
            let product = u128::from(self.0.next_u64()) * u128::from(bound);
            if product as u64 >= bound || product as u64 >= bound.wrapping_neg() % bound {
                return (product >> 64) as u64;
            }
        }
    }

    /// A uniform permutation of `0..n`.
    pub fn permutation(&mut self, n: usize) -> Vec<usize> {
        let mut order = Vec::from_iter(0..n);
        (1..n).rev().for_each(|i| order.swap(i, self.below(i as u64 + 1) as usize));
        order
    }

    /// Draws the number of failures before a success, whose probability is at most 1/4.
    pub fn geometric(success: f64) -> impl Fn(&mut Self) -> u64 {
        // ln(1 − p), without rounding 1 − p.
        let ln_failure = twice_atanh(-success / (2.0 - success));
        move |stream| if ln_failure < 0.0 { (ln(1.0 - stream.unit()) / ln_failure) as u64 } else { u64::MAX }
    }
}

/// The natural logarithm of a positive normal number.
#[inline]
pub fn ln(x: f64) -> f64 {
    let exponent = ((x * SQRT_2).to_bits() >> 52) as i64 - 1023;
    let mantissa = f64::from_bits((x.to_bits() as i64 - (exponent << 52)) as u64);
    exponent as f64 * LN_2 + twice_atanh((mantissa - 1.0) / (mantissa + 1.0))
}

/// ln((1 + s) / (1 − s)). Eleven terms reach full precision for |s| ≤ 0.18.
#[inline]
fn twice_atanh(s: f64) -> f64 {
    2.0 * s * (0..11).rev().fold(0.0, |sum, k| sum * (s * s) + 1.0 / f64::from(2 * k + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithm_agrees_with_the_platforms() {
        for x in (-400..400).map(|power| 1.1_f64.powi(power)) {
            assert!((ln(x) - x.ln()).abs() <= 1e-15 * x.ln().abs(), "{x}");
        }
    }
}
