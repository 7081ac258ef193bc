//! The hybrid tabu search HTS2.
