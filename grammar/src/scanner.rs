//! The scanner that a grammar's terminals describe.
