//! `parselab compare`.

use parselab::grammar::{BuildError, ParseError, TableSize, Trace};
use parselab::{Error, Grammar, Language, Method, OnConflict, Source, TokenStream, Tree};
use parselab_render::views::plural;
use parselab_render::{Block, Document, Table};
use serde_json::{Value, json};

use crate::console::{Console, Outcome};
use crate::input::InputArgs;

/// Run every parser on one text, side by side
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  parselab compare example:sample\n  parselab compare --grammar example:lalr --text '* p = q'"
)]
pub(crate) struct Args {
    #[command(flatten)]
    input: InputArgs,
}

/// What one method made of the grammar and the text.
#[derive(Default)]
struct Row {
    /// Why it does not apply, or why it gave up.
    reason: Option<String>,
    applies: bool,
    size: Option<TableSize>,
    steps: Option<usize>,
    accepts: Option<bool>,
    same_tree: Option<bool>,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Outcome {
    let language = args.input.language(console)?;
    let source = args.input.source(console)?;
    let rows = compare(&language, &source)?;
    let verdict = |accepts: bool| rows.iter().find(|(_, row)| row.accepts == Some(accepts));
    match verdict(false) {
        Some(&(method, _)) => {
            let parsed = language.parse(language.parser(method)?.as_ref(), &source)?;
            console.report(Some(&source), parsed.diagnostics());
        }
        None if verdict(true).is_none() => console.set_status(2),
        None => {}
    }
    console.show(&side_by_side(&rows))
}

/// What every parser makes of `source`.
pub(crate) fn view(language: &Language, source: &Source) -> Result<Document, Error> {
    Ok(side_by_side(&compare(language, source)?))
}

fn compare(language: &Language, source: &Source) -> Result<Vec<(Method, Row)>, Error> {
    let (grammar, lexer) = (language.grammar(), language.lexer()?);
    let mut rows: Vec<(Method, Row)> = Vec::new();
    let mut first_tree: Option<Tree<'_>> = None;

    for &method in Method::ALL {
        let parser = match method.build(grammar, OnConflict::Refuse) {
            Ok(parser) => parser,
            Err(error) => {
                rows.push((
                    method,
                    Row { reason: Some(why_not(grammar, &error)), ..Row::default() },
                ));
                continue;
            }
        };
        let mut trace = Trace::new(0);
        let result =
            TokenStream::scan(lexer, source.text(), |tokens| parser.trace(tokens, &mut trace));
        let mut row = Row {
            applies: true,
            size: parser.table_size(),
            steps: Some(trace.count()),
            ..Row::default()
        };
        match result {
            Ok(tree) => {
                (row.accepts, row.same_tree) =
                    (Some(true), Some(first_tree.as_ref().is_none_or(|first| *first == tree)));
                first_tree.get_or_insert(tree);
            }
            Err(ParseError::Rejected(_)) => row.accepts = Some(false),
            Err(error) => row.reason = Some(error.to_string()),
        }
        rows.push((method, row));
    }
    Ok(rows)
}

/// A refusal in one line.
pub(crate) fn why_not(grammar: &Grammar, error: &BuildError) -> String {
    let BuildError::Conflicts(conflicts) = error else { return error.to_string() };
    let first = conflicts.first().map_or(String::new(), |first| {
        let clashing: Vec<String> = first
            .productions
            .iter()
            .take(2)
            .map(|&id| format!("`{}`", grammar.production_text(id)))
            .collect();
        format!(
            ", such as {} before `{}` in {}",
            first.kind.name(),
            grammar.name(first.lookahead),
            clashing.join(" and ")
        )
    });
    format!("{}{first}", plural(conflicts.len(), "conflict"))
}

fn side_by_side(rows: &[(Method, Row)]) -> Document {
    let mut table = Table::new(["parser", "applies", "table", "entries", "steps", "result"])
        .align_right(2)
        .align_right(3)
        .align_right(4);
    let (mut reasons, mut fields) = (Vec::new(), Vec::<Value>::new());
    for (method, row) in rows {
        let result = match (row.accepts, row.same_tree) {
            (Some(true), Some(true)) => "same tree",
            (Some(true), _) => "a different tree",
            (Some(false), _) => "rejects",
            (None, _) if row.applies => "gave up",
            (None, _) => "",
        };
        table.row([
            method.name().to_owned(),
            if row.applies { "yes" } else { "no" }.to_owned(),
            row.size.map_or(String::new(), |size| format!("{} × {}", size.rows, size.columns)),
            row.size.map_or(String::new(), |size| size.entries.to_string()),
            row.steps.map_or(String::new(), |steps| steps.to_string()),
            result.to_owned(),
        ]);
        reasons.extend(row.reason.as_ref().map(|reason| format!("{method}: {reason}")));
        fields.push(json!({
            "parser": method.name(),
            "applies": row.applies,
            "reason": row.reason,
            "table": row.size.map(|size| json!({ "rows": size.rows, "columns": size.columns, "entries": size.entries })),
            "steps": row.steps,
            "accepts": row.accepts,
            "same_tree": row.same_tree,
        }));
    }
    let mut document = Document::new();
    document.push(table);
    if !reasons.is_empty() {
        document.push(Block::List(reasons));
    }
    document.field("parsers", fields);
    document
}
