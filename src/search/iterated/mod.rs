//! Iterated local search for independent sets, on adjacency lists.
