//! Reading a grammar file in spaced notation.

use parselab_lexer::{Diagnostic, Span};

use crate::{Associativity, Grammar, GrammarBuilder, GrammarError, Symbol};

impl Grammar {
    /// Reads a grammar from its text.
    pub fn parse(text: &str) -> Result<Grammar, GrammarError> {
        let place = |word: &str| {
            let start = word.as_ptr() as usize - text.as_ptr() as usize;
            Span::new(start, start + word.len())
        };
        let lines: Vec<Vec<&str>> =
            text.lines().map(|line| line.split_whitespace().collect()).collect();
        let is_rule = |name: &str| lines.iter().any(|words| words.starts_with(&[name, "->"]));
        let mut builder = GrammarBuilder::new();
        for words in &lines {
            let names = || words[1..].iter().map(|&name| name.to_owned()).collect();
            match words[..] {
                [] => {}
                ["%left", ..] => builder.level(Associativity::Left, names()),
                ["%right", ..] => builder.level(Associativity::Right, names()),
                ["%nonassoc", ..] => builder.level(Associativity::NonAssociative, names()),
                ["%precedence", ..] => builder.level(Associativity::Unspecified, names()),
                [name, "->", ref rest @ ..] => {
                    let left = builder.nonterminal(name, place(name));
                    for alternative in rest.split(|&word| word == "|") {
                        let (symbols, precedence) = match alternative {
                            [symbols @ .., "%prec", name] => (symbols, Some(*name)),
                            symbols => (symbols, None),
                        };
                        let symbol = |&word: &&str| match is_rule(word) {
                            true => Symbol::from(builder.nonterminal(word, place(word))),
                            false => builder.terminal(word, place(word)).into(),
                        };
                        let right =
                            symbols.iter().filter(|&&word| word != "ε").map(symbol).collect();
                        let span = alternative.iter().map(|word| place(word)).reduce(Span::join);
                        builder.production(left, right, precedence, span.unwrap_or(place(name)));
                    }
                }
                [word, ..] => {
                    let error = Diagnostic::error("grammar-syntax", "expected a rule");
                    return Err(error.with_label(place(word), "").into());
                }
            }
        }
        builder.build()
    }
}
