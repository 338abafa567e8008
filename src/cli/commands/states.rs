//! `parselab states`.

use std::path::PathBuf;

use parselab::Method;
use parselab::lr::LrTable;
use parselab_render::views;

use crate::console::{Console, Failure, Outcome};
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
    let Some(method) = args.parser.lr_table() else {
        return Err(Failure::usage("not written yet"));
    };
    console.show(&views::lr::states(&LrTable::new(language.grammar(), method)?)?)
}
