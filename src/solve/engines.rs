//! The list of engines: which tasks each one suits, and how it starts.

use std::rc::Rc;

use super::relaxation::Relaxation;
use super::scheduler::{Scheduler, Seat, Terms};
use super::spectral::SpectralStages;
use super::structure::dynamic_work;
use super::task::Task;
use crate::bounds::flow::FlowRelaxation;
use crate::bounds::partition::{FractionalCover, Partitioner};
use crate::bounds::theta::{self, Theta};
#[cfg(feature = "maxsat")]
use crate::exact::MaxSat;
use crate::exact::{BranchAndBound, DynamicProgram, RussianDolls};
use crate::qualex::PARALLEL_FROM;
use crate::run::{Engine, locked};
use crate::search::{IteratedSearch, TabuSearch, TransversalSearch};

/// The search on lists joins in on a matrix in which at most this part of the pairs conflict.
const SPARSE_CONFLICTS: f64 = 0.04;
/// The flow's bound is at least half of the total weight, so it is of use only where the best solution is near that.
const FLOW_YIELD: f64 = 0.4;
/// An engine for structure makes about this many passes over the lists before it has anything to show.
const SETUP_PASSES: u64 = 10;
/// Most dense graphs have no use for their conflict lists, which are made only after this many times their size.
const DENSE_SETUP_PASSES: u64 = 32;
/// A graph whose mean degree is much higher has no narrow order.
const NARROW_DEGREE: u64 = 33;
/// The memory of a partition for each vertex, and of a pool of cliques for each list entry.
const PARTITION_BYTES: u64 = 100;
/// The partition may be tight if the best solution has a vertex for this part of its classes.
const TIGHT: f64 = 0.8;

/// Theta needs about this many steps to improve on a colouring.
const THETA_STEPS: u64 = 10;
/// It waits for at least this much of a ration, so that quick proofs never meet it.
const THETA_SETUP: u64 = 2_000_000;

