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
use parselab_lexer::{Token, TokenStream};

use crate::floyd::{Relation, SiteId};
use crate::handles::{HandleId, OperandId, PrefixId};
use crate::matrix::Matrix;
use crate::parser::OpPrecParser;
use crate::restore::Restorer;
use crate::roles::{ColumnId, RoleId};
use crate::rules::Part;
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

/// The moves of one parse. `observe` is told of each, with the row and the column that chose it.
struct Driver<'p, 't, O> {
    parser: &'p OpPrecParser,
    top: Frame,
    below: Vec<Frame>,
    /// What stands above the top terminal.
    operand: OperandId,
    restorer: Restorer<'p, 't>,
    observe: O,
}

impl<O: FnMut(RoleId, ColumnId, Move)> Driver<'_, '_, O> {
    /// Floyd's loop: reduces until the next terminal can be shifted, and says whether it was.
    #[inline(always)]
    fn shift(&mut self, next: ColumnId) -> bool {
        let OpPrecParser { actions, handles, .. } = self.parser;
        loop {
            let Frame { role: top, prefix } = self.top;
            let (role, prefix) = match actions[(top.index(), next.index())] {
                Action::Yields(role) => {
                    (self.observe)(top, next, Move::Shift(Relation::Yields, role));
                    self.below.push(self.top);
                    (role, PrefixId::EMPTY)
                }
                Action::Equal(role) => {
                    (self.observe)(top, next, Move::Shift(Relation::Equal, role));
                    (role, prefix)
                }
                Action::Takes => {
                    let handle = handles.with_operand(prefix, self.operand);
                    self.operand = handles.reduced(handle);
                    let Some(under) = self.below.pop_if(|_| self.operand != OperandId::NONE) else {
                        return false;
                    };
                    (self.observe)(top, next, Move::Reduce(handle));
                    self.restorer.handles.push(handle);
                    self.top = under;
                    continue;
                }
                Action::Error => return false,
            };
            let handle = handles.with_operand(prefix, self.operand);
            self.top = Frame { role, prefix: handles.with_terminal(handle, role) };
            self.operand = OperandId::NONE;
            return true;
        }
    }
}

/// Parses `tokens`.
pub(crate) fn run<'t>(
    parser: &OpPrecParser,
    mut tokens: TokenStream<'t>,
    observe: impl FnMut(RoleId, ColumnId, Move),
) -> Result<Tree<'t>, ParseError> {
    let Table { rules, roles, .. } = &parser.table;
    let restorer = Restorer::new(&parser.expansions, Events::new(&rules.grammar, tokens.text()));
    let top = Frame { role: roles.role(SiteId::BOTTOM), prefix: PrefixId::EMPTY };
    let (below, operand) = (Vec::new(), OperandId::NONE);
    let mut driver = Driver { parser, top, below, operand, restorer, observe };
    let mut since_catching_up = 0;
    while let batch @ [_, ..] = tokens.next_batch() {
        for &token in batch {
            driver.take(token)?;
        }
        driver.restorer.tokens.extend_from_slice(batch);
        // Catching up reads the whole stack, so a deep stack makes it rarer.
        since_catching_up += batch.len();
        if since_catching_up >= driver.below.len() {
            let stack = driver.below.iter().chain([&driver.top]).skip(1);
            driver.restorer.catch_up(stack.map(|frame| frame.prefix))?;
            since_catching_up = 0;
        }
    }
    driver.finish(tokens.end_marker())
}

impl<'t, O: FnMut(RoleId, ColumnId, Move)> Driver<'_, 't, O> {
    /// Shifts `token`, after an invisible operator if one belongs before it.
    #[inline(always)]
    fn take(&mut self, token: Token) -> Result<(), ParseError> {
        loop {
            let sight = self.parser.guide.sight(self.top.role, token.terminal());
            if !self.shift(sight.column) {
                return Err(self.reject(sight.column, token));
            } else if !sight.is_invisible {
                return Ok(());
            }
        }
    }

    /// Reduces what is left. Nothing shifts `$`, so that ends at an empty cell, at best `$`'s own.
    fn finish(mut self, end: Token) -> Result<Tree<'t>, ParseError> {
        let Table { rules, roles, .. } = &self.parser.table;
        let (column, start) = (roles.column(SiteId::END), rules.grammar.start());
        self.shift(column);
        if !self.below.is_empty() {
            return Err(self.reject(column, end));
        }
        let root = match self.operand {
            OperandId::NONE => rules.empty_sentence.clone(),
            operand => {
                self.parser.handles.can_be(operand, start).then(|| vec![Part::Operand(start)])
            }
        };
        (self.observe)(
            self.top.role,
            column,
            if root.is_some() { Move::Accept } else { Move::NoSentence },
        );
        Ok(self.restorer.finish(&root.ok_or(ParseError::Rejected(end))?)?)
    }

    fn reject(&mut self, next: ColumnId, token: Token) -> ParseError {
        let no_rule =
            matches!(self.parser.actions[(self.top.role.index(), next.index())], Action::Takes);
        (self.observe)(self.top.role, next, if no_rule { Move::NoRule } else { Move::NoRelation });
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
