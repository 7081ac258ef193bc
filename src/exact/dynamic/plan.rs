//! The buckets of an elimination order, and what their tables would cost.

use crate::graph::Lists;

/// A vertex, and the layout of its table: one entry for each independent subset of its scope.
///
/// The scope is cut into conflict cliques, and each is a digit of the index: none of its vertices, or which.
/// So a subset's index is the sum of its vertices' offsets.
pub struct Bucket {
    pub vertex: u32,
    /// Increasing.
    pub scope: Vec<u32>,
    pub offsets: Vec<usize>,
    pub entries: usize,
    /// The buckets whose tables this one reads, and is the last to need.
    pub children: Vec<usize>,
}

impl Bucket {
    /// `None` if its table would have more than `most` entries.
    pub fn new(lists: &Lists, vertex: u32, scope: Vec<u32>, most: usize) -> Option<Self> {
        let (mut offsets, mut entries, mut digit) = (vec![0; scope.len()], 1_usize, Vec::new());
        // The last vertex varies fastest, and so gets the least offset.
        for first in (0..scope.len()).rev() {
            if offsets[first] > 0 {
                continue;
            }
            digit.clear();
            for place in (0..=first).rev() {
                if offsets[place] == 0 && digit.iter().all(|&u| lists.has_edge(scope[place] as usize, u)) {
                    digit.push(scope[place] as usize);
                    offsets[place] = digit.len() * entries;
                }
            }
            entries = entries.checked_mul(digit.len() + 1).filter(|&entries| entries <= most)?;
        }
        Some(Self { vertex, scope, offsets, entries, children: Vec::new() })
    }

    /// The work of so many entries.
    pub fn work(&self, entries: usize) -> usize {
        (entries * (3 + self.children.len())).div_ceil(8)
    }

    /// What `v` adds to an index.
    pub fn offset(&self, v: u32) -> usize {
        self.scope.binary_search(&v).map_or(0, |place| self.offsets[place])
    }
}

pub struct Plan {
    /// In the order of elimination.
    pub buckets: Vec<Bucket>,
    pub work: u64,
    /// The memory at its peak.
    pub bytes: u64,
}

impl Plan {
    /// A table goes to the bucket of the first vertex of its scope to be eliminated.
    pub fn new(mut buckets: Vec<Bucket>) -> Self {
        let mut places = vec![0; buckets.len()];
        buckets.iter().enumerate().for_each(|(place, bucket)| places[bucket.vertex as usize] = place);
        let (mut work, mut held, mut bytes) = (0, 0, 0);
        let values = |bucket: &Bucket| (size_of::<i128>() * bucket.entries) as u64;
        for place in 0..buckets.len() {
            let bucket = &buckets[place];
            work += bucket.work(bucket.entries) as u64;
            // The values are dropped once they have been read. One bit for each entry stays.
            held += values(bucket) + bucket.entries as u64 / 8;
            bytes = held.max(bytes);
            held -= bucket.children.iter().map(|&child| values(&buckets[child])).sum::<u64>();
            if let Some(parent) = bucket.scope.iter().map(|&u| places[u as usize]).min() {
                buckets[parent].children.push(place);
            }
        }
        Self { buckets, work, bytes }
    }
}
