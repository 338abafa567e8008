//! Whether hidden rules can give a node the same row of children in two ways.
//!
//! Most cannot, and then a derivation is a tree and `visible` has nothing to do. This is that
//! file's subset construction on the grammar alone: if two ways of reading one row ever have the
//! same symbols left to read, they overlap. The cost is the size of the subsets, up to a bound.

use std::collections::BTreeMap;

use parselab_grammar::{Grammar, NonterminalId, Symbol};
use rustc_hash::FxHashSet;

/// After this many steps an overlap is assumed, which is safe.
const STEPS: usize = 100_000;

pub(super) fn may_overlap(grammar: &Grammar) -> bool {
    let hidden = |symbol: &Symbol| symbol.nonterminal().filter(|&rule| grammar[rule].is_hidden());
    let rights =
        |rule: NonterminalId| grammar[rule].productions().iter().map(|&id| grammar[id].right());
    let has_hidden_child =
        |&rule: &NonterminalId| rights(rule).flatten().any(|symbol| hidden(symbol).is_some());
    let rules =
        grammar.nonterminals().filter(|&rule| !grammar[rule].is_hidden()).filter(has_hidden_child);
    let mut pending: Vec<Vec<Vec<Symbol>>> =
        rules.map(|rule| rights(rule).map(<[Symbol]>::to_vec).collect()).collect();
    let (mut known, mut steps) = (FxHashSet::default(), 0);
    while let Some(mut rows) = pending.pop() {
        let (mut seen, mut by_last) = (FxHashSet::default(), BTreeMap::<Symbol, Vec<_>>::new());
        while let Some(mut row) = rows.pop() {
            steps += 1 + row.len();
            if steps > STEPS || !seen.insert(row.clone()) {
                return true;
            }
            let Some(last) = row.pop() else { continue };
            match hidden(&last) {
                Some(rule) => rows.extend(rights(rule).map(|right| [&row[..], right].concat())),
                None => by_last.entry(last).or_default().push(row),
            }
        }
        for mut rests in by_last.into_values() {
            rests.sort();
            pending.extend(known.insert(rests.clone()).then_some(rests));
        }
    }
    false
}
