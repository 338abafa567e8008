//! `parselab parse`.

use parselab::grammar::{ParseError, Trace};
use parselab::lexer::Limit;
use parselab::ll::LlParser;
use parselab::opprec::OpPrecParser;
use parselab::{Diagnostic, Grammar, Language, Method, OnConflict, Parser, Source, Tree};
use parselab_render::{Document, tree, views};

use crate::asl_views;
use crate::console::{Console, Failure, Format, Outcome};
use crate::forest::{self, ForestArgs};
use crate::input::{InputArgs, method_parser};

const TRACE_STEPS: Limit = Limit::new(
    "steps in a trace",
    100_000,
    "trace a shorter input; `compare` counts the steps of a long one",
);

/// Turn a source text into its parse tree
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  parselab parse example:sample --parser ll1\n  parselab parse --grammar example:expr --text 'a + b * c' --trace"
)]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The method
    #[arg(long, value_name = "P", default_value_t, value_parser = method_parser())]
    parser: Method,
    /// Show each move, as the method's textbook does
    #[arg(long)]
    trace: bool,
    /// Settle conflicts as yacc and the textbook do, with a warning
    #[arg(long)]
    force: bool,
    /// Show a derivation in place of the tree; the rightmost has its handles marked
    #[arg(long, value_enum, conflicts_with_all = ["ast", "stages", "trees", "forest"])]
    derivation: Option<Derivation>,
    /// ASL: show the typed abstract syntax tree in place of the parse tree
    #[arg(long)]
    ast: bool,
    /// ASL: show every phase, from characters to three-address code
    #[arg(long, conflicts_with = "ast")]
    stages: bool,
    #[command(flatten)]
    glr: ForestArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Derivation {
    Leftmost,
    Rightmost,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Outcome {
    if (args.ast || args.stages) && !args.input.is_asl() {
        return Err(Failure::usage("`--ast` and `--stages` need the built-in grammar `asl`"));
    }
    args.glr.check(args.parser)?;
    let language = args.input.language(console)?;
    let parser = language.parser_with(
        args.parser,
        if args.force { OnConflict::Force } else { OnConflict::Refuse },
    )?;
    console.report(Some(language.file()), &forced_warning(parser.as_ref()));
    let source = args.input.source(console)?;
    let mut document = Document::new();
    if args.trace {
        document = rewritten_grammar(language.grammar(), args.parser);
        document.append(trace(&language, parser.as_ref(), &source)?);
    }
    if args.parser == Method::Glr && !args.ast && !args.stages && args.derivation.is_none() {
        return forest::run(&args.glr, &language, &source, document, console);
    }

    let parsed = language.parse(parser.as_ref(), &source)?;
    console.report(Some(&source), parsed.diagnostics());
    match (parsed.tree(), args.derivation) {
        (Some(tree), Some(Derivation::Leftmost)) => {
            document.append(views::derivation::leftmost(tree)?)
        }
        (Some(tree), Some(Derivation::Rightmost)) => {
            document.append(views::derivation::rightmost(tree)?)
        }
        (Some(tree), None) if args.ast => document.append(asl_views::ast(&source, tree, console)?),
        (Some(tree), None) if args.stages => {
            document.append(asl_views::stages(&source, tree, console)?)
        }
        (Some(tree), None) => return show_tree(document, tree, console),
        (None, _) if document.is_empty() => return Ok(()),
        (None, _) => {}
    }
    console.show(&document)
}

/// The warning that `parser` was built by force, if it was.
pub(crate) fn forced_warning(parser: &dyn Parser) -> Option<Diagnostic> {
    let (grammar, conflicts) = (parser.grammar(), parser.forced_conflicts());
    let first = conflicts.first()?;
    let message = format!(
        "`--force` settled {}; some sentences may now be rejected",
        views::plural(conflicts.len(), "conflict")
    );
    let mut warning = Diagnostic::warning("forced-conflict", message)
        .with_note("taking more input beats finishing a production, and an earlier production beats a later one");
    if let Some(&production) = first.productions.first() {
        let label =
            format!("{} conflict before `{}`", first.kind.name(), grammar.name(first.lookahead));
        warning = warning.with_label(grammar[production].span(), label);
    }
    Some(warning)
}

/// The grammar that the trace speaks of, if that is not the one written.
fn rewritten_grammar(grammar: &Grammar, method: Method) -> Document {
    let shown = match method {
        Method::Ll1 => LlParser::new(grammar, OnConflict::Force)
            .ok()
            .filter(LlParser::is_rewritten)
            .map(|parser| views::ll::rewritten_grammar(&parser)),
        Method::OpPrec => OpPrecParser::new(grammar, OnConflict::Force)
            .ok()
            .filter(OpPrecParser::is_rewritten)
            .map(|parser| views::opprec::rewritten_grammar(&parser)),
        _ => None,
    };
    shown.unwrap_or_default()
}

fn trace(language: &Language, parser: &dyn Parser, source: &Source) -> Result<Document, Failure> {
    let tokens = || Ok::<_, Failure>(language.lexer()?.tokens(source.text()));
    TRACE_STEPS.check(tokens()?.take(TRACE_STEPS.max() + 1).count())?;
    let mut trace = Trace::new(TRACE_STEPS.max());
    if let Err(ParseError::Limit(error)) = parser.trace(tokens()?, &mut trace) {
        return Err(error.into());
    }
    TRACE_STEPS.check(trace.count())?;
    Ok(views::trace::trace(&trace))
}

/// Shows `document` and then `tree`, which is streamed in the formats that allow it.
pub(crate) fn show_tree(mut document: Document, tree: &Tree<'_>, console: &mut Console) -> Outcome {
    if !matches!(console.format(), Format::Text | Format::Json | Format::Sexpr | Format::Stats) {
        document.push(tree::outline(tree)?);
        return console.show(&document);
    }
    if console.format() == Format::Json {
        console.show(&document)?;
        return Ok(tree::write_json(tree, console.json_field("tree")?)?);
    }
    if !document.is_empty() {
        parselab_render::text::write(&document, console.out()?)?;
        console.separate()?;
    }
    match console.format() {
        Format::Sexpr => writeln!(console.out()?, "{tree}")?,
        Format::Stats => writeln!(
            console.out()?,
            r#"{{"nodes": {}, "leaves": {}}}"#,
            tree.node_count(),
            tree.leaf_count()
        )?,
        _ => tree::write_text(tree, console.out()?)??,
    }
    Ok(())
}
