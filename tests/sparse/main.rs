//! Large sparse graphs, and the listing of cliques.

mod cliquer;
mod command;
mod graphs;
mod listing;
mod solving;
