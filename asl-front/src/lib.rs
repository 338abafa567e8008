//! The front end of ASL, a small teaching language.
//!
//! | phase | from, to | entry |
//! | --- | --- | --- |
//! | scanning | text to tokens | [`LogosLexer`] |
//! | parsing | tokens to a parse tree | any parser of [`grammar`] |
//! | checking | the tree to a typed AST, with a symbol table | [`check`] |
//! | translation | the AST to three-address code | [`Code::new`] |
//! | execution | code and input to output | [`Code::run`] |
//!
//! Every structure is flat and no phase recurses, so nesting has no limit.

mod ast;
mod check;
mod code;
pub mod hints;
mod lexer;
mod run;
mod vocabulary;

use std::sync::OnceLock;

use parselab_grammar::Grammar;

pub use ast::{
    Condition, Expression, ExpressionId, ExpressionKind, Program, Statement, StatementId,
    StatementKind, Step, Use, Variable, VariableId,
};
pub use check::check;
pub use code::{Code, Instruction, LabelId, Operand, Operation, TemporaryId};
pub use lexer::LogosLexer;
pub use run::RunError;
pub use vocabulary::{Arithmetic, Literal, Relation, Type, Unary};

/// ASL's grammar file.
pub const GRAMMAR_TEXT: &str = include_str!("../asl.grammar");

/// ASL's grammar, read from [`GRAMMAR_TEXT`] on first use.
pub fn grammar() -> &'static Grammar {
    static GRAMMAR: OnceLock<Grammar> = OnceLock::new();
    GRAMMAR.get_or_init(|| Grammar::parse(GRAMMAR_TEXT).expect("asl.grammar is well formed"))
}
