//! Views: tokens.
