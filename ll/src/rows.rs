//! The rows of a trace, which both parsers lay out alike.

use parselab_grammar::{Grammar, Step, StepKind, TerminalId};
use parselab_lexer::{Token, TokenStream};

pub(crate) const COLUMNS: &[&str] = &["matched", "stack", "input", "action"];

/// All the tokens, and then the end marker.
pub(crate) struct Input(Vec<Token>);

impl Input {
    pub(crate) fn new(tokens: TokenStream<'_>) -> Self {
        let end = tokens.end_marker();
        Self(tokens.chain([end]).collect())
    }

    pub(crate) fn token(&self, position: usize) -> Token {
        self.0[position]
    }

    /// The terminal at `position`. A token that claims to be the end too early is invalid.
    pub(crate) fn terminal(&self, position: usize) -> TerminalId {
        match self.0[position].terminal() {
            TerminalId::END if position + 1 < self.0.len() => TerminalId::INVALID,
            terminal => terminal,
        }
    }

    /// A row of a trace. `matched` are the positions of the tokens that were matched so far, and
    /// `stack` names its symbols from the top.
    pub(crate) fn step(
        &self,
        grammar: &Grammar,
        (kind, action): (StepKind, String),
        position: usize,
        matched: impl DoubleEndedIterator<Item = usize>,
        stack: impl Iterator<Item: Into<String>>,
    ) -> Step {
        let name = |position: usize| grammar.name(self.terminal(position));
        let matched = Step::show_last(matched.map(name));
        let input = Step::show_first((position..self.0.len()).map(name));
        Step::new(kind, position, vec![matched, Step::show_first(stack), input, action])
    }
}

/// `names` with spaces between, or `ε`.
pub(crate) fn or_epsilon(names: impl Iterator<Item: Into<String>>) -> String {
    let names: Vec<String> = names.map(Into::into).collect();
    if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
}
