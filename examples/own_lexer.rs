//! Feeds parselab's parsers from a lexer of your own, here one made with logos.
//!
//! `cargo run --example own_lexer`

use logos::Logos;
use parselab::{Error, Language, Lexer, Method, Source, TerminalId, Token, TokenStream};

#[derive(Clone, Copy, Logos)]
#[logos(skip r"\s+")]
enum Lexeme {
    #[regex("#[0-9a-f]{6}")]
    Colour,
    #[token("[")]
    Open,
    #[token("]")]
    Close,
}

/// The grammar's terminal for each [`Lexeme`], in the same order.
struct ColourLexer([TerminalId; 3]);

impl Lexer for ColourLexer {
    fn tokens<'t>(&self, text: &'t str) -> TokenStream<'t> {
        let terminals = self.0;
        let tokens = Lexeme::lexer(text).spanned().map(move |(lexeme, span)| {
            let terminal = lexeme.map_or(TerminalId::INVALID, |lexeme| terminals[lexeme as usize]);
            Token::new(terminal, span.into())
        });
        TokenStream::new(text, tokens)
    }
}

fn main() -> Result<(), Error> {
    let language = Language::new(r#"palette -> "[" (colour | palette)* "]""#)?;
    let find = |name: &str| language.grammar().find_terminal(name).expect("the grammar has it");
    let lexer = ColourLexer(["colour", "[", "]"].map(find));
    let language = language.with_lexer(lexer);

    let source = Source::new("palette", "[#ff8800 [#000000 #ffffff]]");
    let parsed = language.parse(language.parser(Method::Ll1)?.as_ref(), &source)?;
    if let Some(tree) = parsed.tree() {
        println!("{tree}");
    }
    eprint!("{}", parsed.report());
    Ok(())
}
