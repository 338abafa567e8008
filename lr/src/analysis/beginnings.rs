//! The shortest string that symbols derive and that begins with a given terminal.
//!
//! If `A → α X β` and `α` is nullable, `A` can begin as `X` does, at the price of the shortest
//! string of `β`. Dijkstra's algorithm follows these edges up from the terminal, once for each
//! terminal that is asked about.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use parselab_grammar::{Grammar, NonterminalId, ProductionId, Shortest, Symbol, TerminalId};
use rustc_hash::FxHashMap;

/// Nobody can type yacc's `error`. It counts as this many terminals, so that examples avoid it.
const ERROR_LENGTH: u32 = 50;

/// A length, and the production and the position in it of the symbol that supplies the terminal.
type Way = (u32, ProductionId, usize);

pub(super) struct Beginnings {
    grammar: Grammar,
    pub(super) shortest: Shortest,
    /// Where each symbol can come first, with the length of what follows it there.
    corners: FxHashMap<Symbol, Vec<Way>>,
    best: Vec<Option<FxHashMap<NonterminalId, Way>>>,
}

impl Beginnings {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let shortest = Shortest::with_reserved_cost(grammar, ERROR_LENGTH);
        let mut corners = FxHashMap::<_, Vec<_>>::default();
        for production in grammar.productions() {
            let right = grammar[production].right();
            let whole = shortest.length(right);
            for (at, &symbol) in grammar.sets().leading(right).iter().enumerate() {
                let rest =
                    if whole == u32::MAX { whole } else { whole - shortest.length(&[symbol]) };
                corners.entry(symbol).or_default().push((rest, production, at));
            }
        }
        let best = vec![None; grammar.terminal_count()];
        Self { grammar: grammar.clone(), shortest, corners, best }
    }

    /// The length of the shortest string of `symbols` that begins with `first`, if there is one.
    pub(super) fn length(&mut self, symbols: &[Symbol], first: TerminalId) -> Option<u32> {
        Some(self.supplier(symbols, first)?.0)
    }

    /// That string, which must exist.
    pub(super) fn terminals(&mut self, symbols: &[Symbol], first: TerminalId) -> Vec<TerminalId> {
        let Some((_, at)) = self.supplier(symbols, first) else { return Vec::new() };
        let (mut symbol, mut tails) = (symbols[at], vec![&symbols[at + 1..]]);
        while let (Symbol::Nonterminal(rule), Some(best)) = (symbol, &self.best[first.index()]) {
            let (_, production, at) = best[&rule];
            let right = self.grammar[production].right();
            symbol = right[at];
            tails.push(&right[at + 1..]);
        }
        let rest = tails.iter().rev().flat_map(|tail| self.shortest.terminals(tail));
        std::iter::once(first).chain(rest).collect()
    }

    /// The least length, and the position of the symbol that supplies `first`.
    fn supplier(&mut self, symbols: &[Symbol], first: TerminalId) -> Option<(u32, usize)> {
        let Self { grammar, shortest, corners, best } = self;
        let least = shortest.length(&[first.into()]);
        let best = best[first.index()].get_or_insert_with(|| climb(grammar, corners, first, least));
        let whole = shortest.length(symbols);
        let option = |(at, &symbol): (usize, &Symbol)| {
            let own = match symbol {
                Symbol::Terminal(terminal) => (terminal == first).then_some(least)?,
                Symbol::Nonterminal(rule) => best.get(&rule)?.0,
            };
            Some((whole.saturating_add(own - shortest.length(&[symbol])), at))
        };
        grammar.sets().leading(symbols).iter().enumerate().filter_map(option).min()
    }
}

/// For each rule that can begin with `first`, whose own length is `least`, the best way to do so.
fn climb(
    grammar: &Grammar,
    corners: &FxHashMap<Symbol, Vec<Way>>,
    first: TerminalId,
    least: u32,
) -> FxHashMap<NonterminalId, Way> {
    let above = |symbol: Symbol, length: u32| {
        let ways = corners.get(&symbol).into_iter().flatten();
        ways.map(move |&(rest, production, at)| {
            Reverse((rest.saturating_add(length), production, at))
        })
    };
    let mut best = FxHashMap::default();
    let mut candidates: BinaryHeap<Reverse<Way>> = above(first.into(), least).collect();
    while let Some(Reverse(way)) = candidates.pop() {
        let rule = grammar[way.1].left();
        best.entry(rule).or_insert_with(|| {
            candidates.extend(above(rule.into(), way.0));
            way
        });
    }
    best
}
