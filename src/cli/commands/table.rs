//! `parselab table`.

use std::path::PathBuf;

use parselab::Method;
use parselab::lr::LrTable;
use parselab_render::views;

use crate::console::{Console, Failure, Outcome};
use crate::input::{method_parser, read_grammar};

/// Show the parsing table of a grammar as written, with any conflicts in their cells
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  parselab table example:expr --parser slr\n  parselab table example:expr-ll --parser ll1 --synch"
)]
pub(crate) struct Args {
    /// A grammar file, `asl` for the built-in one, or `example:NAME`
    grammar: PathBuf,
    /// The method
    #[arg(long, value_name = "P", default_value_t, value_parser = method_parser())]
    parser: Method,
    /// Show only the size and the numbers of conflicts
    #[arg(long)]
    summary: bool,
    /// For ll1 and opprec: show the rewritten grammar that `parse` runs, and its table
    #[arg(long)]
    rewritten: bool,
    /// For ll1: mark the cells at which panic-mode recovery synchronises
    #[arg(long)]
    synch: bool,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Outcome {
    let language = read_grammar(&args.grammar, console)?;
    let Some(method) = args.parser.lr_table() else {
        return Err(Failure::usage("not written yet"));
    };
    let table = LrTable::new(language.grammar(), method)?;
    console.show(&if args.summary { views::lr::summary(&table) } else { views::lr::table(&table)? })
}
