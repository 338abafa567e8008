//! A short way to finish a sentence from any LR stack.
//!
//! Take an item whose dot has just passed the top symbol, write the shortest string for the rest
//! of its production, and reduce; repeat until the start symbol is reduced. To be sure of ending,
//! only items that the closure lists before the top symbol's own productions are taken: each step
//! then either shortens the stack or moves to a nonterminal that is listed earlier.

use parselab_grammar::{Shortest, Symbol, TerminalId};
use rustc_hash::FxHashMap;

use super::stacks::{Config, Stacks};
use crate::{Automaton, Item, StateId};

/// The first `most` terminals of a string that completes `config`.
pub(super) fn completion(
    stacks: &Stacks<'_>,
    shortest: &Shortest,
    config: Config,
    most: usize,
) -> Vec<TerminalId> {
    let automaton = stacks.table.automaton();
    let grammar = automaton.grammar();
    let mut states = stacks.states(config);
    let top = states.next().and_then(|top| automaton.symbol_before(top));
    let (Some(mut symbol), Some(mut below)) = (top, states.next()) else {
        return shortest.terminals(&[grammar.start().into()]).take(most).collect();
    };
    let mut terminals = Vec::new();
    let mut chosen = FxHashMap::<(StateId, Symbol), Option<Item>>::default();
    while terminals.len() < most {
        let item = *chosen
            .entry((below, symbol))
            .or_insert_with(|| way_out(automaton, shortest, below, symbol));
        let Some((item, production)) = item.and_then(|item| Some((item, item.production()?)))
        else {
            break;
        };
        terminals.extend(shortest.terminals(item.beyond(grammar)).take(most - terminals.len()));
        below = states.by_ref().take(item.dot()).last().unwrap_or(below);
        symbol = grammar[production].left().into();
    }
    terminals
}

/// The item of `state` with the shortest rest after `symbol`, among those that make progress.
fn way_out(
    automaton: &Automaton,
    shortest: &Shortest,
    state: StateId,
    symbol: Symbol,
) -> Option<Item> {
    let grammar = automaton.grammar();
    let is_own = |item: &Item| {
        item.dot() == 0 && item.production().is_some_and(|id| symbol == grammar[id].left().into())
    };
    let earlier = automaton.items(state).into_iter().take_while(|item| !is_own(item));
    earlier
        .filter(|item| item.next(grammar) == Some(symbol))
        .min_by_key(|item| shortest.length(item.beyond(grammar)))
}
