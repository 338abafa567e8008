//! The depth-first search for a leftmost derivation.
//!
//! Calls are frames in one vector, each pointing at its caller. A retreat cuts the vector back to
//! the frame of the latest choice, so each step costs constant time, and nothing recurses.

use parselab_grammar::rewrite::{Draft, Item};
use parselab_grammar::{
    Direction, Events, NonterminalId, ParseError, ProductionId, StepKind, TerminalId, Trace, Tree,
};
use parselab_lexer::{Limit, TokenStream};

use super::referee::{Referee, Standing};
use crate::rows::{self, COLUMNS, Input};

const STEPS: Limit = Limit::new(
    "backtracking steps",
    30_000_000,
    "left-factor the grammar, or use a parser that does not backtrack",
);

pub(super) fn parse<'t>(
    rules: &Draft,
    tokens: TokenStream<'t>,
    trace: &mut Trace,
) -> Result<Tree<'t>, ParseError> {
    trace.begin(Direction::TopDown, COLUMNS);
    let mut events = Events::new(rules.original(), tokens.text());
    let mut search = Search {
        rules,
        input: Input::new(tokens),
        referee: Referee::new(rules.original()),
        trace,
        now: Progress::default(),
        frames: Vec::new(),
        choices: Vec::new(),
        moves: Vec::new(),
    };
    search.run()?;
    let mut position = 0;
    for made in search.moves {
        if let Some(production) = made {
            events.reduce(production)?;
        } else {
            events.shift(search.input.token(position));
            position += 1;
        }
    }
    Ok(events.finish())
}

/// A place in an alternative: what is left to derive there, before going back to the caller.
#[derive(Clone, Copy)]
struct Place {
    frame: u32,
    dot: u32,
}

/// One call of the descent. Frames outlive their calls, since a retreat may come back into them.
struct Frame {
    rule: NonterminalId,
    alternative: u32,
    caller: Option<Place>,
    /// The nearest caller with a symbol left, so that showing the stack need not pass the others.
    waiting: Option<Place>,
}

/// All that a retreat has to restore.
#[derive(Clone, Copy, Default)]
struct Progress {
    /// The top of the stack, or `None` if it is empty.
    place: Option<Place>,
    position: u32,
    standing: Standing,
}

/// A call with an alternative that is yet to be tried.
struct Choice {
    frame: u32,
    moves: u32,
    position: u32,
    standing: Standing,
}

struct Search<'a> {
    rules: &'a Draft,
    input: Input,
    referee: Referee<'a>,
    trace: &'a mut Trace,
    now: Progress,
    frames: Vec<Frame>,
    choices: Vec<Choice>,
    /// The way here, in postorder: a production for a node, and `None` for a token.
    moves: Vec<Option<ProductionId>>,
}

impl<'a> Search<'a> {
    fn run(&mut self) -> Result<(), ParseError> {
        self.call(self.rules.start(), 0, None);
        let mut furthest = 0;
        for steps in 0.. {
            STEPS.check(steps + self.referee.work())?;
            furthest = furthest.max(self.position());
            let next = self.input.terminal(self.position());
            let failure = match self.now.place.map(|place| (place, self.rest(place).first())) {
                None if next == TerminalId::END => break,
                None => Some(Failure::Expected(TerminalId::END)),
                Some((place, None)) => {
                    self.now.place = self.frames[place.frame as usize].caller;
                    None
                }
                Some((place, Some(&item))) => self.derive(item, place, next).err(),
            };
            if failure.is_some_and(|failure| !self.retreat(failure)) {
                return Err(ParseError::Rejected(self.input.token(furthest)));
            }
        }
        self.record(None, |_| (StepKind::Accept, "accept".to_owned()));
        Ok(())
    }

    /// Deals with `item`, which stands at `place`.
    fn derive(&mut self, item: Item, place: Place, next: TerminalId) -> Result<(), Failure> {
        let after = Some(Place { dot: place.dot + 1, ..place });
        match item {
            Item::Rule(rule) => {
                self.call(rule, 0, after);
                return Ok(());
            }
            Item::Terminal(expected) if expected != next => {
                return Err(Failure::Expected(expected));
            }
            Item::Terminal(_) => {
                self.now.standing =
                    self.referee.shift(self.now.standing, next).map_err(Failure::MustEnd)?;
                self.record(None, |rules| {
                    (StepKind::Shift, format!("match {}", rules.original().name(next)))
                });
                self.moves.push(None);
                self.now.position += 1;
            }
            Item::Marker(production) => {
                let standing = self.referee.reduce(self.now.standing, production, next);
                self.now.standing = standing.ok_or(Failure::MustGoOn(production))?;
                self.moves.push(Some(production));
            }
        }
        self.now.place = after;
        Ok(())
    }

