//! Fills the tables of a plan, one entry at a time, and reads a heaviest set off them.
//!
//! An entry is the most that the bucket's vertex and those eliminated below it can add to that subset of its scope.

use super::plan::Plan;
use super::subsets::Subsets;
use crate::graph::Lists;
use crate::kernels::{BitSet, bits};
use crate::run::Budget;

/// The subsets of the last few vertices of a scope are listed once, and make the inner loop.
const INNER: usize = 7;

pub struct Tables {
    plan: Plan,
    /// For each bucket that is begun: its values, and the entries at which its vertex is taken.
    tables: Vec<(Vec<i128>, BitSet)>,
    /// For the last of them, until it is full: its outer subsets, and its inner ones with their indices.
    cursor: Option<(Subsets, Vec<u64>, Vec<usize>)>,
}

impl Tables {
    pub fn new(plan: Plan) -> Self {
        Self { plan, tables: Vec::new(), cursor: None }
    }

    /// Returns whether all tables are full.
    pub fn fill(&mut self, lists: &Lists, weights: &[i128], budget: &mut Budget) -> bool {
        while self.cursor.is_some() || self.tables.len() < self.plan.buckets.len() {
            if budget.is_spent() {
                return false;
            }
            budget.charge(if self.cursor.is_some() {
                self.fill_block(weights)
            } else {
                self.begin_table(lists)
            });
        }
        true
    }

    /// Returns its work.
    fn begin_table(&mut self, lists: &Lists) -> usize {
        let bucket = &self.plan.buckets[self.tables.len()];
        self.tables.push((vec![0; bucket.entries], BitSet::empty(bucket.entries)));
        let (size, mut subsets) = (bucket.scope.len(), Subsets::new(lists, &self.plan.buckets, bucket));
        let outer = (1 << size.saturating_sub(INNER)) - 1;
        let (mut inner, mut indices) = (Vec::new(), Vec::new());
        subsets.restart(((1 << size) - 1) ^ outer);
        while inner.is_empty() || subsets.advance() {
            inner.push(subsets.members());
            indices.extend_from_slice(subsets.indices());
        }
        subsets.restart(outer);
        self.cursor = Some((subsets, inner, indices));
        30 + size * size
    }

    /// Fills the entries of one outer subset, and returns its work.
    fn fill_block(&mut self, weights: &[i128]) -> usize {
        let (Some((outer, inner, indices)), Some(((values, taken), earlier))) =
            (&mut self.cursor, self.tables.split_last_mut())
        else {
            return 0;
        };
        let bucket = &self.plan.buckets[earlier.len()];
        let (count, weight, (conflicts, offsets)) =
            (bucket.children.len(), weights[bucket.vertex as usize], outer.vertex());
        let (members, excluded, starts) = (outer.members(), outer.excluded(), outer.indices());
        let children = bucket.children.iter().zip(starts).zip(offsets);
        let children: Vec<(&[i128], usize)> =
            children.map(|((&child, &start), &offset)| (&earlier[child].0[start..], offset)).collect();
        for (&subset, indices) in
            inner.iter().zip(indices.chunks_exact(count + 1)).filter(|&(subset, _)| subset & excluded == 0)
        {
            let reads = || children.iter().zip(indices);
            let without: i128 = reads().map(|((child, _), &index)| child[index]).sum();
            let is_free = (members | subset) & conflicts == 0;
            let with = if is_free {
                weight + reads().map(|((child, offset), index)| child[index + offset]).sum::<i128>()
            } else {
                0
            };
            let index = starts[count] + indices[count];
            values[index] = without.max(with);
            taken[index / 64] |= u64::from(with > without) << (index % 64);
        }
        let work = 5 + bucket.work(inner.len());
        if !outer.advance() {
            self.cursor = None;
            bucket.children.iter().for_each(|&child| earlier[child].0 = Vec::new());
        }
        work
    }

    /// From full tables: a heaviest set, and the optimum as the tables have it.
    pub fn solution(&self) -> (Vec<usize>, i128) {
        let (mut chosen, mut optimum) = (BitSet::empty(self.tables.len()), 0);
        for (bucket, (values, taken)) in self.plan.buckets.iter().zip(&self.tables).rev() {
            let offsets = bucket.scope.iter().zip(&bucket.offsets);
            let index = offsets
                .filter(|&(&u, _)| bits::contains(&chosen, u as usize))
                .map(|(_, offset)| offset)
                .sum();
            if bits::contains(taken, index) {
                bits::insert(&mut chosen, bucket.vertex as usize);
            }
            optimum += if bucket.scope.is_empty() { values[0] } else { 0 };
        }
        (bits::ones(&chosen).collect(), optimum)
    }
}
