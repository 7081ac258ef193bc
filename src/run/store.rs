//! What the engines of one problem know together. None of them knows which other has left a thing here.

use std::sync::Arc;

use super::{Cover, Incumbent};

/// But for the incumbent's, all vertices are numbered as in the engines' subproblem.
pub struct Store {
    pub incumbent: Arc<Incumbent>,
    /// Good solutions that no local search has started from yet, best first.
    pub solutions: Vec<Vec<usize>>,
    /// A partition into conflict cliques, each with the weight of its heaviest vertex as its share.
    pub partition: Option<Arc<Cover>>,
    /// Conflict cliques that overlap, and split the weights among them.
    pub cover: Option<Arc<Cover>>,
}

impl Store {
    pub fn new(incumbent: &Arc<Incumbent>) -> Self {
        Self { incumbent: incumbent.clone(), solutions: Vec::new(), partition: None, cover: None }
    }

    /// For an engine that has waited for it.
    pub fn partition(&self) -> &Arc<Cover> {
        self.partition.as_ref().expect("an engine starts only once its needs are met")
    }

    /// Of the partition and the cover, the one that gives the better bound.
    #[cfg(feature = "maxsat")]
    pub fn lightest_cover(&self) -> &Arc<Cover> {
        let partition = self.partition();
        self.cover.as_ref().filter(|cover| cover.bound() < partition.bound()).unwrap_or(partition)
    }
}
