//! Telling an author why a method cannot serve a grammar, and which would.

use parselab_grammar::{BuildError, Grammar};
use parselab_lexer::Diagnostic;

use crate::Method;

/// The errors that explain why `method` refused `grammar`.
pub(crate) fn explain(_: &Grammar, method: Method, error: BuildError) -> Vec<Diagnostic> {
    vec![Diagnostic::error("conflict", format!("{}: {error}", method.title()))]
}