pub enum Kind {
    One {
        /// The stage that its turns count as, unless it names its own.
        stage: Option<&'static str>,
        /// The work that it takes to start, or `None` while it doesn't suit the task.
        setup: fn(&Task) -> Option<u64>,
        start: fn(&Rc<Task>) -> Box<dyn Engine>,
    },
    /// Engines that divide one share and one allowance by their promise, each on these terms.
    Group { members: &'static [Kind], terms: Terms },
}

pub const TREE_SEARCHES: Kind = Kind::Group {
    // Which of them gets the first millisecond depends on a promise that is known only once they have started.
    terms: Terms { speculative: true, ..Terms::FULL },
    members: &[
        Kind::One {
            stage: Some("exact"),
            setup: |task| (!task.is_sparse && RussianDolls::suits(task.matrix())).then_some(0),
            start: |task| Box::new(RussianDolls::new(task.matrix(), task.racing_threads())),
        },
        Kind::One {
            stage: Some("exact"),
            // Making and ordering the matrix of a sparse component.
            setup: |task| {
                task.is_searchable().then_some(if task.is_sparse { task.n.pow(2) as u64 / 16 } else { 0 })
            },
            start: |task| Box::new(BranchAndBound::new(task.matrix(), task.racing_threads())),
        },
    ],
};

pub const SPECTRAL_STAGES: Kind = Kind::One {
    stage: None,
    setup: |task| task.is_dense().then(|| SpectralStages::setup(task)),
    start: |task| Box::new(SpectralStages(task.clone())),
};

pub const LOCAL_SEARCHES: Kind = Kind::Group {
    terms: Terms::FULL,
    members: &[
        Kind::One {
            stage: Some("iterated"),
            setup: |task| (task.is_sparse || task.conflict_density() <= SPARSE_CONFLICTS).then_some(0),
            start: |task| {
                let start = match task.is_sparse {
                    true => task.incumbent.best().vertices.clone(),
                    false => task.lists().start().unwrap_or_default(),
                };
                Box::new(IteratedSearch::new(task.lists().clone(), &start, search_threads(task)))
            },
        },
        Kind::One {
            stage: Some("tabu"),
            setup: |task| task.is_dense().then_some(0),
            start: |task| {
                locked(&task.starts).splice(..0, task.matrix().start());
                Box::new(TabuSearch::new(task.matrix().clone(), task.starts.clone(), search_threads(task)))
            },
        },
    ],
};

pub const FLOW: Kind = Kind::One {
    stage: Some("flow"),
    setup: |task| {
        let fits = || FlowRelaxation::bytes(task.n, task.size).is_some_and(|bytes| task.has_room(bytes));
        ((task.is_bipartite() || task.yield_ratio() >= FLOW_YIELD) && fits())
            .then_some(SETUP_PASSES * task.size)
    },
    start: |task| Box::new(Relaxation::new(task)),
};

pub const DYNAMIC_PROGRAM: Kind = Kind::One {
    stage: Some("dynamic"),
    setup: |task| {
        let may_be_narrow = task.size <= NARROW_DEGREE * task.n as u64;
        (may_be_narrow && task.has_room(DynamicProgram::bytes(task.n, task.size)))
            .then_some(SETUP_PASSES * task.size)
    },
    start: |task| Box::new(DynamicProgram::new(task.lists().clone(), dynamic_work(task))),
};

pub const PARTITION: Kind = Kind::One {
    stage: Some("partition"),
    setup: |task| {
        task.has_room(PARTITION_BYTES * task.n as u64)
            .then_some(if task.is_sparse { SETUP_PASSES } else { DENSE_SETUP_PASSES } * task.size)
    },
    start: |task| Box::new(Partitioner::new(task.lists().clone(), task.partition.clone())),
};

pub const FRACTIONAL_COVER: Kind = Kind::One {
    stage: Some("fractional"),
    setup: |task| {
        let suits = task.partition.get().is_some() && !task.is_unweighted();
        (suits && task.has_room(PARTITION_BYTES * task.size)).then_some(SETUP_PASSES * task.size)
    },
    start: |task| {
        Box::new(FractionalCover::new(task.lists().clone(), task.partitioned(), task.fractional.clone()))
    },
};

pub const TRANSVERSAL_SEARCH: Kind = Kind::One {
    stage: Some("transversal"),
    setup: |task| {
        let classes = &task.partition.get()?.classes;
        let bytes =
            TransversalSearch::bytes(task.size, classes.iter().map(Vec::len).max()?, task.control().threads);
        (task.incumbent.best().vertices.len() as f64 >= TIGHT * classes.len() as f64 && task.has_room(bytes))
            .then_some(2 * task.size)
    },
    start: |task| {
        Box::new(TransversalSearch::new(
            task.lists().clone(),
            &task.partitioned().classes,
            search_threads(task),
        ))
    },
};

pub const THETA: Kind = Kind::One {
    stage: Some("theta"),
    setup: |task| {
        let (step, bytes) = task.theta_needs()?;
        let work = THETA_STEPS * step;
        (task.control().work_left().is_none_or(|left| 2.0 * work as f64 <= left) && task.has_room(bytes))
            .then_some(work.max(THETA_SETUP))
    },
    start: |task| Box::new(Theta::new(task.matrix().clone(), &theta::components(&task.matrix().adjacency))),
};

#[cfg(feature = "maxsat")]
pub const MAXSAT: Kind = Kind::One {
    stage: Some("maxsat"),
    setup: |task| {
        task.partition.get()?;
        let (work, bytes) = MaxSat::needs(task.n, task.size);
        ((task.is_unweighted() || task.fractional.get().is_some()) && task.has_room(bytes)).then_some(work)
    },
    start: |task| {
        let partition = task.partitioned();
        let fractional = task.fractional.get().filter(|cover| cover.bound() < partition.bound());
        Box::new(MaxSat::new(task.lists().clone(), fractional.unwrap_or(partition)))
    },
};

#[cfg(not(feature = "maxsat"))]
pub const MAXSAT: Kind = Kind::Group { members: &[], terms: Terms::FULL };

fn search_threads(task: &Task) -> usize {
    if task.n < PARALLEL_FROM && task.control().deadline.is_none() { 1 } else { task.control().threads }
}

impl Kind {
    pub fn setup(&self, task: &Task) -> Option<u64> {
        match self {
            Self::One { setup, .. } => setup(task),
            Self::Group { members, .. } => members.iter().filter_map(|member| member.setup(task)).min(),
        }
    }

    pub fn seat(&'static self, task: &Rc<Task>, terms: Terms) -> Seat {
        let (asked, task) = (task.clone(), task.clone());
        let setup = move || self.setup(&asked);
        match self {
            Self::One { stage, start, .. } => Seat::new(*stage, terms, setup, move || start(&task)),
            Self::Group { members, terms: inner } => Seat::new(None, terms, setup, move || {
                let terms = Terms { advance: self.setup(&task).unwrap_or(0), ..*inner };
                Box::new(Scheduler::new(
                    task.control(),
                    members.iter().map(|member| member.seat(&task, terms)),
                ))
            }),
        }
    }
}
