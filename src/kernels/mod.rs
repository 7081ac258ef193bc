//! Bitsets and vector loops. The instruction set is chosen at run time.
#![allow(unsafe_code)]

pub mod bits;
mod dispatch;
mod matrix;
pub mod scores;

pub use bits::BitSet;
pub use dispatch::accelerated;
pub use matrix::BitMatrix;
