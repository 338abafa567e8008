//! The rewrites: the textbook's results, and the language kept on random grammars.

mod examples;
mod properties;
