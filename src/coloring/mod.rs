//! Colourings.
