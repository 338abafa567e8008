//! The predictive parser as the textbook runs it, one move at a time, with panic mode.
//!
//! The stack holds what the rest of the input must derive. A terminal on top is matched; a rule
//! is replaced by the production in its table cell; a marker adds a node to the tree. Time is
//! linear in the size of the tree. Traces come from here; `chains` makes the same moves faster.

use parselab_grammar::rewrite::Item;
use parselab_grammar::{
    Direction, Events, NonterminalId, ParseError, ProductionId, Step, StepKind, TerminalId, Trace,
    Tree,
};
use parselab_lexer::{LimitError, TokenStream};

use crate::rewrite::Predictor;
use crate::rows::{self, COLUMNS, Input};

#[derive(Clone, Copy)]
enum Move {
    Expand(ProductionId),
    Match,
    Build(ProductionId),
    Accept,
    /// Panic mode: pass over the next token.
    Skip,
    /// Panic mode: give up the symbol on top of the stack.
    Pop,
}

pub(crate) fn parse<'t>(
    predictor: &Predictor,
    tokens: TokenStream<'t>,
    trace: &mut Trace,
) -> Result<Tree<'t>, ParseError> {
    trace.begin(Direction::TopDown, COLUMNS);
    let bottom =
        vec![Item::Terminal(TerminalId::END), Item::Rule(predictor.table.grammar().start())];
    let mut run = Run {
        predictor,
        events: Events::new(&predictor.original, tokens.text()),
        input: Input::new(tokens),
        stack: bottom.clone(),
        symbols: bottom,
        position: 0,
        matched: Vec::new(),
        first_error: None,
        last_pop: None,
    };
    loop {
        let chosen = run.choose();
        let is_keeping = trace.count() == trace.steps().len();
        let step = is_keeping.then(|| run.describe(chosen));
        run.make(chosen)?;
        trace.record(|| {
            let mut step = step.expect("a trace that has dropped a move keeps no more");
            step.built = run.first_error.is_none().then(|| run.events.built());
            step
        });
        if let Move::Accept = chosen {
            return match run.first_error {
                None => Ok(run.events.finish()),
                Some(position) => Err(ParseError::Rejected(run.input.token(position))),
            };
        }
    }
}

struct Run<'p, 't> {
    predictor: &'p Predictor,
    events: Events<'t>,
    input: Input,
    /// The top is last, and the end marker is first.
    stack: Vec<Item>,
    /// The stack without its markers, which right recursion piles up.
    symbols: Vec<Item>,
    position: usize,
    /// The positions of the tokens that were not skipped.
    matched: Vec<usize>,
    first_error: Option<usize>,
    /// The position and the depth of the stack when panic mode last gave up a rule.
    last_pop: Option<(usize, usize)>,
}

impl Run<'_, '_> {
    fn top(&self) -> Item {
        self.stack[self.stack.len() - 1]
    }

    /// The textbook's loop body.
    fn choose(&self) -> Move {
        let next = self.input.terminal(self.position);
        match self.top() {
            Item::Terminal(TerminalId::END) if next == TerminalId::END => Move::Accept,
            Item::Terminal(TerminalId::END) => Move::Skip,
            Item::Terminal(expected) if expected == next => Move::Match,
            Item::Terminal(_) => Move::Pop,
            Item::Marker(production) => Move::Build(production),
            Item::Rule(rule) => match self.predictor.table.cell(rule, next).next() {
                Some(production) => Move::Expand(production),
                None if next == TerminalId::END || self.may_give_up(rule, next) => Move::Pop,
                None => Move::Skip,
            },
        }
    }

    /// Giving up the last symbol would leave the rest of the input unchecked. Giving up a rule
    /// twice at one token, with no less on the stack, could go on for ever.
    fn may_give_up(&self, rule: NonterminalId, next: TerminalId) -> bool {
        let is_last = self.symbols.len() == 2;
        let is_stuck = |(position, depth)| position == self.position && depth <= self.stack.len();
        self.predictor.table.is_synch(rule, next)
            && !is_last
            && !self.last_pop.is_some_and(is_stuck)
    }

    fn make(&mut self, chosen: Move) -> Result<(), LimitError> {
        match chosen {
            Move::Expand(production) => {
                self.pop_symbol();
                let right = self.predictor.rights[production.index()].iter().rev();
                self.symbols.extend(right.clone().filter(|item| item.symbol().is_some()));
                self.stack.extend(right);
            }
            Move::Match => {
                self.pop_symbol();
                self.events.shift(self.input.token(self.position));
                self.matched.push(self.position);
                self.position += 1;
            }
            Move::Build(production) => self.build(production)?,
            Move::Accept => {}
            Move::Skip => {
                self.first_error.get_or_insert(self.position);
                self.position += 1;
            }
            Move::Pop => {
                self.first_error.get_or_insert(self.position);
                self.last_pop = Some((self.position, self.stack.len()));
                self.pop_symbol();
            }
        }
        // Markers are moves of their own only where they explain a rewritten grammar's tree.
        let shows_markers = self.predictor.is_rewritten && self.first_error.is_none();
        while let (Item::Marker(production), false) = (self.top(), shows_markers) {
            self.build(production)?;
        }
        Ok(())
    }

    fn pop_symbol(&mut self) {
        self.stack.pop();
        self.symbols.pop();
    }

    fn build(&mut self, production: ProductionId) -> Result<(), LimitError> {
        self.stack.pop();
        if self.first_error.is_none() { self.events.reduce(production) } else { Ok(()) }
    }

    fn describe(&self, chosen: Move) -> Step {
        let Predictor { original, table, rights, .. } = self.predictor;
        let next = original.name(self.input.terminal(self.position));
        let top = self.top().symbol().map_or("", |symbol| table.grammar().name(symbol));
        let action = match chosen {
            Move::Expand(production) => {
                let right = rows::or_epsilon(self.predictor.names(&rights[production.index()]));
                (StepKind::Expand, format!("output {top} → {right}"))
            }
            Move::Match => (StepKind::Shift, format!("match {next}")),
            Move::Build(production) => {
                (StepKind::Reduce, format!("build {}", original.production_text(production)))
            }
            Move::Accept if self.first_error.is_none() => (StepKind::Accept, "accept".to_owned()),
            Move::Accept => (StepKind::Retreat, "end of input: reject".to_owned()),
            Move::Skip => (StepKind::Error, format!("error: skip {next}")),
            Move::Pop => (StepKind::Error, format!("error: pop {top}")),
        };
        let shown = if self.predictor.is_rewritten { &self.stack } else { &self.symbols };
        let (matched, stack) =
            (self.matched.iter().copied(), self.predictor.names(shown.iter().rev()));
        let mut step = self.input.step(original, action, self.position, matched, stack);
        step.table_cell = self.top().rule().map(|_| (top.to_owned(), next.to_owned()));
        step
    }
}
