//! One natural grammar, every parser, the same tree, every step visible.

mod error;
mod language;
mod method;
mod refusal;

pub use error::Error;
pub use language::{Language, Parsed};
pub use method::Method;
pub use parselab_asl as asl;
pub use parselab_grammar::{
    self as grammar, Grammar, Node, NodeKind, OnConflict, Parser, Tree, Visit,
};
pub use parselab_lexer::{
    self as lexer, Diagnostic, Lexer, Source, Span, TerminalId, Token, TokenStream,
};
pub use parselab_ll as ll;
pub use parselab_lr as lr;
pub use parselab_opprec as opprec;
