//! The eigendecomposition and the matrix product.

use crate::names::named_enum;

named_enum! {
    /// How to diagonalise the projected matrix.
    #[derive(Default)]
    pub enum Eigensolver ("eigensolver") {
        /// The fastest way that is safe.
        #[default]
        Auto = "auto",
        /// LAPACK's divide-and-conquer driver.
        Dsyevd = "dsyevd",
        /// LAPACK's QR driver: the slowest, but it takes the least memory.
        Dsyev = "dsyev",
    }
}
