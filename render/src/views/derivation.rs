//! Views: derivation.
