//! Whether a ban only chooses among trees, or loses sentences too.
//!
//! A ban keeps the language if each tree that it forbids can be regrouped, as `(a + b) * c` can
//! into `a + (b * c)`. That fails where a token has two uses. With `E → E + E | E ! E !` and a
//! tight `!`, the sum in `x ! x + x !` is banned before `!`, and the sentence has no other tree.

use rustc_hash::FxHashSet;

use super::clashes::{Homes, Place, homes};
use crate::{Grammar, ProductionId, Symbol};

/// How many unit productions may lie between an operator and its operand's rule.
const MOST_HOMES: usize = 16;

pub(super) struct Regrouping<'g> {
    grammar: &'g Grammar,
    /// The places where a longer form goes on from a shorter: `if S • else S`.
    extensions: FxHashSet<Place>,
    /// Each shorter form, with what a longer one adds: `if S` with `else S`.
    tails: FxHashSet<(ProductionId, &'g [Symbol])>,
    homes: Homes,
}

impl<'g> Regrouping<'g> {
    /// `longer_forms` pairs a production with each place where another goes on from it.
    pub(super) fn new(grammar: &'g Grammar, longer_forms: &[(ProductionId, Place)]) -> Self {
        let tail =
            |&(short, (long, dot)): &(ProductionId, Place)| (short, &grammar[long].right()[dot..]);
        Self {
            grammar,
            extensions: longer_forms.iter().map(|&(_, place)| place).collect(),
            tails: longer_forms.iter().map(tail).collect(),
            homes: homes(grammar),
        }
    }

    /// Whether a tree can be regrouped that has `inner` at the right edge of the operand `at`.
    pub(super) fn on_right_edge(&self, inner: ProductionId, (outer, at): Place) -> bool {
        let tail = &self.grammar[outer].right()[at + 1..];
        // `if (if S) else S` is also `if (if S else S)`.
        let hands_over_tail =
            self.extensions.contains(&(outer, at + 1)) && self.tails.contains(&(inner, tail));
        hands_over_tail || (at == 0 && self.rotates(inner, outer, outer))
    }

    /// Whether a tree can be regrouped that has `inner` at the left edge of the operand `at`.
    pub(super) fn on_left_edge(&self, inner: ProductionId, (outer, at): Place) -> bool {
        at + 1 == self.grammar[outer].right().len() && self.rotates(outer, inner, outer)
    }

    /// Whether `before` ends with the operand that `after` begins with, and `outer` stands only
    /// where that operand does, so that the two can change places.
    fn rotates(&self, before: ProductionId, after: ProductionId, outer: ProductionId) -> bool {
        let grammar = self.grammar;
        let shared = grammar[before].right().last().and_then(|symbol| symbol.nonterminal());
        let homes = std::iter::successors(Some(grammar[outer].left()), |rule| self.homes[rule]);
        shared.is_some_and(|operand| {
            grammar[after].right()[0] == operand.into()
                && homes.take(MOST_HOMES).any(|home| home == operand)
        })
    }
}