    /// Expands `rule` by one of its alternatives, and leaves a choice if there are more.
    fn call(&mut self, rule: NonterminalId, alternative: usize, caller: Option<Place>) {
        self.now.place = caller;
        self.record(Some(rule), |rules| {
            let right = rows::or_epsilon(names(rules, rules[rule][alternative].items.iter()));
            (StepKind::Expand, format!("try {} → {right}", rules.name(rule)))
        });
        let (frame, moves) = (self.frames.len() as u32, self.moves.len() as u32);
        if alternative + 1 < self.rules[rule].len() {
            let Progress { position, standing, .. } = self.now;
            self.choices.push(Choice { frame, moves, position, standing });
        }
        let waiting = caller.and_then(|place| {
            let has_symbol = self.rest(place).iter().any(|item| item.symbol().is_some());
            if has_symbol { caller } else { self.frames[place.frame as usize].waiting }
        });
        self.frames.push(Frame { rule, alternative: alternative as u32, caller, waiting });
        self.now.place = Some(Place { frame, dot: 0 });
    }

    /// Goes back to the latest choice and takes its next alternative. Says whether there was one.
    fn retreat(&mut self, failure: Failure) -> bool {
        let Some(Choice { frame, moves, position, standing }) = self.choices.pop() else {
            let action = |rules: &Draft| format!("{}: no alternative is left", failure.text(rules));
            self.record(None, |rules| (StepKind::Error, action(rules)));
            return false;
        };
        let Frame { rule, alternative, caller, .. } = self.frames[frame as usize];
        self.record(None, |rules| {
            (StepKind::Retreat, format!("{}: back up to {}", failure.text(rules), rules.name(rule)))
        });
        self.frames.truncate(frame as usize);
        self.moves.truncate(moves as usize);
        self.referee.forget_after(standing);
        self.now = Progress { place: None, position, standing };
        self.call(rule, alternative as usize + 1, caller);
        true
    }

    fn position(&self) -> usize {
        self.now.position as usize
    }

    fn rest(&self, place: Place) -> &'a [Item] {
        rest(self.rules, &self.frames, place)
    }

    /// Adds a row to the trace. `called` is a rule that has just left the stack.
    fn record(
        &mut self,
        called: Option<NonterminalId>,
        action: impl FnOnce(&Draft) -> (StepKind, String),
    ) {
        let (rules, place, position) = (self.rules, self.now.place, self.position());
        let (input, frames) = (&self.input, &self.frames);
        self.trace.record(|| {
            let places = std::iter::successors(place, |place| frames[place.frame as usize].waiting);
            let (called, end) = (called.map(Item::Rule), Item::Terminal(TerminalId::END));
            let stack = called.iter().chain(places.flat_map(|place| rest(rules, frames, place)));
            let stack = names(rules, stack.chain([&end]));
            input.step(rules.original(), action(rules), position, 0..position, stack)
        });
    }
}

/// Why an attempt is given up.
#[derive(Clone, Copy)]
enum Failure {
    Expected(TerminalId),
    /// The declarations say to finish this production before the next terminal.
    MustEnd(ProductionId),
    /// The declarations say not to finish this production before the next terminal.
    MustGoOn(ProductionId),
}

impl Failure {
    fn text(self, rules: &Draft) -> String {
        let grammar = rules.original();
        match self {
            Failure::Expected(terminal) => format!("expected {}", grammar.name(terminal)),
            Failure::MustEnd(production) => {
                format!("by precedence {} cannot go on", grammar.production_text(production))
            }
            Failure::MustGoOn(production) => {
                format!("by precedence {} cannot end here", grammar.production_text(production))
            }
        }
    }
}

fn rest<'r>(rules: &'r Draft, frames: &[Frame], place: Place) -> &'r [Item] {
    let Frame { rule, alternative, .. } = frames[place.frame as usize];
    &rules[rule][alternative as usize].items[place.dot as usize..]
}

fn names<'r>(
    rules: &'r Draft,
    items: impl Iterator<Item = &'r Item>,
) -> impl Iterator<Item = &'r str> {
    items.filter_map(|item| match *item {
        Item::Terminal(terminal) => Some(rules.original().name(terminal)),
        Item::Rule(rule) => Some(rules.name(rule)),
        Item::Marker(_) => None,
    })
}
