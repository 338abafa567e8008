//! The rewrites that the parser makes for itself. Each keeps the markers in order, and turns each
//! derivation into exactly one derivation, so neither a tree nor an ambiguity is lost.

mod adjacent;
mod empty;
mod fold;
mod units;

pub(crate) use adjacent::{Absorb, separate_operands};
pub(crate) use empty::{empty_ambiguities, remove_empty};
pub(crate) use fold::fold_clashing_handles;
use parselab_lexer::{Limit, LimitError};
pub(crate) use units::expose_declared_units;

use crate::rules::{Part, Rule, Rules, SYMBOLS};

pub(crate) const COPIES: Limit = Limit::new(
    "symbols and tree nodes copied in a rewrite for operator precedence",
    5_000_000,
    "use `--parser lalr`, which needs no rewrite",
);

/// New rules, counted against the limits as they come.
#[derive(Default)]
struct Growth {
    rules: Vec<Rule>,
    symbols: usize,
    copies: usize,
}

impl Growth {
    fn push(&mut self, rule: Rule) -> Result<(), LimitError> {
        self.spend(&rule.parts)?;
        self.symbols += rule.symbols().count();
        self.rules.push(rule);
        SYMBOLS.check(self.symbols)
    }

    /// Counts a right side that was written out on the way.
    fn spend(&mut self, parts: &[Part]) -> Result<(), LimitError> {
        self.copies += parts.len();
        COPIES.check(self.copies)
    }

    /// Makes them the rules of `rules`, less those that nothing uses any more.
    fn finish(self, rules: &mut Rules) {
        rules.rules = self.rules;
        let uses = rules.graph(|rule| rule.symbols().filter_map(Part::operand));
        let used = uses.reach([rules.grammar.start()]);
        rules.rules.retain(|rule| used[rule.left.index()]);
    }
}
