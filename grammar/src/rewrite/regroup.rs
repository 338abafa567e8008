//! Whether a ban only chooses among trees, or loses sentences too.
//!
//! A ban keeps the language if each tree that it forbids can be regrouped, as `(a + b) * c` can
//! into `a + (b * c)`. That fails where a token has two uses. With `E → E + E | E ! E !` and a
//! tight `!`, the sum in `x ! x + x !` is banned before `!`, and the sentence has no other tree.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clashes::Place;
use crate::{Grammar, NonterminalId, ProductionId, Symbol};

pub(super) struct Regrouping<'g> {
    grammar: &'g Grammar,
    /// The places where a longer form goes on from a shorter: `if S • else S`.
    extensions: FxHashSet<Place>,
    /// Each shorter form, with what a longer one adds: `if S` with `else S`.
    tails: FxHashSet<(ProductionId, &'g [Symbol])>,
    /// For each operand met so far, the rules that it derives by unit productions alone.
    kinds: FxHashMap<NonterminalId, FxHashSet<NonterminalId>>,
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
            kinds: FxHashMap::default(),
        }
    }

    /// Whether a tree can be regrouped that has `inner` at the right edge of the operand `at`.
    pub(super) fn on_right_edge(&mut self, inner: ProductionId, (outer, at): Place) -> bool {
        let tail = &self.grammar[outer].right()[at + 1..];
        // `if (if S) else S` is also `if (if S else S)`.
        let hands_over_tail =
            self.extensions.contains(&(outer, at + 1)) && self.tails.contains(&(inner, tail));
        hands_over_tail || (at == 0 && self.rotates(inner, outer, outer))
    }

    /// Whether a tree can be regrouped that has `inner` at the left edge of the operand `at`.
    pub(super) fn on_left_edge(&mut self, inner: ProductionId, (outer, at): Place) -> bool {
        at + 1 == self.grammar[outer].right().len() && self.rotates(outer, inner, outer)
    }

    /// Whether `before` ends with the operand that `after` begins with, and `moved` can be it.
    fn rotates(&mut self, before: ProductionId, after: ProductionId, moved: ProductionId) -> bool {
        let grammar = self.grammar;
        let shared = grammar[before].right().last().and_then(|symbol| symbol.nonterminal());
        shared.is_some_and(|operand| {
            let kinds = self.kinds.entry(operand).or_insert_with(|| by_units(grammar, operand));
            grammar[after].right()[0] == operand.into() && kinds.contains(&grammar[moved].left())
        })
    }
}

fn by_units(grammar: &Grammar, from: NonterminalId) -> FxHashSet<NonterminalId> {
    let (mut reached, mut pending) = (FxHashSet::from_iter([from]), vec![from]);
    while let Some(rule) = pending.pop() {
        for &production in grammar[rule].productions() {
            if let [Symbol::Nonterminal(inner)] = *grammar[production].right()
                && reached.insert(inner)
            {
                pending.push(inner);
            }
        }
    }
    reached
}
