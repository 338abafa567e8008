//! Holding a descent to the precedence declarations.
//!
//! A descent knows only the alternative that it is trying, but a declaration speaks of a choice:
//! finish this production, or take that terminal. So the referee follows each attempt with the
//! set of all that could be under way, as LR(0) items, and vetoes a move that loses to another
//! in the set. It chooses nothing itself. Sets are made when first met, and then remembered.

use std::collections::BTreeSet;

use parselab_grammar::{Grammar, ProductionId, Resolution, Symbol, TerminalId, TerminalSet};
use rustc_hash::FxHashMap;

use crate::precedence::insists;

/// A production, and how much of it has been seen.
type Underway = (ProductionId, usize);

/// Where an attempt stands with the referee: an index into [`Referee::symbols`].
#[derive(Clone, Copy, Default)]
pub(super) struct Standing(u32);

pub(super) struct Referee<'g> {
    grammar: &'g Grammar,
    sets: Vec<ItemSet>,
    set_ids: FxHashMap<BTreeSet<Underway>, u32>,
    transitions: FxHashMap<(u32, Symbol), u32>,
    /// For each symbol that an attempt has completed, the set after it and the standing before
    /// it. Empty if the grammar declares no precedence.
    symbols: Vec<(u32, Standing)>,
    work: usize,
}

struct ItemSet {
    items: Vec<Underway>,
    /// The terminals that could be taken.
    takes: TerminalSet,
    /// The productions that could be finished.
    complete: Vec<ProductionId>,
}

impl<'g> Referee<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        let (sets, set_ids, transitions, symbols) = Default::default();
        let mut referee = Self { grammar, sets, set_ids, transitions, symbols, work: 0 };
        if !grammar.levels().is_empty() {
            let productions = grammar[grammar.start()].productions().iter();
            let start = referee.set_of(productions.map(|&id| (id, 0)).collect());
            referee.symbols.push((start, Standing::default()));
        }
        referee
    }

    /// The steps spent on making sets.
    pub(super) fn work(&self) -> usize {
        self.work
    }

    /// Takes `next`, unless some production has to be finished first.
    pub(super) fn shift(
        &mut self,
        now: Standing,
        next: TerminalId,
    ) -> Result<Standing, ProductionId> {
        let Some(set) = self.set_at(now) else { return Ok(now) };
        match set.complete.iter().find(|&&production| insists(self.grammar, production, next)) {
            Some(&production) => Err(production),
            None => Ok(self.push(now, next.into())),
        }
    }

    /// Finishes `production`, unless `next` has the better claim.
    pub(super) fn reduce(
        &mut self,
        now: Standing,
        production: ProductionId,
        next: TerminalId,
    ) -> Option<Standing> {
        let Some(set) = self.set_at(now) else { return Some(now) };
        if set.takes.contains(next)
            && self.grammar.resolve(production, next).is_some_and(|says| says != Resolution::Reduce)
        {
            return None;
        }
        let production = &self.grammar[production];
        let before = production.right().iter().fold(now, |at, _| self.symbols[at.0 as usize].1);
        Some(self.push(before, production.left().into()))
    }

    /// Frees what was recorded since `standing`, which a retreat has gone back to.
    pub(super) fn forget_after(&mut self, standing: Standing) {
        self.symbols.truncate(standing.0 as usize + 1);
    }

    fn set_at(&self, standing: Standing) -> Option<&ItemSet> {
        self.symbols.get(standing.0 as usize).map(|&(set, _)| &self.sets[set as usize])
    }

    fn push(&mut self, before: Standing, symbol: Symbol) -> Standing {
        let from = self.symbols[before.0 as usize].0;
        let set = self.transitions.get(&(from, symbol)).copied().unwrap_or_else(|| {
            let items = &self.sets[from as usize].items;
            self.work += items.len();
            let moving = items
                .iter()
                .filter(|(id, dot)| self.grammar[*id].right().get(*dot) == Some(&symbol));
            let set = self.set_of(moving.map(|&(id, dot)| (id, dot + 1)).collect());
            self.transitions.insert((from, symbol), set);
            set
        });
        self.symbols.push((set, before));
        Standing(self.symbols.len() as u32 - 1)
    }

    /// The closure of `kernel`.
    fn set_of(&mut self, kernel: BTreeSet<Underway>) -> u32 {
        if let Some(&known) = self.set_ids.get(&kernel) {
            return known;
        }
        let grammar = self.grammar;
        let items = kernel.iter().copied().collect();
        let mut set = ItemSet { items, takes: TerminalSet::new(grammar), complete: Vec::new() };
        let (mut opened, mut done) = (BTreeSet::new(), 0);
        while let Some(&(production, dot)) = set.items.get(done) {
            done += 1;
            match grammar[production].right().get(dot) {
                None => set.complete.push(production),
                Some(&Symbol::Terminal(terminal)) => _ = set.takes.insert(terminal),
                Some(&Symbol::Nonterminal(rule)) if opened.insert(rule) => {
                    set.items.extend(grammar[rule].productions().iter().map(|&id| (id, 0)));
                }
                Some(Symbol::Nonterminal(_)) => {}
            }
        }
        self.work += done;
        self.sets.push(set);
        self.set_ids.insert(kernel, self.sets.len() as u32 - 1);
        self.sets.len() as u32 - 1
    }
}
