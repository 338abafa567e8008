//! Rewrites that keep a grammar's language.
