//! One thread's place in the search.

use super::Techniques;
use super::frontier::Stack;
use crate::graph::Subproblem;
use crate::run::Budget;

pub struct Cursor<'a> {
    pub problem: &'a Subproblem,
    pub stack: &'a mut Stack,
    pub techniques: Techniques,
    pub clique: Vec<usize>,
    pub budget: Budget,
}

impl<'a> Cursor<'a> {
    pub fn new(
        problem: &'a Subproblem,
        stack: &'a mut Stack,
        techniques: Techniques,
        budget: Budget,
    ) -> Self {
        Self { problem, stack, techniques, clique: Vec::new(), budget }
    }

    #[cold]
    pub fn offer(&self) {
        self.problem.offer(&self.clique);
    }
}
