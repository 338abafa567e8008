//! Why a terminal is in a set, and checking a student's sets.
