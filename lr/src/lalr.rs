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

use crate::automaton::column;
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
        let ends_in_rule =
            |id: ProductionId| matches!(grammar[id].right(), [.., Symbol::Nonterminal(_)]);
        self.walk(ends_in_rule, |outer, production, path| {
            for (&state, &symbol) in path.iter().zip(grammar[production].right()).rev() {
                let Symbol::Nonterminal(rule) = symbol else { break };
                let inner = self.transitions.binary_search(&(state, rule));
                includes.extend(inner.map(|inner| (inner, outer)));
                if !grammar.sets().is_nullable(symbol) {
                    break;
                }
            }
        });
        includes
    }

    /// Step 3 for the complete items: for each state, one set for each of its reductions.
    pub(crate) fn of_reductions(&self) -> Vec<Vec<TerminalSet>> {
        let Automaton { grammar, states } = self.automaton;
        let mut lookaheads: Vec<_> = states
            .iter()
            .map(|state| vec![TerminalSet::new(grammar); state.reductions.len()])
            .collect();
        self.walk(
            |_| true,
            |transition, production, path| {
                let end = path[path.len() - 1].index();
                if let Ok(at) = states[end].reductions.binary_search(&production) {
                    lookaheads[end][at].extend_from(&self.follow[transition]);
                }
            },
        );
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
        self.walk(
            |_| true,
            |transition, production, path| {
                let mut item = Item::first(production);
                for state in path.iter().map(|state| state.index()) {
                    if let Some(at) = states[state].kernel.iter().position(|&other| other == item) {
                        lookaheads[state][at].extend_from(&self.follow[transition]);
                    }
                    item = item.advanced();
                }
            },
        );
        lookaheads
    }

    /// For each transition `(p, A)` and each `wanted` production of `A`, calls `visit` with the
    /// transition's index, the production, and its path: `p`, and then the state after each symbol.
    ///
    /// Two things spare most searches for a transition. The ways out of `p` are spread out in a
    /// row, and a path that meets the production's previous one runs on with it to the end.
    fn walk(
        &self,
        wanted: impl Fn(ProductionId) -> bool,
        mut visit: impl FnMut(usize, ProductionId, &[StateId]),
    ) {
        let (automaton, grammar) = (self.automaton, self.automaton.grammar());
        let terminals = grammar.terminal_count();
        let mut row = vec![None; terminals + grammar.nonterminals().len()];
        // No transition leads to the start state, so no path meets one of these.
        let untrodden = |id: ProductionId| vec![StateId::START; grammar[id].right().len() + 1];
        let mut paths: Vec<Vec<StateId>> = grammar.productions().map(untrodden).collect();
        let mut productions = vec![Vec::new(); grammar.nonterminals().len()];
        for id in grammar.productions().filter(|&id| wanted(id)) {
            productions[grammar[id].left().index()].push(id);
        }
        for (index, &(origin, rule)) in self.transitions.iter().enumerate() {
            if index == 0 || self.transitions[index - 1].0 != origin {
                for &(symbol, target) in automaton.transitions(origin) {
                    row[column(symbol, terminals)] = Some(target);
                }
            }
            for &production in &productions[rule.index()] {
                let path = &mut paths[production.index()];
                path[0] = origin;
                for (at, &symbol) in grammar[production].right().iter().enumerate() {
                    let next = match at {
                        0 => row[column(symbol, terminals)],
                        _ => automaton.goto(path[at], symbol),
                    };
                    let Some(next) = next.filter(|&next| next != path[at + 1]) else { break };
                    path[at + 1] = next;
                }
                visit(index, production, path);
            }
        }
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
