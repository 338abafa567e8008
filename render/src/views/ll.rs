//! The LL(1) table.

use parselab_grammar::{Conflict, ConflictKind, Grammar, Parser, ProductionId};
use parselab_lexer::{Limit, LimitError};
use parselab_ll::{LlParser, LlTable};
use serde_json::Map;
use unicode_width::UnicodeWidthStr;

use super::plural;
use crate::{Cell, Document, Table};

/// Cells hold whole productions, as in the textbook, while a row fits in this many characters.
/// After that they hold numbers.
const WIDEST_TEXTBOOK: usize = 130;
/// A table with more columns than this is listed cell by cell.
const WIDEST_GRID: usize = 150;
const SHOWN: Limit = Limit::new(
    "LL(1) table cells looked at, for all productions",
    50_000_000,
    "use `table --summary`, or `analyze` for the conflicts alone",
);
const ENTRIES: Limit = Limit::new(
    "LL(1) table entries shown",
    1_000_000,
    "use `table --summary`, or `analyze` for the conflicts alone",
);

/// The size of the table, and its numbers of conflicts.
pub fn summary(table: &LlTable) -> Document {
    summary_with(table, table.conflicts())
}

/// The table of a grammar as written, with every conflict in its cell. With `synch`, the cells at
/// which panic mode gives up a rule say so.
pub fn table(table: &LlTable, synch: bool) -> Result<Document, LimitError> {
    let grammar = table.grammar();
    let texts: Vec<String> = grammar.productions().map(|id| grammar.production_text(id)).collect();
    let mut document = cells(table, &texts, synch)?;
    document.append(summary(table));
    Ok(document)
}

/// [`summary`] for the table that `parser` runs. Its conflicts are those that were forced.
pub fn rewritten_summary(parser: &LlParser) -> Document {
    summary_with(parser.table(), parser.forced_conflicts())
}

/// The grammar that `parser` runs, and its table.
pub fn rewritten(parser: &LlParser, synch: bool) -> Result<Document, LimitError> {
    let grammar = parser.table().grammar();
    let text = |id: ProductionId| {
        format!("{} → {}", grammar.name(grammar[id].left()), parser.right_side_text(id))
    };
    let texts: Vec<String> = grammar.productions().map(text).collect();
    let mut document = rewritten_grammar(parser);
    document.append(cells(parser.table(), &texts, synch)?);
    document.append(rewritten_summary(parser));
    Ok(document)
}

/// The grammar that `parser` runs, with a key to its markers: what a reader needs before a trace.
pub fn rewritten_grammar(parser: &LlParser) -> Document {
    let (original, grammar) = (parser.grammar(), parser.table().grammar());
    let mut document = Document::new();
    if !parser.is_rewritten() {
        document.paragraph("The grammar is run as written.");
        return document;
    }
    let (mut rules, mut lines) = (Table::new(["", "", ""]), Vec::new());
    for rule in grammar.nonterminals() {
        let rights = grammar[rule].productions().iter().map(|&id| parser.right_side_text(id));
        let rights = rights.collect::<Vec<_>>().join(" | ");
        lines.push(format!("{} → {rights}", grammar.name(rule)));
        rules.row([grammar.name(rule), "→", &rights]);
    }
    let mut markers = Table::new(["marker", "builds"]).align_right(0);
    for id in original.productions() {
        markers.row([format!("#{}", original[id].number()), original.production_text(id)]);
    }
    document.paragraph(
        "The grammar is rewritten for LL(1). A marker such as `#1` matches no input: \
         it builds a node of the original grammar.",
    );
    document.push(rules);
    document.push(markers);
    document.field("rewritten", lines);
    document
}

fn summary_with(table: &LlTable, conflicts: &[Conflict]) -> Document {
    let size = table.size();
    let first_first = conflicts.iter().filter(|each| each.kind == ConflictKind::FirstFirst).count();
    let first_follow = conflicts.len() - first_first;
    let mut document = Document::new();
    document.paragraph(format!(
        "LL(1): {}, {} filled, {first_first} FIRST/FIRST and {first_follow} FIRST/FOLLOW conflicts.",
        plural(size.rows, "row"),
        plural(size.entries, "cell"),
    ));
    document.field("rows", size.rows);
    document.field("entries", size.entries);
    document.field("first_first", first_first);
    document.field("first_follow", first_follow);
    document
}

/// The grid. `texts` has each production as it is to be shown.
fn cells(table: &LlTable, texts: &[String], synch: bool) -> Result<Document, LimitError> {
    let grammar = table.grammar();
    SHOWN.check(texts.len() * grammar.terminal_count())?;
    let is_grid = grammar.terminal_count() <= WIDEST_GRID;
    let is_textbook = is_grid && textbook_width(table, texts) <= WIDEST_TEXTBOOK;
    let label = |id: &ProductionId| match is_textbook {
        true => texts[id.index()].clone(),
        false => grammar[*id].number().to_string(),
    };
    let mut grid = match is_grid {
        true => Table::new([""].into_iter().chain(grammar.lookaheads().map(|id| grammar.name(id)))),
        false => Table::new(["rule", "terminal", "entry"]),
    };
    let (mut rows, mut settled, mut entries) = (Map::new(), 0, 0);
    for rule in grammar.nonterminals() {
        let (mut row, mut fields) = (vec![Cell::from(grammar.name(rule))], Map::new());
        for next in grammar.lookaheads() {
            let productions: Vec<ProductionId> = table.cell(rule, next).collect();
            let labels = productions.iter().map(label).collect::<Vec<_>>();
            let mut field: Vec<&str> = productions.iter().map(|id| &*texts[id.index()]).collect();
            let cell = match labels.len() {
                0 if synch && table.is_synch(rule, next) => {
                    field.push("synch");
                    Cell::from("synch")
                }
                0 | 1 => Cell::from(labels.concat()),
                _ => Cell::conflict(labels.join(if is_textbook { "\n" } else { "/" })),
            };
            settled += usize::from(table.is_settled(rule, next));
            entries += field.len();
            ENTRIES.check(entries)?;
            if !field.is_empty() {
                fields.insert(grammar.name(next).to_owned(), field.into());
            }
            if is_grid {
                row.push(cell);
            } else if !cell.text.is_empty() {
                grid.row([row[0].clone(), grammar.name(next).into(), cell]);
            }
        }
        if is_grid {
            grid.row(row);
        }
        rows.insert(grammar.name(rule).to_owned(), fields.into());
    }

    let mut document = Document::new();
    if !is_textbook {
        document.push(numbered(grammar, texts));
    }
    document.push(grid);
    if settled > 0 {
        let cells = plural(settled, "cell");
        document.paragraph(format!("In {cells}, a choice between productions is already settled."));
    }
    document.field("table", rows);
    Ok(document)
}

fn numbered(grammar: &Grammar, texts: &[String]) -> Table {
    let mut numbered = Table::new(["", ""]).align_right(0);
    for (id, text) in grammar.productions().zip(texts) {
        numbered.row([&format!("({})", grammar[id].number()), text]);
    }
    numbered
}

fn textbook_width(table: &LlTable, texts: &[String]) -> usize {
    let grammar = table.grammar();
    let column = |next| {
        let productions = grammar.nonterminals().flat_map(|rule| table.cell(rule, next));
        productions.map(|id| texts[id.index()].width()).max().unwrap_or(0) + 2
    };
    grammar.lookaheads().map(column).sum()
}
