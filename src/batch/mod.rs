//! Experiments over many graphs.
