//! `parselab states`.

use std::path::PathBuf;

use parselab::lr::LrTable;
use parselab::{Error, Language, Method};
use parselab_render::{Document, views};

use crate::commands::table;
use crate::console::{Console, Outcome};
use crate::input::{method_parser, read_grammar};

/// Show the LR item sets of a grammar and the transitions between them
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  parselab states example:expr --parser slr\n  parselab states example:expr --format svg -o automaton.svg"
)]
pub(crate) struct Args {
    /// A grammar file, `asl` for the built-in one, or `example:NAME`
    grammar: PathBuf,
    /// The method
    #[arg(long, value_name = "P", default_value_t, value_parser = method_parser())]
    parser: Method,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Outcome {
    let language = read_grammar(&args.grammar, console)?;
    console.report(Some(language.file()), &table::augmented_twice(language.grammar(), args.parser));
    console.show(&view(&language, args.parser)?)
}

/// The states that `method` has for the grammar.
pub(crate) fn view(language: &Language, method: Method) -> Result<Document, Error> {
    if let Some(kind) = method.lr_table() {
        return Ok(views::lr::states(&LrTable::new(language.grammar(), kind)?)?);
    }
    let mut document = Document::new();
    document.paragraph(format!(
        "The method `{method}` has no item sets. Its state is the symbol on top of its stack, so \
         its states are the rows of its table."
    ));
    document.append(table::view(language, method, table::Options::default())?);
    Ok(document)
}
