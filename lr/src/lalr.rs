//! LALR(1) lookaheads from the LR(0) automaton alone, after DeRemer and Pennello, "Efficient
//! Computation of LALR(1) Look-Ahead Sets" (1982).
//!
//! Where SLR asks what can follow a nonterminal anywhere, LALR asks what can follow it on one
//! transition `(p, A)` of the automaton:
//!
//! 1. `Read(p, A)` is what can be shifted next, perhaps after some nullable nonterminals.
//! 2. `Follow(p, A)` is that, and `Follow(p', B)` if `B → β A γ`, `γ` is nullable, and `β` leads
//!    from `p'` to `p`.
//! 3. The lookaheads of `A → α · β` in state `q` are the `Follow(p, A)` of each `p` from which
//!    `α` leads to `q`.
//!
//! In `S → L = R | R`, `L → * R | id`, `R → L`, the item `R → L ·` beside `S → L · = R` comes only
//! from `(0, R)`, which only `$` follows, so it does not clash with `=` as it does in SLR.
//!
//! The cost is one set union for each pair in these relations. Unlike the paper, this keeps
//! `Read` per target state, since it does not depend on where the transition starts.

use parselab_grammar::{NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};

use crate::{Automaton, Item, StateId};

/// `Follow` of every transition on a nonterminal.
pub(crate) struct Follows<'a> {
    automaton: &'a Automaton,
    /// Sorted, so that a transition's index can be found by searching.
    transitions: Vec<(StateId, NonterminalId)>,
    follow: Vec<TerminalSet>,
}

impl<'a> Follows<'a> {
    pub(crate) fn new(automaton: &'a Automaton) -> Self {
        let read = read(automaton);
        let (mut transitions, mut follow) = (Vec::new(), Vec::new());
        for state in automaton.states() {
            for &(symbol, target) in automaton.transitions(state) {
                if let Symbol::Nonterminal(rule) = symbol {
                    transitions.push((state, rule));
                    follow.push(read[target.index()].clone());
                }
            }
        }
        let mut follows = Self { automaton, transitions, follow };
        let includes = follows.includes();
        TerminalSet::propagate(&mut follows.follow, includes);
        follows
    }

    /// The pairs `(p, A)`, `(p', B)` of step 2.
    fn includes(&self) -> Vec<(usize, usize)> {
        let grammar = self.automaton.grammar();
        let mut includes = Vec::new();
        for (outer, origin, production) in self.beginnings() {
            let right = grammar[production].right();
            if right.last().is_none_or(|last| last.terminal().is_some()) {
                continue;
            }
            let last_solid = right.iter().rposition(|&symbol| !grammar.sets().is_nullable(symbol));
            for (state, symbol) in
                self.path(origin, production).zip(right).skip(last_solid.unwrap_or(0))
            {
                let inner = symbol
                    .nonterminal()
                    .and_then(|rule| self.transitions.binary_search(&(state, rule)).ok());
                includes.extend(inner.map(|inner| (inner, outer)));
            }
        }
        includes
    }

    /// Step 3 for the complete items: for each state, one set for each of its reductions.
    pub(crate) fn of_reductions(&self) -> Vec<Vec<TerminalSet>> {
        let Automaton { grammar, states } = self.automaton;
        let mut lookaheads: Vec<_> = states
            .iter()
            .map(|state| vec![TerminalSet::new(grammar); state.reductions.len()])
            .collect();
        for (transition, origin, production) in self.beginnings() {
            let end = self.path(origin, production).last().unwrap_or(origin).index();
            if let Ok(at) = states[end].reductions.binary_search(&production) {
                lookaheads[end][at].extend_from(&self.follow[transition]);
            }
        }
        lookaheads
    }

    /// Step 3 for the kernels, which only a display of the item sets needs.
    pub(crate) fn of_kernels(&self) -> Vec<Vec<TerminalSet>> {
        let Automaton { grammar, states } = self.automaton;
        let initial = |item: &Item| {
            let mut set = TerminalSet::new(grammar);
            if item.production().is_none() {
                set.insert(TerminalId::END);
            }
            set
        };
        let mut lookaheads: Vec<Vec<_>> =
            states.iter().map(|state| state.kernel.iter().map(initial).collect()).collect();
        for (transition, origin, production) in self.beginnings() {
            let mut item = Item::first(production);
            for state in self.path(origin, production) {
                if let Some(at) =
                    states[state.index()].kernel.iter().position(|&other| other == item)
                {
                    lookaheads[state.index()][at].extend_from(&self.follow[transition]);
                }
                item = item.advanced();
            }
        }
        lookaheads
    }

    /// Each transition `(p, A)` with each production of `A`: its index, `p`, and the production.
    fn beginnings(&self) -> impl Iterator<Item = (usize, StateId, ProductionId)> {
        self.transitions.iter().enumerate().flat_map(|(index, &(state, rule))| {
            self.automaton.grammar[rule]
                .productions()
                .iter()
                .map(move |&production| (index, state, production))
        })
    }

    /// `origin`, and then the state after each symbol of `production`.
    fn path(&self, origin: StateId, production: ProductionId) -> impl Iterator<Item = StateId> {
        let mut symbols = self.automaton.grammar[production].right().iter();
        std::iter::successors(Some(origin), move |&state| {
            self.automaton.goto(state, *symbols.next()?)
        })
    }
}

/// Step 1, for each state that a nonterminal leads to.
fn read(automaton: &Automaton) -> Vec<TerminalSet> {
    let grammar = automaton.grammar();
    let mut read = vec![TerminalSet::new(grammar); automaton.states().len()];
    let mut reads = Vec::new();
    for state in automaton.states() {
        for &(symbol, target) in automaton.transitions(state) {
            match symbol {
                Symbol::Terminal(terminal) => _ = read[state.index()].insert(terminal),
                _ if grammar.sets().is_nullable(symbol) => {
                    reads.push((state.index(), target.index()))
                }
                _ => {}
            }
        }
    }
    if let Some(accepting) = automaton.goto(StateId::START, grammar.start()) {
        read[accepting.index()].insert(TerminalId::END);
    }
    TerminalSet::propagate(&mut read, reads);
    read
}
