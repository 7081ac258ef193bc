//! Rules that shrink a weighted independent set problem. Each says why some heaviest set survives it.
//!
//! Without the merging of twins, equal weights stay equal.

use super::fetch::AHEAD;
use super::shrinking::Shrinking;
use super::{Component, Trail};
use crate::control::Control;
use crate::graph::Lists;

/// A vertex of higher degree is not examined: a rule would seldom hold, and may cost the degree squared.
const MAX_DEGREE: usize = 256;
/// Twins are sought through a neighbour of at most this degree, since its whole row is read.
const TWIN_DEGREE: usize = 8;
/// A fold that keeps both ends copies a row, and is worth that only for a row this short.
const COPIED_DEGREE: usize = 8;

/// Whether to merge vertices that have the same neighbours, which makes unit weights unequal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Twins {
    Merge,
    Keep,
}

/// What the rules leave. A heaviest set of each component, lifted, is a heaviest set of the graph.
pub struct Kernel {
    pub components: Vec<Component>,
    pub trail: Trail,
}

/// Applies the rules until none holds, unless the run is stopped first.
pub fn kernel(lists: &Lists, weights: &[i128], twins: Twins, control: &Control) -> Option<Kernel> {
    let mut rules = Rules { graph: Shrinking::new(lists, weights), trail: Trail::default(), twins };
    let (mut around, mut step) = (Vec::new(), 0_usize);
    while let Some(v) = rules.graph.next_changed().filter(|_| !rules.graph.is_full(lists)) {
        if step.is_multiple_of(AHEAD) {
            (!control.stopped()).then_some(())?;
            rules.graph.look_ahead(&mut around);
        }
        step += 1;
        if rules.graph.degree(v) <= MAX_DEGREE {
            rules.graph.neighbors(v).clone_into(&mut around);
            rules.apply(v, &around);
        }
    }
    Some(Kernel { components: rules.graph.components(control)?, trail: rules.trail })
}

struct Rules {
    graph: Shrinking,
    trail: Trail,
    twins: Twins,
}

impl Rules {
    /// Applies the first rule that holds at `v`, whose neighbours are `around`, and returns its number.
    fn apply(&mut self, v: u32, around: &[u32]) -> Option<usize> {
        let rules = [
            Self::take_heavy,
            Self::take_simplicial,
            Self::fold_path,
            Self::drop_dominated,
            Self::merge_twin,
        ];
        rules.iter().position(|rule| rule(self, v, around))
    }

    /// A vertex as heavy as all its neighbours together can replace them.
    fn take_heavy(&mut self, v: u32, around: &[u32]) -> bool {
        let weight = self.graph.weight(v);
        let heavy = self.outweighs(weight, around.iter().copied());
        if heavy {
            self.trail.take_unless(v, &[], weight);
            self.graph.remove(v);
            around.iter().for_each(|&u| self.graph.remove(u));
        }
        heavy
    }

    /// If the neighbours are a clique, a maximal set holds exactly one of them and `v`. So the weight of `v`
    /// is certain, and a neighbour is worth only what it has more. This covers every vertex of degree one.
    fn take_simplicial(&mut self, v: u32, around: &[u32]) -> bool {
        let meets_rest = |(i, &u): (usize, &u32)| around[i + 1..].iter().all(|&x| self.graph.has_edge(u, x));
        let simplicial = around.iter().enumerate().all(meets_rest);
        if simplicial {
            let weight = self.graph.weight(v);
            self.trail.take_unless(v, around, weight);
            self.graph.remove(v);
            around.iter().for_each(|&u| self.graph.reweigh(u, -weight));
        }
        simplicial
    }

    /// In the middle of a path, `v` can replace an end that is no heavier and is in the set alone. So such
    /// an end may stand for both ends, and take on the other's conflicts. The weight of `v` is then certain.
    fn fold_path(&mut self, v: u32, around: &[u32]) -> bool {
        let &[mut both, mut other] = around else { return false };
        let weight = self.graph.weight(v);
        let alone_is_useful = |end: u32| self.graph.weight(end) > weight;
        // With a free choice, the shorter row is the one to copy.
        let rank = |end: u32| (!alone_is_useful(end), self.graph.degree(end));
        if rank(both) < rank(other) {
            (both, other) = (other, both);
        }
        if alone_is_useful(both) || alone_is_useful(other) && self.graph.degree(other) > COPIED_DEGREE {
            return false;
        }
        self.trail.take_unless(v, &[other], weight);
        self.trail.follow(both, other);
        self.graph.remove(v);
        self.graph.inherit(both, other);
        let shortfall = (self.graph.weight(other) - weight).min(0);
        self.graph.reweigh(other, -weight);
        self.graph.reweigh(both, shortfall);
        true
    }

