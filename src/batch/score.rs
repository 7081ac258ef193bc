//! How a solution compares with its reference.

use qualex_ms::{Problem, Solution, Weight};
use serde::Serialize;

use super::reference::Reference;

/// Real weights this close, relatively, are equal: far more than a sum's rounding, and less than any real gain.
const TOLERANCE: f64 = 1e-9;

#[derive(Debug, Default, Serialize)]
pub struct Score {
    /// 1 at the reference and less for a worse solution, also for a cover.
    pub ratio: Option<f64>,
    /// Whether the solution is at least as good as the reference.
    pub reached: Option<bool>,
    /// Why the solution and the reference can't both be right.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub contradiction: Option<String>,
}

impl Score {
    pub fn new(solution: &Solution, reference: &Reference) -> Self {
        let (found, known) = (solution.weight, reference.weight);
        let minimise = solution.problem == Problem::VertexCover;
        let exceeds = |a: Weight, b: Weight| match (a, b) {
            (Weight::Integer(a), Weight::Integer(b)) => a > b,
            _ => a.to_f64() - b.to_f64() > reference.rounding + TOLERANCE * known.to_f64().abs(),
        };
        let beats = |a, b| if minimise { exceeds(b, a) } else { exceeds(a, b) };
        let (better, worse) = (beats(found, known), beats(known, found));

        let (above, below) = if minimise { (known, found) } else { (found, known) };
        let quotient =
            (above.to_f64() >= 0.0 && below.to_f64() > 0.0).then(|| above.to_f64() / below.to_f64());
        let contradiction = match solution.bound {
            _ if better && reference.proven => Some(format!("{found} beats the proven reference {known}")),
            Some(bound) if beats(known, bound) => {
                Some(format!("the reference {known} beats the proven bound {bound}"))
            }
            _ => None,
        };
        Self {
            ratio: if better || worse { quotient } else { Some(1.0) },
            reached: Some(!worse),
            contradiction,
        }
    }
}
