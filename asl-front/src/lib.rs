//! The front end of ASL, a small teaching language.
