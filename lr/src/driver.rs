//! The LR driver, as the textbook has it, recording each move.
//!
//! The stack holds states. The top state and the next token pick a cell of ACTION: *shift* pushes
//! a state; *reduce* pops one state for each symbol of the right side, then pushes GOTO of the
//! state uncovered and the left side. Each move costs constant time. `fast.rs` does the same work
//! on a table derived from this one, when nobody is watching.

use parselab_grammar::{
    Direction, Events, ParseError, Step, StepKind, Symbol, TerminalId, Trace, Tree,
};
use parselab_lexer::{Limit, LimitError, Token, TokenStream};

use crate::{Action, LrTable, StateId};

pub(crate) fn drive<'t>(
    table: &LrTable,
    tokens: TokenStream<'t>,
    trace: &mut Trace,
) -> Result<Tree<'t>, ParseError> {
    let grammar = table.grammar();
    let (mut events, end) = (Events::new(grammar, tokens.text()), tokens.end_marker());
    let tokens: Vec<Token> = tokens.collect();
    let mut machine = Machine { table, stack: Vec::new(), tokens: &tokens, consumed: 0 };
    let mut watchdog = Watchdog::new();
    trace.begin(Direction::BottomUp, &["stack", "input", "action"]);
    loop {
        let token = tokens.get(machine.consumed).copied().unwrap_or(end);
        let action = table.action(machine.state(), token.terminal());
        trace.record(|| machine.step(token.terminal(), action, events.built()));
        match action {
            Some(Action::Shift(state)) => {
                machine.stack.push((token.terminal().into(), state));
                events.shift(token);
                if token != end {
                    (machine.consumed, watchdog) = (machine.consumed + 1, Watchdog::new());
                }
            }
            Some(Action::Reduce(production)) => {
                let (left, right) = (grammar[production].left(), grammar[production].right());
                machine.stack.truncate(machine.stack.len() - right.len());
                let state = table
                    .automaton()
                    .goto(machine.state(), left)
                    .ok_or(ParseError::Rejected(token))?;
                machine.stack.push((left.into(), state));
                events.reduce(production)?;
            }
            Some(Action::Accept) => return Ok(events.finish()),
            None => return Err(ParseError::Rejected(token)),
        }
        watchdog.tick(machine.stack.len())?;
    }
}

struct Machine<'a> {
    table: &'a LrTable,
    /// Each state above the start state, with the symbol that led to it.
    stack: Vec<(Symbol, StateId)>,
    tokens: &'a [Token],
    consumed: usize,
}

impl Machine<'_> {
    fn state(&self) -> StateId {
        self.stack.last().map_or(StateId::START, |&(_, state)| state)
    }

    /// The row of the trace for taking `action` now.
    fn step(&self, next: TerminalId, action: Option<Action>, built: usize) -> Step {
        let grammar = self.table.grammar();
        let state = self.state().index();
        let (kind, grows, words) = match action {
            Some(Action::Shift(target)) => {
                (StepKind::Shift, true, format!("s{0}: shift, go to state {0}", target.index()))
            }
            Some(Action::Reduce(id)) => {
                let words =
                    format!("r{}: reduce {}", grammar[id].number(), grammar.production_text(id));
                (StepKind::Reduce, !grammar[grammar[id].left()].is_hidden(), words)
            }
            Some(Action::Accept) => (StepKind::Accept, false, "acc: accept".to_owned()),
            None => (
                StepKind::Error,
                false,
                format!("error: state {state} has no action on {}", grammar.name(next)),
            ),
        };
        let above = self
            .stack
            .iter()
            .map(|&(symbol, state)| format!("{} {}", grammar.name(symbol), state.index()));
        let stack = Step::show_last(std::iter::once("0".to_owned()).chain(above));
        let input = Step::show_input(grammar, &self.tokens[self.consumed..]);
        let mut step = Step::new(kind, self.consumed, vec![stack, input, words]);
        step.table_cell = Some((state.to_string(), grammar.name(next).to_owned()));
        step.built = Some(built + usize::from(grows));
        step
    }
}

const IDLE_MOVES: Limit = Limit::new(
    "moves that neither read a token nor shorten the stack",
    100_000,
    "the settled conflicts make the parser go round in circles; remove the grammar's cycle or hidden left recursion, or take `--parser glr`",
);

/// Notices a driver that reduces for ever, which a table with settled conflicts can do. Start a
/// new one at each token. A long run of reductions is fine while the stack keeps getting shorter.
pub(crate) struct Watchdog {
    moves: usize,
    lowest: usize,
}

impl Watchdog {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { moves: 0, lowest: usize::MAX }
    }

    #[inline]
    pub(crate) fn tick(&mut self, height: usize) -> Result<(), LimitError> {
        self.moves += 1;
        if self.moves > IDLE_MOVES.max() {
            if height >= self.lowest {
                return Err(IDLE_MOVES.passed());
            }
            *self = Self { moves: 0, lowest: height };
        }
        Ok(())
    }
}
