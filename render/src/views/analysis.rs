//! Views: analysis.
