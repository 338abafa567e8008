//! `parselab tokens`.

use parselab_render::views::tokens;

use crate::console::{Console, Format, Outcome};
use crate::input::InputArgs;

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
    console.report(Some(&source), &language.lexical_errors(&source)?);
    Ok(())
}
