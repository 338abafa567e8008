//! Hints for the slips that beginners make in ASL.
