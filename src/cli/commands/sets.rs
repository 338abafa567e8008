//! `parselab sets`.

use std::path::{Path, PathBuf};

use parselab::grammar::explain;
use parselab_render::{Document, views};

use crate::console::{Console, Failure, Format, Outcome};
use crate::input::{read_grammar, read_source};

/// Show nullable, FIRST and FOLLOW, say why a terminal is in a set, or check your own sets
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  parselab sets example:expr-ll\n  parselab sets example:expr-ll --why 'FOLLOW(T)' '$'\n  echo 'FOLLOW(T) = { +, ), id }' | parselab sets example:expr-ll --check -"
)]
pub(crate) struct Args {
    /// A grammar file, `asl` for the built-in one, or `example:NAME`
    grammar: PathBuf,
    /// Show the shortest chain of rules that puts TERMINAL (or `$`, or `ε`) in SET, or why none does
    #[arg(long, num_args = 2, value_names = ["SET", "TERMINAL"], allow_hyphen_values = true)]
    why: Vec<String>,
    /// Check the sets in this file, written as in `FIRST(E) = { (, id }`
    #[arg(long, value_name = "ANSWERS")]
    check: Option<PathBuf>,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Outcome {
    if args.grammar == Path::new("-") && args.check.as_ref() == Some(&args.grammar) {
        return Err(Failure::usage("standard input can hold the grammar or the answers, not both"));
    }
    if args.why.len() > 2 {
        return Err(Failure::usage("`--why` answers one question at a time"));
    }
    let language = read_grammar(&args.grammar, console)?;
    let (grammar, mut document) = (language.grammar(), Document::new());
    // Scripts always get the sets. A person who asks a question is not shown every answer.
    if console.format() == Format::Json || (args.why.is_empty() && args.check.is_none()) {
        document.append(views::sets::sets(grammar)?);
    }
    if let [set, member] = &args.why[..] {
        document.append(views::sets::why(&explain::why(grammar, set, member)?));
    }
    if let Some(path) = &args.check {
        let answers = read_source(path, console)?;
        let marks = explain::check(grammar, answers.text())?;
        console.report(Some(&answers), marks.diagnostics());
        document.append(views::sets::marks(&marks));
    }
    console.show(&document)
}
