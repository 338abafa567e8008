//! `parselab tokens`.

use parselab::lexer::Limit;
use parselab::{Diagnostic, Source, TerminalId, Token};
use parselab_render::views::tokens;

use crate::console::{Console, Format, Outcome};
use crate::input::InputArgs;

const INVALID_TOKENS: Limit = Limit::new(
    "invalid tokens in one file",
    1_000,
    "mend the first errors, or check that this is the right file for the grammar",
);

/// Show the tokens that the scanner cuts a text into
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  parselab tokens example:sample\n  parselab tokens --grammar example:expr --text 'id1 + id2'"
)]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Outcome {
    let language = args.input.language(console)?;
    let source = args.input.source(console)?;
    let (grammar, lexer) = (language.grammar(), language.lexer()?);
    let stream = || lexer.tokens(source.text());
    match console.format() {
        Format::Text => tokens::write_text(grammar, &source, stream(), console.out()?)?,
        Format::Json => {
            tokens::write_json(grammar, &source, stream(), console.json_field("tokens")?)?;
        }
        _ => console.show(&tokens::tokens(grammar, &source, stream())?)?,
    }
    console.report(Some(&source), &invalid_tokens(&source, stream()));
    Ok(())
}

fn invalid_tokens(source: &Source, tokens: impl Iterator<Item = Token>) -> Vec<Diagnostic> {
    let explain = |(index, token): (usize, Token)| {
        if let Err(error) = INVALID_TOKENS.check(index + 1) {
            return error.into();
        }
        let text = &source.text()[token.span().range()];
        let error = match text.parse::<char>() {
            Ok(only) => {
                let message = format!("invalid character `{only}` (U+{:04X})", u32::from(only));
                Diagnostic::error("invalid-character", message)
            }
            Err(_) => Diagnostic::error("invalid-token", format!("`{text}` is no whole token")),
        };
        error.with_label(token.span(), "no token matches here")
    };
    let invalid = tokens.filter(|token| token.terminal() == TerminalId::INVALID);
    invalid.take(INVALID_TOKENS.max() + 1).enumerate().map(explain).collect()
}
