//! The front end of ASL, a small teaching language.

pub mod hints;
mod lexer;

use std::sync::OnceLock;

use parselab_grammar::Grammar;

pub use lexer::LogosLexer;

/// ASL's grammar file.
pub const GRAMMAR_TEXT: &str = include_str!("../asl.grammar");

/// ASL's grammar, read from [`GRAMMAR_TEXT`] on first use.
pub fn grammar() -> &'static Grammar {
    static GRAMMAR: OnceLock<Grammar> = OnceLock::new();
    GRAMMAR.get_or_init(|| Grammar::parse(GRAMMAR_TEXT).expect("asl.grammar is well formed"))
}
