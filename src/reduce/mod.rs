//! Rules that shrink a problem and keep its optimum.

mod preprocess;
pub mod sparse;

pub use preprocess::preprocess;
