//! What stands on either side of a dot, in an item or in a sentence.

use parselab_grammar::{Grammar, ProductionId, Symbol, TerminalId};

use crate::Item;

/// The lookahead after `point` terminals of `sentence`.
pub(super) fn terminal_at(sentence: &[TerminalId], point: usize) -> TerminalId {
    sentence.get(point).copied().unwrap_or(TerminalId::END)
}

/// `production` with `dot` symbols before the dot.
pub(super) fn item_at(production: ProductionId, dot: usize) -> Item {
    (0..dot).fold(Item::first(production), |item, _| item.advanced())
}

/// `production` with the dot at its end.
pub(super) fn complete(grammar: &Grammar, production: ProductionId) -> Item {
    item_at(production, grammar[production].right().len())
}

/// The symbols before and after the dot of `item`. Those of the added `S' → S` count as none.
pub(super) fn halves(grammar: &Grammar, item: Item) -> (&[Symbol], &[Symbol]) {
    item.production().map_or((&[], &[]), |id| grammar[id].right().split_at(item.dot()))
}

/// Whether `symbols` derive a string that begins with `terminal`.
pub(super) fn can_begin(grammar: &Grammar, symbols: &[Symbol], terminal: TerminalId) -> bool {
    grammar.sets().leading(symbols).iter().any(|&symbol| match symbol.nonterminal() {
        Some(rule) => grammar.sets().first(rule).contains(terminal),
        None => symbol == terminal.into(),
    })
}
