//! Upper and lower bounds by sequential elimination.
