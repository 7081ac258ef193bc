//! Listing cliques.
