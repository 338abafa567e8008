//! Nullable, FIRST, FOLLOW, LEADING and TRAILING; why a member is there; marked answers.

use parselab_grammar::explain::{Explanation, Marks};
use parselab_grammar::{Grammar, NonterminalId, TerminalSet};
use parselab_lexer::{Limit, LimitError};
use parselab_opprec::EdgeTerminals;
use serde_json::{Map, Value, json};

use super::plural;
use crate::{Block, Document, Table};

const SHOWN: Limit = Limit::new("set members shown", 5_000_000, "split the grammar");
/// A set wider than this many characters goes on to a further line of its cell.
const CELL_WIDTH: usize = 40;
/// The most sets that a sentence names.
const NAMES_SHOWN: usize = 12;

/// The sets of each written rule. LEADING and TRAILING are shown for an operator grammar.
pub fn sets(grammar: &Grammar) -> Result<Document, LimitError> {
    let (sets, edges) = (grammar.sets(), EdgeTerminals::new(grammar));
    let rules: Vec<NonterminalId> =
        grammar.nonterminals().filter(|&rule| !grammar[rule].is_hidden()).collect();
    let mut main = Table::new(["nonterminal", "nullable", "FIRST", "FOLLOW"]);
    let mut operator = Table::new(["nonterminal", "LEADING", "TRAILING"]);
    let [mut first, mut follow, mut leading, mut trailing]: [Map<String, Value>; 4] =
        Default::default();
    let (mut nullable, mut shown) = (Vec::new(), 0);
    for rule in rules {
        let (name, is_nullable) = (grammar.name(rule), sets.is_nullable(rule));
        let mut cell = |field: &mut Map<String, Value>, set: &TerminalSet, has_empty: bool| {
            let names: Vec<&str> = set.iter().map(|terminal| grammar.name(terminal)).collect();
            shown += names.len();
            field.insert(name.to_owned(), json!(names));
            braced(names.into_iter().chain(has_empty.then_some("ε")))
        };
        let answer = if is_nullable { "yes" } else { "no" };
        let cells = [
            cell(&mut first, sets.first(rule), is_nullable),
            cell(&mut follow, sets.follow(rule), false),
        ];
        main.row([name, answer, &cells[0], &cells[1]]);
        if let Some(edges) = &edges {
            let cells = [
                cell(&mut leading, edges.leading(rule), false),
                cell(&mut trailing, edges.trailing(rule), false),
            ];
            operator.row([name, &cells[0], &cells[1]]);
        }
        nullable.extend(is_nullable.then_some(name));
        SHOWN.check(shown)?;
    }

    let mut document = Document::new();
    document.push(main);
    document.field("nullable", nullable);
    document.field("first", first);
    document.field("follow", follow);
    if edges.is_some() {
        document.push(operator);
        document.field("leading", leading);
        document.field("trailing", trailing);
    }
    Ok(document)
}

/// `{ (, id }`, with quotes on a member that would read as the set's own punctuation.
fn braced<'n>(names: impl Iterator<Item = &'n str>) -> String {
    let (mut text, mut width) = ("{".to_owned(), 0);
    for (index, name) in names.enumerate() {
        text += if index > 0 { "," } else { "" };
        width += name.chars().count() + 2;
        if index > 0 && width > CELL_WIDTH {
            text += "\n ";
            width = name.chars().count() + 2;
        }
        let quote = if name.contains([',', '{', '}', ' ']) && !name.starts_with(['\'', '<']) {
            "'"
        } else {
            ""
        };
        text.extend([" ", quote, name, quote]);
    }
    text + " }"
}

/// The chain of rules that puts a member in a set, or why none does.
pub fn why(explanation: &Explanation) -> Document {
    let mut document = Document::new();
    document.paragraph(format!("{}:", explanation.verdict()));
    document.push(Block::List(explanation.steps().to_vec()));
    document
        .field("why", json!({ "member": explanation.is_member(), "steps": explanation.steps() }));
    document
}

/// How many of a student's sets are right. The mistakes themselves are diagnostics.
pub fn marks(marks: &Marks) -> Document {
    let (right, wrong) = (marks.right().len(), marks.wrong().len());
    let mut document = Document::new();
    let mut lines = vec![format!("{right} of {} right.", plural(right + wrong, "answer"))];
    for (title, names) in [("Wrong", marks.wrong()), ("Not answered", marks.unanswered())] {
        match names.split_at(names.len().min(NAMES_SHOWN)) {
            ([], _) => {}
            (shown, []) => lines.push(format!("{title}: {}.", shown.join(", "))),
            (shown, more) => {
                lines.push(format!("{title}: {} and {} more.", shown.join(", "), more.len()))
            }
        }
    }
    document.paragraph(lines.join("\n"));
    document.field(
        "check",
        json!({ "right": marks.right(), "wrong": marks.wrong(), "unanswered": marks.unanswered() }),
    );
    document
}
