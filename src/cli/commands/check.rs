//! `parselab check`, which is also the first step of `symbols`, `ir` and `run`.

use std::path::{Path, PathBuf};

use parselab::asl::{self, Program};
use parselab::{Diagnostic, Error, Language, Method, Parser, Source};
use parselab_render::views::plural;
use parselab_render::{Document, Table};
use serde_json::{Value, json};

use crate::console::{Console, Failure, Outcome};
use crate::input::{method_parser, read_source};

/// Find the mistakes of syntax and meaning in ASL programs
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  parselab check example:sample\n  parselab check class/*.asl")]
pub(crate) struct Args {
    /// The programs: each a path, `-` for standard input, or `example:NAME`
    #[arg(value_name = "FILE", required_unless_present = "text", conflicts_with = "text")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    front: FrontArgs,
}

// One program: `FILE | --text S`.
#[derive(clap::Args)]
pub(crate) struct ProgramArgs {
    /// The program: a path, `-` for standard input, or `example:NAME`
    #[arg(required_unless_present = "text", conflicts_with = "text")]
    file: Option<PathBuf>,
    #[command(flatten)]
    front: FrontArgs,
}

#[derive(clap::Args)]
struct FrontArgs {
    /// The program itself, in place of a file
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    text: Option<String>,
    /// The method
    #[arg(long, value_name = "P", default_value_t, value_parser = method_parser())]
    parser: Method,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Outcome {
    let language = Language::asl();
    let parser = language.parser(args.front.parser)?;
    let paths = args.files.iter().map(|path| Some(path.as_path()));
    let mut tallies = Vec::new();
    for path in paths.chain(args.front.text.as_ref().map(|_| None)) {
        let file = path.map_or(TEXT_NAME.to_owned(), |path| path.display().to_string());
        let (errors, warnings) = console.counts();
        let outcome = args
            .front
            .source(path, console)
            .and_then(|source| check(&language, parser.as_ref(), &source, console).map(|_| ()));
        outcome.unwrap_or_else(|error| console.report_failure(&error));
        let after = console.counts();
        tallies.push(Tally { file, errors: after.0 - errors, warnings: after.1 - warnings });
    }
    console.show(&summary(&tallies))
}

const TEXT_NAME: &str = "<text>";

impl FrontArgs {
    fn source(&self, path: Option<&Path>, console: &mut Console) -> Result<Source, Error> {
        match path {
            Some(path) => read_source(path, console),
            None => Ok(Source::new(TEXT_NAME, self.text.clone().unwrap_or_default())),
        }
    }
}

impl ProgramArgs {
    pub(crate) fn source(&self, console: &mut Console) -> Result<Source, Failure> {
        Ok(self.front.source(self.file.as_deref(), console)?)
    }

    /// Reports the mistakes in `source`, and gives its AST if it has a tree at all.
    pub(crate) fn check<'t>(
        &self,
        source: &'t Source,
        console: &mut Console,
    ) -> Result<Option<Program<'t>>, Failure> {
        let language = Language::asl();
        Ok(check(&language, language.parser(self.front.parser)?.as_ref(), source, console)?)
    }
}

fn check<'t>(
    language: &Language,
    parser: &dyn Parser,
    source: &'t Source,
    console: &mut Console,
) -> Result<Option<Program<'t>>, Error> {
    let parsed = language.parse(parser, source)?;
    let program = parsed.tree().map(asl::check);
    let meaning = program.iter().flat_map(Program::diagnostics);
    let mut diagnostics: Vec<&Diagnostic> = parsed.diagnostics().iter().chain(meaning).collect();
    diagnostics.sort_by_key(|found| found.span().map_or(usize::MAX, |span| span.start()));
    console.report(Some(source), diagnostics);
    Ok(program)
}

struct Tally {
    file: String,
    errors: usize,
    warnings: usize,
}

fn summary(tallies: &[Tally]) -> Document {
    let mut document = Document::new();
    let errors = tallies.iter().map(|tally| tally.errors).sum();
    let warnings = tallies.iter().map(|tally| tally.warnings).sum();
    let mut files = plural(tallies.len(), "file");
    if tallies.len() > 1 {
        let mut table = Table::new(["file", "errors", "warnings"]).align_right(1).align_right(2);
        for Tally { file, errors, warnings } in tallies {
            table.row([file.clone(), errors.to_string(), warnings.to_string()]);
        }
        document.push(table);
        let failed = tallies.iter().filter(|tally| tally.errors > 0).count();
        files += &format!(", {failed} with errors");
    }
    let counts = [plural(errors, "error"), plural(warnings, "warning")].join(", ");
    document.paragraph(format!("Checked {files}: {counts}."));
    let object =
        |it: &Tally| json!({ "file": it.file, "errors": it.errors, "warnings": it.warnings });
    document.field("files", tallies.iter().map(object).collect::<Value>());
    document.field("errors", errors);
    document.field("warnings", warnings);
    document
}
