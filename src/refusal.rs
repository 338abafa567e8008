//! Telling an author why a method cannot serve a grammar, and which would.

use parselab_grammar::{BuildError, Grammar};
use parselab_lexer::Diagnostic;
use parselab_lr::analysis::Class;
use parselab_render::views::analysis::refusal;

use crate::Method;

/// The errors that explain why `method` refused `grammar`.
pub(crate) fn explain(grammar: &Grammar, method: Method, error: BuildError) -> Vec<Diagnostic> {
    let class = Class::ALL.iter().copied().find(|class| class.name() == method.name());
    refusal(grammar, class, error)
}
