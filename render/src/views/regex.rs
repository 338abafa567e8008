//! Views: regex.
