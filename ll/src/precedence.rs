//! Where a precedence declaration applies.

use parselab_grammar::{Grammar, ProductionId, Resolution, TerminalId};

/// Whether the declarations forbid taking `next` wherever `production` is complete.
///
/// A declaration only settles a conflict, so `next` must be able to follow the production. These
/// parsers ask whether it can follow anywhere: whether it is in FOLLOW. Yacc asks that of the
/// places that share an LR(0) state, and canonical LR(1) of this place alone.
pub(crate) fn insists(grammar: &Grammar, production: ProductionId, next: TerminalId) -> bool {
    grammar.sets().follow(grammar[production].left()).contains(next)
        && grammar.resolve(production, next).is_some_and(|says| says != Resolution::Shift)
}
