//! Items, and the closure of a set of them.
//!
//! An item is a production with a dot that says how much of it has been seen. If the dot stands
//! before a nonterminal, any production of that nonterminal may be about to begin: adding those,
//! until nothing is new, is the closure. It costs one step per item added.

use parselab_grammar::{Grammar, NonterminalId, ProductionId, Symbol};

/// A production with a dot in it, such as `E → E · + T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// 0 for the added production `S' → S`; otherwise one more than the production's index.
    production: u32,
    dot: u32,
}

impl Item {
    /// `S' → · S`, with which every parse begins.
    pub(crate) const START: Item = Item { production: 0, dot: 0 };

    /// `production` with the dot at its beginning.
    pub(crate) fn first(production: ProductionId) -> Self {
        Self { production: production.index() as u32 + 1, dot: 0 }
    }

    /// The production, or `None` for the added `S' → S`.
    pub fn production(self) -> Option<ProductionId> {
        (self.production as usize).checked_sub(1).map(ProductionId::new)
    }

    /// The number of symbols before the dot.
    pub fn dot(self) -> usize {
        self.dot as usize
    }

    /// The symbol after the dot, unless the item is complete.
    #[inline]
    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        match self.production() {
            Some(production) => grammar[production].right().get(self.dot()).copied(),
            None => (self.dot == 0).then(|| grammar.start().into()),
        }
    }

    /// The symbols beyond the one after the dot.
    pub(crate) fn beyond(self, grammar: &Grammar) -> &[Symbol] {
        self.production()
            .and_then(|id| grammar[id].right().get(self.dot() + 1..))
            .unwrap_or_default()
    }

    /// The item with its dot one symbol further on.
    pub(crate) fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

/// `kernel` followed by the items that it implies, in the order in which a textbook lists them.
pub(crate) fn closure(grammar: &Grammar, kernel: &[Item]) -> Vec<Item> {
    let mut items = kernel.to_vec();
    let mut expanded = rustc_hash::FxHashSet::<NonterminalId>::default();
    let mut next = 0;
    while let Some(item) = items.get(next) {
        if let Some(Symbol::Nonterminal(rule)) = item.next(grammar)
            && expanded.insert(rule)
        {
            items.extend(grammar[rule].productions().iter().copied().map(Item::first));
        }
        next += 1;
    }
    items
}
