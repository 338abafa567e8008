//! The ACTION table, for all four methods.
//!
//! A transition on a terminal is a shift. A complete item is a reduction on each of its
//! lookaheads, and the methods differ only in what those are. Precedence then settles what it can,
//! exactly as yacc does, and a cell with several actions left is a conflict. GOTO is the
//! automaton's own transitions. The cost is the number of cells.

use std::collections::BTreeMap;

use parselab_grammar::{
    Conflict, ConflictKind, Grammar, ProductionId, Resolution, Symbol, TableSize, TerminalId,
    TerminalSet,
};
use parselab_lexer::{Limit, LimitError};

use crate::lalr::Follows;
use crate::lr1::{self, Closure};
use crate::{Automaton, StateId};

const CELLS: Limit = Limit::new(
    "cells in an LR table",
    100_000_000,
    "split the grammar, or take `--parser lalr` in place of `lr1`",
);
const CLASHES: Limit = Limit::new(
    "conflicting actions in an LR table",
    5_000_000,
    "take a stronger method, or make the grammar less ambiguous",
);

/// How the lookaheads of a reduction are chosen. Each method serves every grammar that the one
/// before it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum LrMethod {
    /// Any terminal.
    Lr0,
    /// FOLLOW of the left side.
    Slr,
    /// What can follow in this LR(0) state.
    Lalr,
    /// What can follow in this state, with states split as far as lookaheads differ.
    Lr1,
}

impl LrMethod {
    /// The textbook's name, such as `LALR`.
    pub fn title(self) -> &'static str {
        match self {
            Self::Lr0 => "LR(0)",
            Self::Slr => "SLR",
            Self::Lalr => "LALR",
            Self::Lr1 => "LR(1)",
        }
    }
}

/// An entry of the ACTION table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Take the token and go to this state.
    Shift(StateId),
    /// Replace the right side of this production by its left.
    Reduce(ProductionId),
    /// The input is a sentence.
    Accept,
}

/// An optional [`Action`] in four bytes. An empty cell is zero.
fn pack(action: Action) -> u32 {
    match action {
        Action::Shift(state) => (state.index() as u32) << 2 | 1,
        Action::Reduce(production) => (production.index() as u32) << 2 | 2,
        Action::Accept => 3,
    }
}

#[inline]
fn unpack(cell: u32) -> Option<Action> {
    match cell & 3 {
        0 => None,
        1 => Some(Action::Shift(StateId::new(cell as usize >> 2))),
        2 => Some(Action::Reduce(ProductionId::new(cell as usize >> 2))),
        _ => Some(Action::Accept),
    }
}

/// An LR parsing table, as the textbook prints it.
///
/// ```
/// use parselab_grammar::Grammar;
/// use parselab_lr::{LrMethod, LrTable};
///
/// let grammar = Grammar::parse("S -> L = R | R\nL -> * R | id\nR -> L")?;
/// assert_eq!(LrTable::new(&grammar, LrMethod::Slr)?.conflict_counts(), (1, 0));
/// assert_eq!(LrTable::new(&grammar, LrMethod::Lalr)?.conflict_counts(), (0, 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct LrTable {
    method: LrMethod,
    automaton: Automaton,
    /// Row by row. A conflict's cell holds the action that yacc would choose.
    cells: Vec<u32>,
    /// All the actions of each conflict: any shift first, then reductions in file order.
    clashes: BTreeMap<(StateId, TerminalId), Vec<Action>>,
    /// For canonical LR(1) only.
    kernel_lookaheads: Vec<Vec<TerminalSet>>,
}

