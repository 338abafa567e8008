//! Conflicts explained by example.
