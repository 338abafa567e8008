//! Views: opprec.
