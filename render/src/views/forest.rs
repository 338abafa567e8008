//! Views: forest.
