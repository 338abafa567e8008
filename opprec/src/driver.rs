//! The operator-precedence driver.
//!
//! Compare the top terminal of the stack with the next one of the input. On `<` or `=`, shift. On
//! `>`, reduce the handle, which reaches back to the last `<`. Operands play no part in the choice.
//!
//! ```text
//! $ < id > + < id > * < id > $      reduce each id
//! $ < + < * > $                     reduce E * E
//! $ < + > $                         reduce E + E, and accept
//! ```
//!
//! The stack has one frame for each `<`, so finding the handle is one pop. Each token is shifted
//! once and each reduction pops a frame, so the cost is linear and no grammar can make it loop.

use parselab_grammar::{Events, ParseError, Tree};
use parselab_lexer::{LimitError, Token, TokenStream};

use crate::floyd::{Relation, SiteId};
use crate::handles::{HandleId, OperandId, PrefixId};
use crate::matrix::Matrix;
use crate::parser::OpPrecParser;
use crate::restore::{Deferred, Prompt, Restoration, Restore};
use crate::roles::{ColumnId, RoleId};
use crate::rules::final_markers;
use crate::table::Table;

/// A cell of the table as the driver needs it. A shift says which role the token takes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    Yields(RoleId),
    Equal(RoleId),
    Takes,
    Error,
}

/// One move, for an observer.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    Shift(Relation, RoleId),
    Reduce(HandleId),
    /// The cell is empty.
    NoRelation,
    /// The handle fits no rule.
    NoRule,
    /// The input is used up, and is not the start symbol.
    NoSentence,
    Accept,
}

/// A handle under way: its last terminal, and all that it has so far.
#[derive(Clone, Copy)]
struct Frame {
    role: RoleId,
    prefix: PrefixId,
}

/// Parses `tokens`. `observe` is told of each move, with the row and the column that chose it.
pub(crate) fn run<'t>(
    parser: &OpPrecParser,
    tokens: TokenStream<'t>,
    observe: impl FnMut(RoleId, ColumnId, Move),
) -> Result<Tree<'t>, ParseError> {
    let events = Events::new(&parser.table.rules.grammar, tokens.text());
    match &parser.restoration {
        Restoration::Prompt(cues) => {
            Driver::new(parser, Prompt::new(cues, events), observe).run(tokens)
        }
        Restoration::Deferred(expansions) => {
            Driver::new(parser, Deferred::new(expansions, events), observe).run(tokens)
        }
    }
}

struct Driver<'p, R, O> {
    parser: &'p OpPrecParser,
    top: Frame,
    below: Vec<Frame>,
    /// What stands above the top terminal.
    operand: OperandId,
    tree: R,
    observe: O,
}

impl<'p, 't, R: Restore<'t>, O: FnMut(RoleId, ColumnId, Move)> Driver<'p, R, O> {
    fn new(parser: &'p OpPrecParser, tree: R, observe: O) -> Self {
        let top = Frame { role: parser.table.roles.role(SiteId::BOTTOM), prefix: PrefixId::EMPTY };
        Self { parser, top, below: Vec::new(), operand: OperandId::NONE, tree, observe }
    }

    fn run(mut self, mut tokens: TokenStream<'t>) -> Result<Tree<'t>, ParseError> {
        while let batch @ [_, ..] = tokens.next_batch() {
            for &token in batch {
                // Once for the token, after once for an invisible operator if one comes first.
                loop {
                    let sight = self.parser.guide.sight(self.top.role, token.terminal());
                    if !self.advance(sight.column)? {
                        return Err(self.reject(sight.column, token));
                    }
                    self.tree.shift(self.top.prefix, (!sight.is_invisible).then_some(token))?;
                    if !sight.is_invisible {
                        break;
                    }
                }
            }
        }
        self.finish(tokens.end_marker(), tokens.text())
    }

    /// Floyd's loop: reduces until the next terminal can be shifted, and says whether it was.
    #[inline(always)]
    fn advance(&mut self, next: ColumnId) -> Result<bool, LimitError> {
        let OpPrecParser { actions, handles, .. } = self.parser;
        loop {
            let Frame { role: top, prefix } = self.top;
            let (relation, role, prefix) = match actions[(top.index(), next.index())] {
                Action::Yields(role) => {
                    self.below.push(self.top);
                    (Relation::Yields, role, PrefixId::EMPTY)
                }
                Action::Equal(role) => (Relation::Equal, role, prefix),
                Action::Takes => {
                    let handle = handles.with_operand(prefix, self.operand);
                    self.operand = handles.reduced(handle);
                    let fits = self.operand != OperandId::NONE;
                    let Some(under) = self.below.pop_if(|_| fits) else { return Ok(false) };
                    (self.observe)(top, next, Move::Reduce(handle));
                    self.tree.reduce(handle)?;
                    self.top = under;
                    continue;
                }
                Action::Error => return Ok(false),
            };
            (self.observe)(top, next, Move::Shift(relation, role));
            let handle = handles.with_operand(prefix, self.operand);
            self.top = Frame { role, prefix: handles.with_terminal(handle, role) };
            self.operand = OperandId::NONE;
            return Ok(true);
        }
    }

    /// Reduces what is left. Nothing shifts `$`, so that ends at an empty cell, at best `$`'s own.
    fn finish(mut self, end: Token, text: &'t str) -> Result<Tree<'t>, ParseError> {
        let Table { rules, roles, .. } = &self.parser.table;
        let (column, start) = (roles.column(SiteId::END), rules.grammar.start());
        self.advance(column)?;
        if !self.below.is_empty() {
            return Err(self.reject(column, end));
        }
        let empty = rules.empty_sentence.as_ref().filter(|_| self.operand == OperandId::NONE);
        if empty.is_none() && !self.parser.handles.can_be(self.operand, start) {
            (self.observe)(self.top.role, column, Move::NoSentence);
            return Err(ParseError::Rejected(end));
        }
        (self.observe)(self.top.role, column, Move::Accept);
        let Some(markers) = empty else { return Ok(self.tree.finish(start)?) };
        let mut events = Events::new(&rules.grammar, text);
        final_markers(markers).try_for_each(|production| events.reduce(production))?;
        Ok(events.finish())
    }

    fn reject(&mut self, next: ColumnId, token: Token) -> ParseError {
        let top = self.top.role;
        let no_rule = matches!(self.parser.actions[(top.index(), next.index())], Action::Takes);
        (self.observe)(top, next, if no_rule { Move::NoRule } else { Move::NoRelation });
        ParseError::Rejected(token)
    }
}

/// The table in the driver's form, with one more column, which is empty, for foreign tokens.
pub(crate) fn actions(table: &Table) -> Matrix<Action> {
    let mut actions = Matrix::new(table.roles.role_sites.len(), table.width() + 1, Action::Error);
    table.sites.for_each_pair(|pair| {
        let (row, column) = (table.roles.role(pair.top), table.roles.column(pair.next));
        if table.cell(row, column).choice() == Some(pair.relation) {
            actions[(row.index(), column.index())] = match pair.relation {
                Relation::Yields => Action::Yields(table.roles.role(pair.next)),
                Relation::Equal => Action::Equal(table.roles.role(pair.next)),
                Relation::Takes => Action::Takes,
            };
        }
    });
    actions
}
