//! A parser's moves as a table.

use parselab_grammar::Trace;

use crate::{Document, Table, json};

/// The moves that `trace` kept, numbered from 1.
pub fn trace(trace: &Trace) -> Document {
    let mut table = Table::new(["step"].iter().chain(trace.columns()).copied()).align_right(0);
    if let Some(input) = trace.columns().iter().position(|&heading| heading == "input") {
        table = table.align_right(input + 1);
    }
    for (index, step) in trace.steps().iter().enumerate() {
        table.row([(index + 1).to_string()].iter().chain(&step.cells));
    }
    let mut document = Document::new();
    document.field("trace", json::rows(&table));
    document.push(table);
    document
}
