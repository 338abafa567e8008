//! The LR driver for speed: the loop of `driver.rs`, on a table derived from the textbook's.
//!
//! - ACTION and GOTO share one dense row per state, and a state is the offset of its row.
//! - A reduction's cell holds all that the reduction needs.
//! - Many states do nothing but reduce by a production of one symbol, like `F → id ·`. The state
//!   beneath is the one we came from, so where that reduction leads is known in advance. A move
//!   into such a state goes straight on, and only adds the nodes. A bad token is then noticed a
//!   few reductions later, but still before it is shifted.

use parselab_grammar::{Mark, ParseError, ProductionId, Symbol, TerminalId, Tree, TreeBuilder};
use parselab_lexer::{Token, TokenStream};

use crate::automaton::column;
use crate::driver::Watchdog;
use crate::{Action, LrTable, StateId};

/// The most reductions of one symbol that a move takes in.
const CHAIN: usize = 2;

#[derive(Clone, Copy, Debug, Default)]
enum Cell {
    #[default]
    Error,
    Accept,
    /// Enter the state at `row`, after wrapping the new symbol in the first `wraps` of `nodes`.
    Go {
        row: u32,
        wraps: u8,
        nodes: [ProductionId; CHAIN],
    },
    Reduce {
        production: ProductionId,
        length: u32,
        left_column: u32,
        makes_node: bool,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct FastTable {
    cells: Vec<Cell>,
    terminals: usize,
}

impl FastTable {
    pub(crate) fn new(table: &LrTable) -> Self {
        let (grammar, automaton) = (table.grammar(), table.automaton());
        let terminals = grammar.terminal_count();
        let width = terminals + grammar.nonterminals().len();
        let go = |from: StateId, mut to: StateId| {
            let (mut wraps, mut nodes) = (0, [ProductionId::new(0); CHAIN]);
            for _ in 0..CHAIN {
                let Some(production) = only_unit_reduction(table, to) else { break };
                let left = grammar[production].left();
                let Some(next) = automaton.goto(from, left) else { break };
                nodes[wraps] = production;
                (wraps, to) = (wraps + usize::from(!grammar[left].is_hidden()), next);
            }
            Cell::Go { row: (to.index() * width) as u32, wraps: wraps as u8, nodes }
        };
        let mut cells = Vec::with_capacity(automaton.states().len() * width);
        for state in automaton.states() {
            cells.extend((0..terminals).map(|index| {
                match table.action(state, TerminalId::new(index)) {
                    None => Cell::Error,
                    Some(Action::Accept) => Cell::Accept,
                    Some(Action::Shift(target)) => go(state, target),
                    Some(Action::Reduce(production)) => Cell::Reduce {
                        production,
                        length: grammar[production].right().len() as u32,
                        left_column: column(grammar[production].left().into(), terminals) as u32,
                        makes_node: !grammar[grammar[production].left()].is_hidden(),
                    },
                }
            }));
            cells.resize((state.index() + 1) * width, Cell::Error);
            for &(symbol, target) in automaton.transitions(state) {
                if let Symbol::Nonterminal(_) = symbol {
                    cells[state.index() * width + column(symbol, terminals)] = go(state, target);
                }
            }
        }
        Self { cells, terminals }
    }

    pub(crate) fn parse<'t>(
        &self,
        mut tree: TreeBuilder<'t>,
        mut tokens: TokenStream<'t>,
    ) -> Result<Tree<'t>, ParseError> {
        // For each symbol on the stack, the state beneath it and where its subtree begins.
        let mut stack: Vec<(u32, Mark)> = Vec::new();
        let mut state: u32 = 0;
        let mut token: Token = tokens.advance();
        let mut watchdog = Watchdog::new();
        loop {
            if token.terminal().index() >= self.terminals {
                return Err(ParseError::Rejected(token));
            }
            let mut cell = &self.cells[state as usize + token.terminal().index()];
            let mut mark = tree.mark();
            match *cell {
                Cell::Go { .. } => {
                    stack.push((state, mark));
                    tree.leaf(token);
                    match tokens.next() {
                        Some(next) => (token, watchdog) = (next, Watchdog::new()),
                        None => {
                            token = tokens.end_marker();
                            watchdog.tick(stack.len())?;
                        }
                    }
                }
                Cell::Reduce { production, length, left_column, makes_node } => {
                    if length == 0 {
                        stack.push((state, mark));
                    } else {
                        stack.truncate(stack.len() + 1 - length as usize);
                        (state, mark) = stack[stack.len() - 1];
                    }
                    if makes_node {
                        tree.node(production, mark)?;
                    }
                    cell = &self.cells[(state + left_column) as usize];
                    watchdog.tick(stack.len())?;
                }
                Cell::Accept => return Ok(tree.finish()),
                Cell::Error => return Err(ParseError::Rejected(token)),
            }
            let Cell::Go { row, wraps, nodes } = cell else {
                return Err(ParseError::Rejected(token));
            };
            for &production in nodes.iter().take(usize::from(*wraps)) {
                tree.node(production, mark)?;
            }
            state = *row;
        }
    }
}

/// The production `A → X`, if `A → X ·` is the only item of `state`.
fn only_unit_reduction(table: &LrTable, state: StateId) -> Option<ProductionId> {
    let &[item] = table.automaton().kernel(state) else { return None };
    item.production().filter(|&production| table.grammar()[production].right().len() == 1)
}
