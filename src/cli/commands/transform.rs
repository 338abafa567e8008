//! `parselab transform`.

use std::path::PathBuf;

use parselab::grammar::GrammarError;
use parselab::grammar::rewrite::{self, Rewrite};
use parselab::ll::LlTable;
use parselab::{Diagnostic, Error, Grammar, opprec};
use parselab_render::views;

use crate::console::{Console, Outcome};
use crate::input::read_grammar;

/// Rewrite a grammar as the textbook does, and write it as a grammar file
///
/// With no rewrite named, it does what a top-down parser needs: precedence, left recursion and
/// left factoring. Rewrites that are named run in the order below.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  parselab transform example:expr --steps\n  parselab transform example:expr-precedence --precedence"
)]
pub(crate) struct Args {
    /// A grammar file, `asl` for the built-in one, or `example:NAME`
    grammar: PathBuf,
    /// Turn precedence declarations into levels of rules
    #[arg(long)]
    precedence: bool,
    /// Remove left recursion: immediate, indirect and hidden
    #[arg(long)]
    left_recursion: bool,
    /// Factor out the common prefixes of alternatives
    #[arg(long)]
    left_factor: bool,
    /// Remove empty productions and adjacent nonterminals
    #[arg(long)]
    operator_form: bool,
    /// Explain each step, in comments
    #[arg(long)]
    steps: bool,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Outcome {
    let language = read_grammar(&args.grammar, console)?;
    let rewritten = transform(args, language.grammar())
        .map_err(|error| Error::new(language.file(), error.diagnostics()))?;
    if args.precedence {
        console.report(None, &precedence_kept(&rewritten));
    } else if args.names_none() {
        console.report(None, &not_ll1(rewritten.grammar()));
    }
    console.show(&views::rewrite::rewrite(&rewritten, args.steps))
}

impl Args {
    fn names_none(&self) -> bool {
        !(self.precedence || self.left_recursion || self.left_factor || self.operator_form)
    }
}

fn transform(args: &Args, grammar: &Grammar) -> Result<Rewrite, GrammarError> {
    if args.names_none() {
        return rewrite::for_top_down(grammar);
    }
    let mut result = Rewrite::new(grammar.clone(), Vec::new());
    if args.precedence {
        result = result.then(rewrite::precedence_into_levels)?;
    }
    if args.left_recursion {
        result = result.then(rewrite::remove_left_recursion)?;
    }
    if args.left_factor {
        result = result.then(rewrite::left_factor)?;
    }
    if args.operator_form {
        result = result.then(opprec::operator_form)?;
    }
    Ok(result)
}

fn precedence_kept(rewritten: &Rewrite) -> Option<Diagnostic> {
    let reason = rewritten.steps().first().filter(|_| !rewritten.grammar().levels().is_empty())?;
    let message = "the precedence declarations could not be turned into levels";
    Some(Diagnostic::warning("precedence-kept", message).with_note(&reason.explanation))
}

fn not_ll1(grammar: &Grammar) -> Option<Diagnostic> {
    let table = LlTable::new(grammar);
    let first = table.conflicts().first()?;
    let message = format!(
        "the result is not LL(1): it has {}, the first in `{}` before `{}`",
        views::plural(table.conflicts().len(), "conflict"),
        first.row,
        grammar.name(first.lookahead)
    );
    let help = "`parse --parser ll1` rewrites further by itself, and may take the original grammar";
    Some(Diagnostic::warning("not-ll1", message).with_help(help))
}
