//! An independent set that tells at once which vertices a few of its members block.

use crate::graph::Lists;

/// An independent set, and how many of its members are beside each vertex.
#[derive(Clone)]
pub struct Solution {
    pub member: Vec<bool>,
    pub blockers: Vec<u32>,
}

impl Solution {
    pub fn flip(&mut self, lists: &Lists, v: usize) {
        self.member[v] ^= true;
        let change = if self.member[v] { 1 } else { -1 };
        lists.neighbors(v).for_each(|u| self.blockers[u] = self.blockers[u].wrapping_add_signed(change));
    }

    /// Takes over `other` wherever that is heavier.
    ///
    /// The vertices on which two independent sets differ fall into components, and either side of each may be chosen.
    pub fn merge(&mut self, lists: &Lists, weights: &[i64], other: &[bool]) {
        let mut differs = Vec::from_iter(self.member.iter().zip(other).map(|(own, theirs)| own != theirs));
        let mut component = Vec::new();
        for root in 0..differs.len() {
            component.clear();
            component.extend(std::mem::take(&mut differs[root]).then_some(root));
            let (mut next, mut gain) = (0, 0);
            while let Some(&v) = component.get(next) {
                (next, gain) = (next + 1, gain + if other[v] { weights[v] } else { -weights[v] });
                component.extend(lists.neighbors(v).filter(|&u| std::mem::take(&mut differs[u])));
            }
            if gain > 0 {
                component.iter().for_each(|&v| self.flip(lists, v));
            }
        }
    }
}
