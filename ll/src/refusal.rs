//! The shapes of grammar that a top-down parser cannot take, named for their author.

use parselab_grammar::rewrite::derivation_cycles;
use parselab_grammar::{BuildError, Grammar, ProductionId, TerminalId};
use parselab_lexer::Diagnostic;

/// Productions of a cycle that a message shows.
const MOST_SHOWN: usize = 8;

/// Refuses a grammar with the end marker in a rule, as a Bison file may have.
pub(crate) fn refuse_end_marker(grammar: &Grammar) -> Result<(), BuildError> {
    let takes_end = |&id: &ProductionId| grammar[id].right().contains(&TerminalId::END.into());
    let Some(production) = grammar.productions().find(takes_end) else { return Ok(()) };
    let error =
        Diagnostic::error("end-marker-in-rule", "a rule uses the end of the input as a token")
            .with_help("take it out: a top-down parser looks for the end after the start symbol");
    Err(showing(grammar, &[production], error))
}

/// Refuses a grammar in which a rule derives itself.
pub(crate) fn refuse_cycles(grammar: &Grammar) -> Result<(), BuildError> {
    let Some(cycle) = derivation_cycles(grammar).into_iter().next() else { return Ok(()) };
    let rule = grammar[cycle[0]].left();
    let message = match grammar[rule].is_hidden() {
        true => "a repetition can repeat nothing, so some sentence has endless trees".to_owned(),
        false => {
            format!("`{}` derives itself, so some sentence has endless trees", grammar.name(rule))
        }
    };
    let error = Diagnostic::error("cyclic-grammar", message)
        .with_help("`parselab transform --left-recursion` cuts the cycle and keeps the language");
    Err(showing(grammar, &cycle, error))
}

/// Refuses `cycle`, which leads from a rule back to itself before any terminal.
pub(crate) fn left_recursion(grammar: &Grammar, cycle: &[ProductionId]) -> BuildError {
    let rule = grammar.name(grammar[cycle[0]].left());
    let message = format!("`{rule}` is left-recursive, so a descent into it would never end");
    let error = Diagnostic::error("left-recursion", message)
        .with_help("`parselab transform --left-recursion` removes it and keeps the language");
    showing(grammar, cycle, error)
}

/// Refuses `production`, whose left recursion stands behind a nullable symbol.
pub(crate) fn hidden_left_recursion(grammar: &Grammar, production: ProductionId) -> BuildError {
    let rule = grammar.name(grammar[production].left());
    let error = Diagnostic::error(
        "left-recursion",
        format!("`{rule}` is left-recursive behind a symbol that may be empty"),
    )
    .with_note("no lookahead can tell how many empty nodes come before the first token")
    .with_help("`parselab transform --left-recursion` removes it and keeps the language");
    showing(grammar, &[production], error)
}

fn showing(grammar: &Grammar, productions: &[ProductionId], error: Diagnostic) -> BuildError {
    let label = |error: Diagnostic, &production: &ProductionId| {
        error.with_label(grammar[production].span(), grammar.production_text(production))
    };
    BuildError::Unsuitable(productions.iter().take(MOST_SHOWN).fold(error, label))
}
