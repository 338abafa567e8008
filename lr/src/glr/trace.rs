//! GLR's moves as rows of a trace. Each row shows the one stack that moves.

use parselab_grammar::{Direction, ProductionId, Step, StepKind, Symbol, TerminalId, Trace};
use parselab_lexer::Token;

use crate::{Action, LrTable, StateId};

/// More states than a cell of a trace shows.
const STATES_SHOWN: usize = 64;

#[derive(Clone, Copy)]
pub(super) enum Move {
    Shift(StateId, Meeting),
    Reduce(ProductionId, Meeting),
    Split,
    /// A stack of the graph has no action.
    Die,
    /// No stack is left.
    Fail,
    Accept,
}

/// What a stack found when it pushed a symbol.
#[derive(Clone, Copy)]
pub(super) enum Meeting {
    None,
    /// Another stack with the same state on top.
    SameState,
    /// The very same stack, which has read that symbol in another way.
    SameSymbol,
}

pub(super) struct Tracer<'a> {
    table: &'a LrTable,
    tokens: &'a [Token],
    trace: &'a mut Trace,
    /// How much of the tree is settled.
    pub(super) built: usize,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(table: &'a LrTable, tokens: &'a [Token], trace: &'a mut Trace) -> Self {
        trace.begin(Direction::BottomUp, &["stack", "input", "action"]);
        Self { table, tokens, trace, built: 0 }
    }

    /// Records a move on the stack of `states`, top first. For a reduction, they are the states
    /// beneath the handle.
    #[cold]
    pub(super) fn record(&mut self, read: u32, made: Move, states: impl Iterator<Item = StateId>) {
        let (table, remaining) = (self.table, &self.tokens[read as usize..]);
        self.trace.record(|| {
            let grammar = table.grammar();
            let mut states: Vec<StateId> = states.take(STATES_SHOWN).collect();
            states.reverse();
            if let Move::Reduce(production, _) = made {
                for &symbol in grammar[production].right() {
                    states
                        .extend(states.last().and_then(|&top| table.automaton().goto(top, symbol)));
                }
            }
            let next = remaining.first().map_or(TerminalId::END, |token| token.terminal());
            let (kind, words) = describe(table, made, states.last().copied(), next);
            let stack = Step::show_last(states.iter().map(|&state| entry(table, state)));
            let cells = vec![stack, Step::show_input(grammar, remaining), words];
            let mut step = Step::new(kind, read as usize, cells);
            step.table_cell =
                states.last().map(|top| (top.index().to_string(), grammar.name(next).to_owned()));
            step.built = Some(self.built);
            step
        });
    }

    pub(super) fn accept(&mut self, built: usize) {
        let top = self.table.automaton().goto(StateId::START, self.table.grammar().start());
        self.built = built;
        self.record(
            self.tokens.len() as u32,
            Move::Accept,
            top.into_iter().chain([StateId::START]),
        );
    }
}

fn describe(
    table: &LrTable,
    made: Move,
    top: Option<StateId>,
    next: TerminalId,
) -> (StepKind, String) {
    let grammar = table.grammar();
    let code = |action: Action| match action {
        Action::Shift(state) => format!("s{}", state.index()),
        Action::Reduce(production) => format!("r{}", grammar[production].number()),
        Action::Accept => "acc".to_owned(),
    };
    let joining = |meeting: Meeting| match meeting {
        Meeting::None => "",
        Meeting::SameState => "; join the stack that has this state on top",
        Meeting::SameSymbol => "; join an equal stack, as another reading",
    };
    let name = grammar.name(next);
    let stuck = |top: StateId| format!("state {} has no action on {name}", top.index());
    match (made, top) {
        (Move::Shift(state, meeting), _) => {
            let (state, joining) = (state.index(), joining(meeting));
            (StepKind::Shift, format!("s{state}: shift, go to state {state}{joining}"))
        }
        (Move::Reduce(id, meeting), _) => {
            let (code, text) = (code(Action::Reduce(id)), grammar.production_text(id));
            (StepKind::Reduce, format!("{code}: reduce {text}{}", joining(meeting)))
        }
        (Move::Accept, _) => (StepKind::Accept, "acc: accept".to_owned()),
        (Move::Split, Some(top)) => {
            let codes: Vec<String> = table.actions(top, next).map(code).collect();
            (StepKind::Expand, format!("split: one stack each for {}", codes.join(", ")))
        }
        (Move::Die, Some(top)) => (StepKind::Retreat, format!("the stack dies: {}", stuck(top))),
        (Move::Fail, Some(top)) => (StepKind::Error, format!("error: {}", stuck(top))),
        (_, None) => (StepKind::Error, format!("error: no stack can take {name}")),
    }
}

/// A state, after the symbol that leads to it.
fn entry(table: &LrTable, state: StateId) -> String {
    match table.automaton().symbol_before(state) {
        Some(symbol) => format!("{} {}", table.grammar().name(symbol), state.index()),
        None => state.index().to_string(),
    }
}

impl crate::Automaton {
    /// The symbol on every transition into `state`. The start state has none.
    pub(crate) fn symbol_before(&self, state: StateId) -> Option<Symbol> {
        let item = self.kernel(state)[0];
        let last = item.dot().checked_sub(1)?;
        let grammar = self.grammar();
        Some(item.production().map_or(grammar.start().into(), |id| grammar[id].right()[last]))
    }
}
