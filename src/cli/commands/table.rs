//! `parselab table`.

use std::path::PathBuf;

use parselab::grammar::BuildError;
use parselab::ll::{LlParser, LlTable};
use parselab::lr::LrTable;
use parselab::opprec::{OpPrecParser, Relations};
use parselab::{Diagnostic, Error, Grammar, Language, Method, OnConflict};
use parselab_render::{Document, views};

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
    #[command(flatten)]
    options: Options,
}

#[derive(Clone, Copy, Default, clap::Args)]
pub(crate) struct Options {
    /// Show only the size and the numbers of conflicts
    #[arg(long)]
    pub(crate) summary: bool,
    /// For ll1 and opprec: show the rewritten grammar that `parse` runs, and its table
    #[arg(long)]
    pub(crate) rewritten: bool,
    /// For ll1: mark the cells at which panic-mode recovery synchronises
    #[arg(long)]
    pub(crate) synch: bool,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Outcome {
    if args.options.synch && args.parser != Method::Ll1 {
        return Err(Failure::usage("`--synch` needs `--parser ll1`"));
    }
    let language = read_grammar(&args.grammar, console)?;
    console.report(Some(language.file()), &augmented_twice(language.grammar(), args.parser));
    console.show(&view(&language, args.parser, args.options)?)
}

/// A warning for a student who has added `S' -> S` by hand, and would find one state too many.
pub(crate) fn augmented_twice(grammar: &Grammar, method: Method) -> Option<Diagnostic> {
    let &[only] = grammar[grammar.start()].productions() else { return None };
    let &[inner] = grammar[only].right() else { return None };
    let is_primed = grammar.name(grammar.start()).strip_suffix('\'') == Some(grammar.name(inner));
    (is_primed && method.lr_table().is_some()).then(|| {
        Diagnostic::warning(
            "already-augmented",
            "the grammar is already augmented, and an LR automaton augments it again",
        )
        .with_label(grammar[only].span(), "")
        .with_help("leave this rule out to get the textbook's states and production numbers")
    })
}

/// The table that `method` has for the grammar.
pub(crate) fn view(
    language: &Language,
    method: Method,
    options: Options,
) -> Result<Document, Error> {
    let (grammar, Options { summary, rewritten, synch }) = (language.grammar(), options);
    let refused = |error: BuildError| language.refusal(method, error);
    Ok(match (method.lr_table(), method) {
        (Some(kind), _) => {
            let table = LrTable::new(grammar, kind)?;
            if summary { views::lr::summary(&table) } else { views::lr::table(&table)? }
        }
        (_, Method::Ll1) if rewritten => {
            let parser = LlParser::new(grammar, OnConflict::Force).map_err(refused)?;
            if summary {
                views::ll::rewritten_summary(&parser)
            } else {
                views::ll::rewritten(&parser, synch)?
            }
        }
        (_, Method::Ll1) => {
            let table = LlTable::new(grammar);
            if summary { views::ll::summary(&table) } else { views::ll::table(&table, synch)? }
        }
        (_, Method::OpPrec) if rewritten => {
            let parser = OpPrecParser::new(grammar, OnConflict::Force).map_err(refused)?;
            if summary {
                views::opprec::summary(&parser.relations())
            } else {
                views::opprec::rewritten(&parser)
            }
        }
        (_, Method::OpPrec) => {
            let relations = Relations::new(grammar).map_err(|error| match error {
                BuildError::Unsuitable(cause) => Error::new(
                    language.file(),
                    [cause.with_note(
                        "`--rewritten` shows the table of the grammar that `parse` runs",
                    )],
                ),
                other => refused(other),
            })?;
            if summary {
                views::opprec::summary(&relations)
            } else {
                views::opprec::table(grammar, &relations)
            }
        }
        _ => {
            return Err(Error::from(Diagnostic::error(
                "usage",
                format!(
                    "`{method}` works from the grammar itself, with no table; `parse --trace` shows its moves"
                ),
            )));
        }
    })
}
