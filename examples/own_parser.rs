//! A parser of your own behind the `Parser` trait. It only has to say *shift* and *reduce*; it
//! gets the same tree as every other parser, and the same diagnostics and repair.
//!
//! `cargo run --example own_parser`

use parselab::grammar::{Events, ParseError};
use parselab::{Error, Grammar, Language, Method, Parser, Source, TerminalId, TokenStream, Tree};

const GRAMMAR: &str = "nest -> ( nest ) | x";

/// Parses [`GRAMMAR`] by counting brackets.
struct Counter(Grammar);

impl Parser for Counter {
    fn grammar(&self) -> &Grammar {
        &self.0
    }

    fn parse<'t>(&self, mut tokens: TokenStream<'t>) -> Result<Tree<'t>, ParseError> {
        let grammar = &self.0;
        let productions = grammar[grammar.start()].productions();
        let (bracketed, plain) = (productions[0], productions[1]);
        let mut events = Events::new(grammar, tokens.text());
        let (mut token, mut depth) = (tokens.advance(), 0_usize);
        while grammar.name(token.terminal()) == "(" {
            events.shift(token);
            (token, depth) = (tokens.advance(), depth + 1);
        }
        for (name, production) in [("x", plain)].into_iter().chain(vec![(")", bracketed); depth]) {
            if grammar.name(token.terminal()) != name {
                return Err(ParseError::Rejected(token));
            }
            events.shift(token);
            events.reduce(production)?;
            token = tokens.advance();
        }
        match token.terminal() {
            TerminalId::END => Ok(events.finish()),
            _ => Err(ParseError::Rejected(token)),
        }
    }
}

fn main() -> Result<(), Error> {
    let language = Language::new(GRAMMAR)?;
    let source = Source::new("nest", "((x)");
    let ours = language.parse(&Counter(language.grammar().clone()), &source)?;
    let theirs = language.parse(language.parser(Method::Slr)?.as_ref(), &source)?;
    assert_eq!(ours.tree(), theirs.tree());
    if let Some(tree) = ours.tree() {
        println!("{tree}");
    }
    eprint!("{}", ours.report());
    Ok(())
}