impl LrTable {
    /// Builds the table of `grammar` as written, conflicts and all.
    pub fn new(grammar: &Grammar, method: LrMethod) -> Result<Self, LimitError> {
        let mut automaton = Automaton::lr0(grammar)?;
        let (mut exact, mut kernel_lookaheads) = (Vec::new(), Vec::new());
        if method == LrMethod::Lr1 {
            lr1::Canonical { automaton, kernel_lookaheads, reduction_lookaheads: exact } =
                lr1::canonical(&automaton)?;
        }
        let states = automaton.states().len();
        CELLS.check(states * (grammar.terminal_count() + grammar.nonterminals().len()))?;
        if method == LrMethod::Lalr || (method < LrMethod::Lalr && !grammar.levels().is_empty()) {
            exact = Follows::new(&automaton).of_reductions();
        }
        let cells = Vec::with_capacity(states * grammar.terminal_count());
        let mut table =
            Self { method, automaton, cells, clashes: BTreeMap::new(), kernel_lookaheads };
        let mut clashing = 0;
        for state in table.automaton.states() {
            clashing += table.add_row(state, exact.get(state.index()).map_or(&[], Vec::as_slice));
            CLASHES.check(clashing)?;
        }
        Ok(table)
    }

    /// Adds the next row and counts its conflicting actions. `exact` has the LALR or LR(1)
    /// lookaheads of the state's reductions; the weaker methods need them only for precedence.
    fn add_row(&mut self, state: StateId, exact: &[TerminalSet]) -> usize {
        let Automaton { grammar, states } = &self.automaton;
        let start = self.cells.len();
        self.cells.resize(start + grammar.terminal_count(), 0);
        let row = &mut self.cells[start..];
        for &(symbol, target) in self.automaton.transitions(state) {
            if let Symbol::Terminal(terminal) = symbol {
                row[terminal.index()] = pack(Action::Shift(target));
            }
        }
        if self.automaton.goto(StateId::START, grammar.start()) == Some(state) {
            row[TerminalId::END.index()] = pack(Action::Accept);
        }

        let reductions = &states[state.index()].reductions;
        let mut contested = BTreeMap::<TerminalId, Vec<Action>>::new();
        for (at, &production) in reductions.iter().enumerate() {
            let reduce = Action::Reduce(production);
            let enter = |terminal: TerminalId| match unpack(row[terminal.index()]) {
                None => row[terminal.index()] = pack(reduce),
                Some(first) => {
                    contested.entry(terminal).or_insert_with(|| vec![first]).push(reduce)
                }
            };
            match self.method {
                LrMethod::Lr0 => grammar.lookaheads().for_each(enter),
                LrMethod::Slr => {
                    grammar.sets().follow(grammar[production].left()).iter().for_each(enter)
                }
                LrMethod::Lalr | LrMethod::Lr1 => exact[at].iter().for_each(enter),
            }
        }

        let mut clashing = 0;
        for (terminal, mut actions) in contested {
            let can_follow = |id: ProductionId| {
                reductions.binary_search(&id).is_ok_and(|at| exact[at].contains(terminal))
            };
            let forbidden = apply_precedence(grammar, terminal, &mut actions, can_follow);
            row[terminal.index()] = actions.first().filter(|_| !forbidden).copied().map_or(0, pack);
            if actions.len() > 1 {
                clashing += actions.len();
                self.clashes.insert((state, terminal), actions);
            }
        }
        clashing
    }

    /// The method that chose the lookaheads.
    pub fn method(&self) -> LrMethod {
        self.method
    }

