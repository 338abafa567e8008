//! `parselab analyze`.

use std::path::PathBuf;

use parselab_render::views;

use crate::console::{Console, Format, Outcome};
use crate::input::read_grammar;

/// Show how a grammar was read and which classes it is in, and explain each conflict
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  parselab analyze example:else\n  parselab analyze parser.y --all"
)]
pub(crate) struct Args {
    /// A grammar file, `asl` for the built-in one, or `example:NAME`
    grammar: PathBuf,
    /// Show every symbol and every cause of conflicts, as JSON always does
    #[arg(long)]
    all: bool,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Outcome {
    let language = read_grammar(&args.grammar, console)?;
    let all = args.all || console.format() == Format::Json;
    console.show(&views::analysis::analysis(language.file(), language.grammar(), all))
}
