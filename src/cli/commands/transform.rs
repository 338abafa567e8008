//! `parselab transform`.

use std::path::PathBuf;

use parselab::grammar::GrammarError;
use parselab::grammar::rewrite::{self, Rewrite};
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
    if (args.precedence || args.names_none()) && !rewritten.grammar().levels().is_empty() {
        let warning = Diagnostic::warning(
            "precedence-kept",
            "the precedence declarations could not be turned into levels",
        );
        let reason = rewritten.steps().first().map_or("", |step| &step.explanation);
        console.report(None, &[warning.with_note(reason)]);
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