    /// The item sets, whose transitions on nonterminals are the GOTO table.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.automaton.grammar
    }

    /// The action in a cell; in a conflict, the one that yacc would choose.
    #[inline]
    pub fn action(&self, state: StateId, terminal: TerminalId) -> Option<Action> {
        let width = self.grammar().terminal_count();
        unpack(*self.cells[state.index() * width..][..width].get(terminal.index())?)
    }

    /// Every action in a cell: any shift first, then reductions in file order.
    pub fn actions(&self, state: StateId, terminal: TerminalId) -> impl Iterator<Item = Action> {
        let first = self.action(state, terminal);
        let clash = first.and_then(|_| self.clashes.get(&(state, terminal)));
        first.into_iter().chain(clash.into_iter().flatten().skip(1).copied())
    }

    /// The cells that precedence did not settle, row by row, with their actions.
    pub fn conflict_cells(
        &self,
    ) -> impl ExactSizeIterator<Item = (StateId, TerminalId, &[Action])> {
        self.clashes
            .iter()
            .map(|(&(state, terminal), actions)| (state, terminal, actions.as_slice()))
    }

    /// The numbers of shift/reduce and reduce/reduce conflicts, counted as Bison counts them: a
    /// cell has one of the first if it shifts, and one of the second for each reduction but one.
    pub fn conflict_counts(&self) -> (usize, usize) {
        self.clashes.values().fold((0, 0), |(shift_reduce, reduce_reduce), actions| {
            let shifts = usize::from(!matches!(actions[0], Action::Reduce(_)));
            (shift_reduce + shifts, reduce_reduce + actions.len() - shifts - 1)
        })
    }

    /// One conflict for each of [`conflict_cells`](Self::conflict_cells), in the same order.
    pub fn conflicts(&self) -> Vec<Conflict> {
        let grammar = self.grammar();
        let mut closure = (None, Vec::new());
        let describe = |(state, terminal, actions): (StateId, TerminalId, &[Action])| {
            let reduced =
                |action: &Action| if let Action::Reduce(id) = action { Some(*id) } else { None };
            let mut productions: Vec<ProductionId> = actions.iter().filter_map(reduced).collect();
            let mut kind = ConflictKind::ReduceReduce;
            if productions.len() < actions.len() {
                if closure.0 != Some(state) {
                    closure = (Some(state), self.automaton.items(state));
                }
                let shifting =
                    closure.1.iter().filter(|item| item.next(grammar) == Some(terminal.into()));
                productions.extend(shifting.filter_map(|item| item.production()));
                kind = ConflictKind::ShiftReduce;
            }
            Conflict::new(kind, state.index().to_string(), terminal, productions)
        };
        self.conflict_cells().map(describe).collect()
    }

    /// The size of ACTION and GOTO together.
    pub fn size(&self) -> TableSize {
        let Automaton { grammar, states } = &self.automaton;
        let gotos = states
            .iter()
            .flat_map(|state| &state.transitions)
            .filter(|(symbol, _)| symbol.nonterminal().is_some());
        let entries = self.cells.iter().filter(|&&cell| cell != 0).count() + gotos.count();
        TableSize::new(
            states.len(),
            grammar.terminal_count() + grammar.nonterminals().len(),
            entries,
        )
    }

    /// For each state in turn, the lookaheads of each of its [`items`](Automaton::items).
    /// LR(0) and SLR items have none.
    pub fn item_lookaheads(&self) -> Option<impl Iterator<Item = Vec<TerminalSet>>> {
        let kernels = match self.method {
            LrMethod::Lr0 | LrMethod::Slr => return None,
            LrMethod::Lalr => Follows::new(&self.automaton).of_kernels(),
            LrMethod::Lr1 => self.kernel_lookaheads.clone(),
        };
        Some(self.automaton.states().zip(kernels).map(|(state, kernel)| {
            let items = self.automaton.items(state);
            let closure = Closure::new(self.grammar(), &items, kernel);
            items
                .iter()
                .enumerate()
                .map(|(at, &item)| closure.lookaheads(at, item).clone())
                .collect()
        }))
    }
}

/// Sets each reduction in turn against the shift, for as long as the shift survives, and says
/// whether `%nonassoc` forbids the cell altogether.
///
/// LR(0) and SLR also offer reductions that the terminal cannot follow. Letting one of those beat
/// the shift would reject sentences, so there the shift wins whatever the levels say.
fn apply_precedence(
    grammar: &Grammar,
    terminal: TerminalId,
    actions: &mut Vec<Action>,
    can_follow: impl Fn(ProductionId) -> bool,
) -> bool {
    let mut at = 1;
    while let (Action::Shift(_), Some(&Action::Reduce(production))) = (actions[0], actions.get(at))
    {
        match grammar.resolve(production, terminal) {
            None => at += 1,
            Some(Resolution::Reduce) if can_follow(production) => _ = actions.remove(0),
            Some(Resolution::Error) if can_follow(production) => {
                actions.remove(at);
                actions.remove(0);
                return true;
            }
            Some(_) => _ = actions.remove(at),
        }
    }
    false
}
