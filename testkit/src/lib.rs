//! Seeded random grammars and sentences, and slow reference definitions, for parselab's tests.

mod oracle;
mod random;

pub use oracle::{count_trees, is_sentence, language};
use parselab_grammar::{Grammar, TerminalId};
use parselab_lexer::{Span, Token, TokenStream};
pub use random::{mutate, random_grammar, random_sentence};

/// Reads a grammar that the test knows to be well formed.
pub fn grammar(text: &str) -> Grammar {
    Grammar::parse(text).unwrap_or_else(|error| panic!("{error}, in:\n{text}"))
}

/// A string of terminals with a text to match: their names, with spaces between.
#[derive(Clone, Debug)]
pub struct Input {
    /// The text.
    pub text: String,
    /// Its tokens.
    pub tokens: Vec<Token>,
}

impl Input {
    /// The input made of `terminals`.
    pub fn new(grammar: &Grammar, terminals: &[TerminalId]) -> Self {
        let (mut text, mut tokens) = (String::new(), Vec::new());
        for &terminal in terminals {
            let start = text.len();
            text.push_str(grammar.name(terminal));
            tokens.push(Token::new(terminal, Span::new(start, text.len())));
            text.push(' ');
        }
        Self { text, tokens }
    }

    /// The input whose terminals are named in `names`, with spaces between.
    pub fn named(grammar: &Grammar, names: &str) -> Self {
        let find = |name: &str| grammar.find_terminal(name).unwrap_or(TerminalId::INVALID);
        Self::new(grammar, &names.split_whitespace().map(find).collect::<Vec<_>>())
    }

    /// The stream that a parser takes.
    pub fn stream(&self) -> TokenStream<'_> {
        TokenStream::new(&self.text, self.tokens.iter().copied())
    }
}
