//! From the typed AST to three-address code, in one pass.
//!
//! An expression is translated in postorder, with a new temporary for each operator. An `If`
//! jumps over the branch that is not taken:
//!
//! ```text
//! If (a < b) S Else T        ifFalse a < b goto L1
//!                            S
//!                            goto L2
//!                        L1: T
//!                        L2:
//! ```

use parselab_lexer::Span;

use super::{Code, Instruction, LabelId, Operand, Operation, TemporaryId, listing};
use crate::{ExpressionId, ExpressionKind, Program, Statement, StatementKind, Step, VariableId};

impl<'t> Code<'t> {
    /// The code of `program`, unless it has errors of syntax or of meaning.
    pub fn new(program: &Program<'t>) -> Option<Code<'t>> {
        if !program.is_valid {
            return None;
        }
        let variables = program.variables();
        let code = Code {
            instructions: Vec::new(),
            variables: variables.iter().map(|it| Some((it.name, it.ty?))).collect::<Option<_>>()?,
            temporaries: Vec::new(),
            label_count: 0,
            has_look_alike: variables
                .iter()
                .any(|variable| listing::looks_generated(variable.name)),
        };
        let mut translator = Translator { program, code, operands: Vec::new(), labels: Vec::new() };
        program.walk().try_for_each(|step| translator.step(step))?;
        Some(translator.code)
    }
}

/// Its methods give `None` for what only an invalid program can hold.
struct Translator<'p, 't> {
    program: &'p Program<'t>,
    code: Code<'t>,
    /// The addresses of the operands that wait for their operator.
    operands: Vec<Operand<'t>>,
    /// For each open `If`, the label that ends the current branch.
    labels: Vec<LabelId>,
}

impl<'t> Translator<'_, 't> {
    fn step(&mut self, step: Step) -> Option<()> {
        match step {
            Step::Statement(id) => self.statement(&self.program[id])?,
            Step::Else(id) => {
                let (otherwise, end) = (self.labels.pop()?, self.open_label());
                self.emit(Operation::Jump(end), self.program[id].span);
                self.emit(Operation::Label(otherwise), self.program[id].span);
            }
            Step::EndIf(id) => {
                let end = self.labels.pop()?;
                self.emit(Operation::Label(end), self.program[id].span);
            }
        }
        Some(())
    }

    fn statement(&mut self, statement: &Statement) -> Option<()> {
        match &statement.kind {
            &StatementKind::Assign(target, value) => {
                let copy = Operation::Copy(self.variable(target)?, self.expression(value)?);
                self.emit(copy, statement.span);
            }
            StatementKind::Print(items) => {
                for &item in items {
                    let print = Operation::Print(self.expression(item)?);
                    self.emit(print, self.program[item].span);
                }
                self.emit(Operation::Newline, statement.span);
            }
            StatementKind::Input(targets) => {
                for &target in targets {
                    self.emit(Operation::Input(self.variable(target)?), self.program[target].span);
                }
            }
            StatementKind::If(test, ..) => {
                let (left, right) = (self.expression(test.left)?, self.expression(test.right)?);
                let jump = Operation::JumpUnless(left, test.relation, right, self.open_label());
                self.emit(jump, test.span);
            }
        }
        Some(())
    }

    /// Emits the code of an expression, and gives the address of its value.
    fn expression(&mut self, root: ExpressionId) -> Option<Operand<'t>> {
        for part in self.program.postorder(root).map(|id| self.program[id]) {
            let result = TemporaryId::new(self.code.temporaries.len());
            let (address, operation) = match part.kind {
                ExpressionKind::Literal(literal) => (Operand::Literal(literal), None),
                ExpressionKind::Variable(variable) => (Operand::Variable(variable), None),
                ExpressionKind::Unary(operator, _) => {
                    let operation = Operation::Unary(result, operator, self.operands.pop()?);
                    (Operand::Temporary(result), Some(operation))
                }
                ExpressionKind::Binary(operator, ..) => {
                    let (right, left) = (self.operands.pop()?, self.operands.pop()?);
                    let operation = Operation::Binary(result, left, operator, right);
                    (Operand::Temporary(result), Some(operation))
                }
                ExpressionKind::Error => return None,
            };
            if let Some(operation) = operation {
                self.code.temporaries.push(part.ty?);
                self.emit(operation, part.span);
            }
            self.operands.push(address);
        }
        self.operands.pop()
    }

    fn variable(&self, target: ExpressionId) -> Option<VariableId> {
        match self.program[target].kind {
            ExpressionKind::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    fn open_label(&mut self) -> LabelId {
        let label = LabelId::new(self.code.label_count);
        self.code.label_count += 1;
        self.labels.push(label);
        label
    }

    fn emit(&mut self, operation: Operation<'t>, span: Span) {
        self.code.instructions.push(Instruction { operation, span });
    }
}
