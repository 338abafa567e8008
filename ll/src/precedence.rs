//! Where a precedence declaration applies.

use parselab_grammar::{Grammar, ProductionId, Resolution, TerminalId};

/// Whether the declarations forbid taking `next` wherever `production` is complete.
///
/// A declaration only settles a conflict, so `next` must be able to follow the production. Yacc
/// and SLR ask whether it can follow anywhere, not just here, and so do these parsers. (Canonical
/// LR(1) takes `next` in the places where it cannot follow.)
pub(crate) fn insists(grammar: &Grammar, production: ProductionId, next: TerminalId) -> bool {
    grammar.sets().follow(grammar[production].left()).contains(next)
        && grammar.resolve(production, next).is_some_and(|says| says != Resolution::Shift)
}
