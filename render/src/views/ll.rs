//! Views: ll.
