//! Generalised LR parsing.
