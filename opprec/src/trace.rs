//! The driver's moves as the textbook's table: stack, relation, input, action.

use parselab_grammar::{Direction, Step, StepKind, Trace};
use parselab_lexer::Token;

use crate::driver::Move;
use crate::floyd::Relation;
use crate::handles::HandleId;
use crate::parser::OpPrecParser;
use crate::roles::{ColumnId, RoleId};

/// Follows the driver, and keeps the stack of symbols that the driver has no need of.
pub(crate) struct Tracer<'a> {
    parser: &'a OpPrecParser,
    trace: &'a mut Trace,
    rules: Vec<(&'a str, Vec<&'a str>)>,
    tokens: &'a [Token],
    consumed: usize,
    stack: Vec<&'a str>,
    /// Where each handle under way begins on the stack.
    starts: Vec<usize>,
    operand_on_top: bool,
}

impl<'a> Tracer<'a> {
    pub(crate) fn new(parser: &'a OpPrecParser, tokens: &'a [Token], trace: &'a mut Trace) -> Self {
        trace.begin(Direction::BottomUp, &["stack", "relation", "input", "action"]);
        let (rules, stack, starts) = (parser.names.rules(&parser.table), vec!["$"], Vec::new());
        Self { parser, trace, rules, tokens, consumed: 0, stack, starts, operand_on_top: false }
    }

    pub(crate) fn observe(&mut self, top: RoleId, next: ColumnId, made: Move) {
        // Only a move that will be kept is worth wording.
        let mut trace = std::mem::replace(self.trace, Trace::new(0));
        trace.record(|| self.step(top, next, made));
        *self.trace = trace;
        match made {
            Move::Shift(relation, role) => {
                if relation == Relation::Yields {
                    self.starts.push(self.stack.len() - usize::from(self.operand_on_top));
                }
                self.stack.push(&self.parser.names.roles[role.index()]);
                self.consumed += usize::from(!self.is_invisible(next));
            }
            Move::Reduce(handle) => {
                self.stack.truncate(self.starts.pop().unwrap_or(1));
                let left = self.fitting(handle).next().map(|rule| self.rules[rule].0);
                self.stack.extend(left);
            }
            _ => {}
        }
        self.operand_on_top = matches!(made, Move::Reduce(_));
    }

    fn step(&self, top: RoleId, next: ColumnId, made: Move) -> Step {
        let (names, grammar) = (&self.parser.names, &self.parser.table.rules.grammar);
        let (row, column) = (&names.roles[top.index()], names.columns.get(next.index()));
        let rest = self.tokens[self.consumed..].iter().map(|token| grammar.name(token.terminal()));
        let invisible = column.filter(|_| self.is_invisible(next)).map(String::as_str);
        let mut input = invisible.into_iter().chain(rest).chain(["$"]).peekable();
        let shown = column.map_or(*input.peek().unwrap_or(&"$"), String::as_str);
        let (kind, relation, action) = match made {
            Move::Shift(relation, _) => (StepKind::Shift, relation.sign(), "shift".to_owned()),
            Move::Reduce(handle) => {
                let text = |rule: usize| {
                    format!("{} → {}", self.rules[rule].0, self.rules[rule].1.join(" "))
                };
                let rules: Vec<String> = self.fitting(handle).map(text).collect();
                (StepKind::Reduce, ">", format!("reduce {}", rules.join(" or ")))
            }
            Move::NoRelation => {
                (StepKind::Error, "", format!("error: no relation between {row} and {shown}"))
            }
            Move::NoRule => {
                let handle = &self.stack[self.starts.last().copied().unwrap_or(1)..];
                let handle = Step::show_last(handle.iter().copied());
                (StepKind::Error, ">", format!("error: no production fits {handle}"))
            }
            Move::NoSentence => {
                let start = grammar.name(grammar.start());
                (StepKind::Error, "", format!("error: the input does not reduce to {start}"))
            }
            Move::Accept => (StepKind::Accept, "", "accept".to_owned()),
        };
        let stack = Step::show_last(self.stack.iter().copied());
        let cells = vec![stack, relation.to_owned(), Step::show_first(input), action];
        let mut step = Step::new(kind, self.consumed, cells);
        step.table_cell = column.map(|column| (row.clone(), column.clone()));
        step
    }

    /// The rules whose right side is `handle`.
    fn fitting(&self, handle: HandleId) -> impl Iterator<Item = usize> + use<'a> {
        let OpPrecParser { handles, table, .. } = self.parser;
        let rules = handles.readings[handle.index()].iter().map(|reading| reading.rule);
        rules.filter(|&rule| !table.rules.rules[rule].is_unit())
    }

    fn is_invisible(&self, column: ColumnId) -> bool {
        let table = &self.parser.table;
        let site = table.roles.column_sites.get(column.index());
        site.is_some_and(|&site| table.sites[site].terminal.is_none())
    }
}