    /// A neighbour `u` is never needed if `v` outweighs it together with the neighbours of `v` that `u`
    /// allows, because `v` can replace them all. With unit weights this is domination.
    fn drop_dominated(&mut self, v: u32, around: &[u32]) -> bool {
        let dominated = around.iter().find(|&&u| {
            let spare = self.graph.weight(v) - self.graph.weight(u);
            let allowed = around.iter().copied().filter(|&x| x != u && !self.graph.has_edge(x, u));
            spare >= 0 && self.outweighs(spare, allowed)
        });
        dominated.inspect(|&&u| self.graph.remove(u)).is_some()
    }

    /// Two vertices with the same neighbours are both in a maximal set, or neither is.
    fn merge_twin(&mut self, v: u32, around: &[u32]) -> bool {
        let common = around.iter().copied().min_by_key(|&u| self.graph.degree(u));
        let cheap = |&u: &u32| self.twins == Twins::Merge && self.graph.degree(u) <= TWIN_DEGREE;
        let Some(common) = common.filter(cheap) else { return false };
        for index in 0..self.graph.degree(common) {
            let twin = self.graph.neighbors(common)[index];
            if twin != v && self.graph.degree(twin) == around.len() && self.graph.neighbors(twin) == around {
                self.trail.follow(v, twin);
                self.graph.reweigh(v, self.graph.weight(twin));
                self.graph.remove(twin);
                return true;
            }
        }
        false
    }

    fn outweighs(&self, mut weight: i128, mut vertices: impl Iterator<Item = u32>) -> bool {
        vertices.all(|u| {
            weight -= self.graph.weight(u);
            weight >= 0
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::kernels::{BitMatrix, BitSet, bits};
    use crate::reduce::sparse::{clique_cover_bound, greedy_independent_set};
    use crate::testing::{Case, rng};

    /// The conflicts of a case whose cliques are the independent sets of a sparse graph.
    fn sparse_case(seed: u64) -> (Case, Lists) {
        let mut rng = rng(seed);
        let n = rng.random_range(6..=18);
        let density = 1.0 - rng.random_range(1.5..5.0) / n as f64;
        let case = Case::new(seed, n, density, [1, 3, 10, 1 << 100][seed as usize % 4]);
        let lists = Lists::from_matrix(&case.matrix.complement());
        (case, lists)
    }

    fn optimum(component: &Component) -> i128 {
        let matrix = BitMatrix::from_fn(component.origin.len(), |u, v| !component.conflicts.has_edge(u, v));
        Case { matrix, weights: component.weights.clone() }.optimum()
    }

    #[test]
    fn each_rule_keeps_the_optimum_and_lifts_any_set() {
        let (control, mut uses) = (Control::default(), [0; 5]);
        for seed in 0..8000 {
            let (case, lists) = sparse_case(seed);
            let graph = Shrinking::new(&lists, &case.weights);
            let mut rules = Rules { graph, trail: Trail::default(), twins: Twins::Merge };
            // Stopping early leaves a kernel in which a wrong step still shows.
            for _ in 0..seed % 23 {
                let Some(v) = rules.graph.next_changed() else { break };
                let around = rules.graph.neighbors(v).to_vec();
                rules.apply(v, &around).inspect(|&rule| uses[rule] += 1);
            }
            let (components, offset) = (rules.graph.components(&control).unwrap(), rules.trail.offset);
            assert_eq!(offset + components.iter().map(optimum).sum::<i128>(), case.optimum(), "seed {seed}");

            let (mut set, mut weight) = (BitSet::empty(lists.len()), offset);
            for part in &components {
                assert!(clique_cover_bound(&part.conflicts, &part.weights, &control) >= optimum(part));
                for v in
                    greedy_independent_set(&part.conflicts, &part.weights).into_iter().skip(seed as usize % 3)
                {
                    bits::insert(&mut set, part.origin[v] as usize);
                    weight += part.weights[v];
                }
            }
            rules.trail.lift(&mut set);
            assert!(case.matrix.is_clique(&Vec::from_iter(bits::ones(&set))), "seed {seed}");
            assert!(bits::ones(&set).map(|v| case.weights[v]).sum::<i128>() >= weight, "seed {seed}");
        }
        assert!(uses.iter().all(|&count| count >= 50), "{uses:?}");
    }

    #[test]
    fn unit_weights_stay_unit_when_twins_are_kept() {
        for seed in (0..4000).step_by(4) {
            let (case, lists) = sparse_case(seed);
            let kernel = kernel(&lists, &case.weights, Twins::Keep, &Control::default()).unwrap();
            assert!(kernel.components.iter().flat_map(|part| &part.weights).all(|&weight| weight == 1));
        }
    }
}
