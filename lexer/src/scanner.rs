//! The table-driven scanner.

use crate::{Diagnostic, Lexer, Span, TerminalId, Token, TokenStream};

/// A longest-match scanner.
#[derive(Clone, Debug)]
pub struct Scanner(Vec<(String, TerminalId)>);

impl Scanner {
    /// A scanner for literal spellings, with white space between them.
    pub fn of_literals(literals: Vec<(String, TerminalId)>) -> Self {
        Self(literals)
    }

    /// What was odd in the patterns.
    pub fn warnings(&self) -> &[Diagnostic] {
        &[]
    }
}

impl Lexer for Scanner {
    fn tokens<'t>(&self, text: &'t str) -> TokenStream<'t> {
        let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
        while let Some(first) = rest.chars().next() {
            let matches = self.0.iter().filter(|(literal, _)| rest.starts_with(literal));
            let longest = matches.map(|(literal, terminal)| (literal.len(), *terminal)).max();
            let (length, terminal) = longest.unwrap_or((first.len_utf8(), TerminalId::INVALID));
            let start = text.len() - rest.len();
            tokens.push(Token::new(terminal, Span::new(start, start + length)));
            rest = rest[length..].trim_start();
        }
        TokenStream::new(text, tokens)
    }
}
