//! The lesson page and the playground.
