//! Reading and writing graphs, weights and solutions.
