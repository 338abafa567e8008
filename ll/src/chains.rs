//! The fast form of the LL(1) table, and the driver that runs it.
//!
//! The lookahead does not change between two matches, so every expansion on the way is known from
//! the first. A cell here holds the stack that the whole *chain* of them leaves:
//!
//! ```text
//! E → T E'    T → F T'    F → id      M[E, id] = match, and push T' E'
//! ```
//!
//! A chain ends at a match, at a marker, or when it has used up what it pushed.

use parselab_grammar::rewrite::Item;
use parselab_grammar::{Events, Grammar, ParseError, ProductionId, TerminalId, Tree};
use parselab_lexer::{Limit, LimitError, Token, TokenStream};

use crate::rewrite::Predictor;

const TABLE_WORDS: Limit =
    Limit::new("words of LL(1) table", 40_000_000, "split the grammar, or use an LR parser");
/// Longer chains are cut, so that the table stays in proportion to the textbook's.
const MOST_EXPANSIONS: usize = 16;

#[derive(Clone, Copy, Debug)]
struct Chain {
    /// The range of [`Chains::pushes`] that replaces the rule.
    start: u32,
    end: u32,
    outcome: Outcome,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Reject,
    Match,
    GoOn,
}

#[derive(Clone, Debug)]
pub(crate) struct Chains {
    /// Row by row. The last column is for tokens that are no terminal of the grammar.
    cells: Vec<Chain>,
    columns: usize,
    /// Each chain's part of the stack, with its top last.
    pushes: Vec<Item>,
    start: Item,
}

impl Chains {
    pub(crate) fn parse<'t>(
        &self,
        grammar: &Grammar,
        mut tokens: TokenStream<'t>,
    ) -> Result<Tree<'t>, ParseError> {
        let mut events = Events::new(grammar, tokens.text());
        let mut stack = vec![Item::Terminal(TerminalId::END), self.start];
        let foreign = self.columns - 1;
        loop {
            let batch = tokens.next_batch();
            if batch.is_empty() {
                self.expand_to(tokens.end_marker(), 0, &mut stack, &mut events)?;
                return Ok(events.finish());
            }
            for &token in batch {
                let column = token.terminal().index();
                let column = if (1..foreign).contains(&column) { column } else { foreign };
                self.expand_to(token, column, &mut stack, &mut events)?;
                events.shift(token);
            }
        }
    }

    /// Makes the moves up to and including the match of `token`.
    #[inline(always)]
    fn expand_to(
        &self,
        token: Token,
        column: usize,
        stack: &mut Vec<Item>,
        events: &mut Events<'_>,
    ) -> Result<(), ParseError> {
        loop {
            match stack.pop() {
                Some(Item::Marker(production)) => events.reduce(production)?,
                Some(Item::Terminal(expected)) if expected.index() == column => return Ok(()),
                Some(Item::Rule(rule)) => {
                    let chain = self.cells[rule.index() * self.columns + column];
                    stack.extend_from_slice(&self.pushes[chain.start as usize..chain.end as usize]);
                    match chain.outcome {
                        Outcome::Match => return Ok(()),
                        Outcome::GoOn => {}
                        Outcome::Reject => return Err(ParseError::Rejected(token)),
                    }
                }
                _ => return Err(ParseError::Rejected(token)),
            }
        }
    }

    pub(crate) fn new(Predictor { table, rights, .. }: &Predictor) -> Result<Self, LimitError> {
        let grammar = table.grammar();
        let columns = grammar.terminal_count() + 1;
        let size = grammar.nonterminals().len() * columns;
        TABLE_WORDS.check(size)?;
        let mut textbook: Vec<Option<ProductionId>> = vec![None; size];
        for (rule, next, production) in table.entries() {
            textbook[rule.index() * columns + next.index()] = Some(production);
        }

        let mut cells = vec![Chain { start: 0, end: 0, outcome: Outcome::Reject }; size];
        let mut pushes: Vec<Item> = Vec::new();
        for (rule, next, _) in table.entries() {
            let start = pushes.len();
            pushes.push(Item::Rule(rule));
            for _ in 0..MOST_EXPANSIONS {
                let top = pushes[start..].last().and_then(|top| top.rule());
                let cell = top.and_then(|top| textbook[top.index() * columns + next.index()]);
                let Some(production) = cell else { break };
                pushes.pop();
                pushes.extend(rights[production.index()].iter().rev());
            }
            let matches = pushes[start..].last() == Some(&Item::Terminal(next));
            pushes.truncate(pushes.len() - usize::from(matches));
            TABLE_WORDS.check(size + pushes.len())?;
            let outcome = if matches { Outcome::Match } else { Outcome::GoOn };
            cells[rule.index() * columns + next.index()] =
                Chain { start: start as u32, end: pushes.len() as u32, outcome };
        }
        Ok(Self { cells, columns, pushes, start: Item::Rule(grammar.start()) })
    }
}
