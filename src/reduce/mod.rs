//! Rules that shrink a problem and keep its optimum.

pub mod sparse;
