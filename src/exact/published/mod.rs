//! The exact algorithms of the papers, as published.
