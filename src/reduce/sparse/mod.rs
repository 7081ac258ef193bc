//! Reductions on adjacency lists.
