//! The solution that `--start` names.

use std::path::Path;

use qualex_ms::Problem;

use super::lookup::{self, Lookup};
use super::{Fallible, claims, signals};

/// The vertices of the file's solution, or of the best if it has several.
///
/// The weight that it states is ignored, since a start often comes from other weights.
pub fn read(path: &Path, lookup: &Lookup, problem: Problem) -> Fallible<Vec<usize>> {
    let (graph, mut best) = (lookup.graph, None);
    for claim in signals::abruptly(|| claims::read(path))? {
        let checked = || {
            claim.check_order(graph).and(claim.check_size())?;
            let vertices = lookup::indices(&claim.vertices, |label| lookup.find(label))?;
            let weight = graph.verify(problem, &vertices).map_err(|error| match claim.problem {
                Some(other) if other != problem => format!("{error} (it is for --problem {other})"),
                _ => error.to_string(),
            })?;
            Ok((weight, vertices))
        };
        let (weight, vertices) = checked().map_err(|cause: String| {
            format!("{}: the start is not a valid {problem}: {cause}", path.display())
        })?;
        if best.as_ref().is_none_or(|&(old, _)| (weight > old) != (problem == Problem::VertexCover)) {
            best = Some((weight, vertices));
        }
    }
    Ok(best.map(|(_, vertices)| vertices).unwrap_or_default())
}
