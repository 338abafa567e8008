//! `parselab report`.

use parselab::{Method, OnConflict};
use parselab_render::Document;

use crate::console::{Console, Failure, Format, Outcome};
use crate::destination::Destination;
use crate::input::{InputArgs, method_parser};
use crate::web::{Lesson, page};

/// Write a lesson page: one HTML file with every view, and a stepper for every parser
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  parselab report example:sample -o lesson.html\n  parselab report --grammar example:expr --text 'a + b * c' -o lesson.html"
)]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The method that the page opens with [default: slr, or another that applies]
    #[arg(long, value_name = "P", value_parser = method_parser())]
    parser: Option<Method>,
    /// Settle conflicts as yacc and the textbook do, with a warning
    #[arg(long)]
    force: bool,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Outcome {
    if !matches!(console.format(), Format::Text | Format::Json) {
        return Err(Failure::usage("a report is an HTML page; leave out `--format`"));
    }
    let language = args.input.language(console)?;
    let source = args.input.has_text().then(|| args.input.source(console)).transpose()?;
    let on_conflict = if args.force { OnConflict::Force } else { OnConflict::Refuse };
    let (is_asl, method) = (args.input.is_asl(), args.parser.unwrap_or_default());
    let mut lesson = Lesson::new(&language, is_asl, source.as_ref(), method, on_conflict);
    if args.parser.is_none() {
        lesson = lesson.with_any_parser();
    }
    let mistakes = lesson.mistakes()?;
    console.report(source.as_ref(), &mistakes);
    let page = page::report(&lesson, mistakes);

    if console.format() == Format::Json && console.destination.is_standard_output() {
        let mut document = Document::new();
        document.field("html", page);
        return console.show(&document);
    }
    console.destination.writer()?.write_all(page.as_bytes())?;
    console.destination.commit()?;
    // The file holds the page alone: JSON's object of diagnostics goes to standard output.
    console.destination = Destination::new(None);
    Ok(())
}
