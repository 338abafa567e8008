//! Views: rewrite.
