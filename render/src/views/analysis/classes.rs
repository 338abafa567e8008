//! The classes that a grammar is in as written, and the parsers that `parse` can use for it.

use parselab_grammar::{BuildError, Grammar, OnConflict};
use parselab_ll::{Backtracker, LlParser, LlTable};
use parselab_lr::LrMethod;
use parselab_lr::analysis::{Analysis, Class};
use parselab_opprec::{OpPrecParser, Relations};
use serde_json::{Map, Value};

use crate::views::plural;
use crate::{Document, Table};

pub(super) fn classes(
    grammar: &Grammar,
    analysis: &Analysis,
    ll1: &LlTable,
    relations: &Result<Relations, BuildError>,
) -> Document {
    let mut table = Table::new(["class", "as written", "why not", "parse can use it"]);
    let (mut members, mut undecided, mut parsers) = (Map::new(), Vec::new(), Vec::new());
    for &class in Class::ALL {
        let by_count = |count: usize| (Some(count == 0), plural(count, "conflict"));
        let (is_member, reason) = match (class, relations) {
            (Class::Lr(method), _) => (analysis.is_member(method), lr_reason(analysis, method)),
            (Class::Ll1, _) => by_count(ll1.conflicts().len()),
            (_, Ok(relations)) => by_count(relations.conflicts().len()),
            (_, Err(BuildError::Limit(_))) => (None, String::new()),
            (_, Err(_)) => (Some(false), "not an operator grammar".to_owned()),
        };
        let (verdict, reason) = match is_member {
            Some(true) => ("yes", ""),
            Some(false) => ("no", reason.as_str()),
            None => ("undecided", "its table passes a limit"),
        };
        let works = works(grammar, analysis, class);
        let usable = match (works, is_member, class) {
            (Some(true), Some(false), Class::Lr(_)) => "yes, thanks to %expect",
            (Some(true), Some(false), _) => "yes, by rewriting the grammar",
            (Some(true), ..) => "yes",
            (Some(false), ..) => "no",
            (None, ..) => "if its table is not too large",
        };
        table.row([class.title(), verdict, reason, usable]);
        members.insert(class.name().to_owned(), (is_member == Some(true)).into());
        undecided.extend(is_member.is_none().then_some(class.name()));
        parsers.extend((works == Some(true)).then_some(class.name()));
    }
    parsers.extend(general_parsers(grammar, analysis));

    let mut document = Document::new();
    document.heading("Classes");
    document.push(table);
    if let Err(BuildError::Unsuitable(fault)) = relations {
        document.paragraph(format!("As written it is {}.", fault.message()));
    }
    let mut summary = match &parsers[..] {
        [] => "No parser can take this grammar.".to_owned(),
        names => format!("`parse --parser` can take: `{}`.", names.join("`, `")),
    };
    let is_ambiguous = analysis.causes().iter().any(|cause| cause.clashes[0].ambiguity.is_some());
    summary += match analysis.is_member(LrMethod::Lr1) {
        _ if is_ambiguous => " The grammar is ambiguous: a sentence with two trees is shown below.",
        Some(true) if !grammar.levels().is_empty() => {
            " With its precedence, no sentence has two trees."
        }
        Some(true) => " No sentence has two trees.",
        _ => " Whether some sentence has two trees is undecided: the bounded search found none.",
    };
    document.paragraph(summary);
    document.field("classes", Value::Object(members));
    document.field("undecided", undecided);
    document.field("parsers", parsers);
    document
}

fn lr_reason(analysis: &Analysis, method: LrMethod) -> String {
    match analysis.conflict_counts(method) {
        None => "as the LR classes nest".to_owned(),
        Some((shift_reduce, 0)) => plural(shift_reduce, "shift/reduce conflict"),
        Some((0, reduce_reduce)) => plural(reduce_reduce, "reduce/reduce conflict"),
        Some((shift_reduce, reduce_reduce)) => {
            format!("{shift_reduce} shift/reduce, {reduce_reduce} reduce/reduce")
        }
    }
}

/// Whether the parser of `class` takes `grammar`; `None` if that depends on a table not built.
pub(super) fn works(grammar: &Grammar, analysis: &Analysis, class: Class) -> Option<bool> {
    match class {
        Class::Ll1 => Some(LlParser::new(grammar, OnConflict::Refuse).is_ok()),
        Class::Lr(method) => match analysis.conflict_counts(method) {
            Some(counts) => Some(counts == (0, 0) || grammar.expected_conflicts() == Some(counts)),
            None => (analysis.is_member(method) != Some(true)).then_some(false),
        },
        _ => Some(OpPrecParser::new(grammar, OnConflict::Refuse).is_ok()),
    }
}

/// The parsers without a class of their own that take `grammar`.
pub(super) fn general_parsers(grammar: &Grammar, analysis: &Analysis) -> Vec<&'static str> {
    let glr = analysis.conflict_counts(LrMethod::Lalr).map(|_| "glr");
    glr.into_iter().chain(Backtracker::new(grammar).ok().map(|_| "backtrack")).collect()
}
