//! The tokens under repair.

use std::ops::Range;

use parselab_grammar::{Grammar, TerminalId};
use parselab_lexer::{Span, Token};

use super::expected::END_OF_INPUT;

/// The most characters of a token that a message quotes.
const QUOTED: usize = 24;

/// The tokens of a text, by index. Past the last one stands the end marker.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    pub(super) grammar: &'a Grammar,
    source: &'a str,
    tokens: &'a [Token],
}

impl<'a> Input<'a> {
    pub(super) fn new(grammar: &'a Grammar, source: &'a str, tokens: &'a [Token]) -> Self {
        Self { grammar, source, tokens }
    }

    /// The whole text.
    pub fn source(self) -> &'a str {
        self.source
    }

    /// The index of the end marker.
    pub fn end(self) -> usize {
        self.tokens.len()
    }

    /// The terminal of the token at `index`.
    #[inline]
    pub fn terminal(self, index: usize) -> TerminalId {
        self.tokens.get(index).map_or(TerminalId::END, |token| token.terminal())
    }

    /// The name of that terminal.
    pub fn name(self, index: usize) -> &'a str {
        self.grammar.name(self.terminal(index))
    }

    /// The token's place. The end marker's is just after the last token.
    pub fn span(self, index: usize) -> Span {
        self.tokens.get(index).map_or(Span::at(self.end_of_previous(index)), |token| token.span())
    }

    /// The place of a run of tokens, which is not empty.
    pub fn span_of(self, tokens: Range<usize>) -> Span {
        self.span(tokens.start).join(self.span(tokens.end.saturating_sub(1)))
    }

    /// The token's text.
    pub fn text(self, index: usize) -> &'a str {
        self.source.get(self.span(index).range()).unwrap_or_default()
    }

    /// Whether a line ends between the token and the one before it.
    pub fn begins_line(self, index: usize) -> bool {
        let gap = self.source.get(self.end_of_previous(index)..self.span(index).start());
        index > 0 && gap.is_some_and(|gap| gap.contains(['\n', '\r']))
    }

    /// Whether nothing at all stands between the token and the one before it.
    pub fn touches_previous(self, index: usize) -> bool {
        (1..self.end()).contains(&index) && self.end_of_previous(index) == self.span(index).start()
    }

    /// The token as a message quotes it.
    pub(super) fn quoted(self, index: usize) -> String {
        let text = self.text(index);
        match text.char_indices().nth(QUOTED) {
            _ if index >= self.end() => END_OF_INPUT.to_owned(),
            Some((cut, _)) => format!("`{}…`", &text[..cut]),
            None => format!("`{text}`"),
        }
    }

    pub(super) fn end_of_previous(self, index: usize) -> usize {
        self.tokens[..index.min(self.end())].last().map_or(0, |token| token.span().end())
    }
}
