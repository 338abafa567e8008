//! Views: sets.
