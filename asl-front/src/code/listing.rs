//! Three-address code as text and as quadruples.
//!
//! Temporaries are `t1`, `t2` and labels `L1`, `L2`. If a variable has a name of that form they
//! are `_t1` and `_L1` instead, which no variable can be called.

use std::fmt;

use super::{Code, Instruction, LabelId, Operand, Operation, TemporaryId};
use crate::VariableId;

pub(super) fn looks_generated(name: &str) -> bool {
    let is_number = |rest: &str| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit());
    name.strip_prefix(['t', 'L']).is_some_and(is_number)
}

impl Code<'_> {
    /// One of its instructions as a line of the listing.
    pub fn line(&self, instruction: &Instruction<'_>) -> String {
        let [operator, first, second, result] = self.quadruple(instruction);
        match instruction.operation {
            Operation::Copy(..) => format!("{result} = {first}"),
            Operation::Unary(..) => format!("{result} = {operator} {first}"),
            Operation::Binary(..) => format!("{result} = {first} {operator} {second}"),
            Operation::Label(_) => format!("{result}:"),
            Operation::JumpUnless(_, relation, ..) => {
                format!("ifFalse {first} {relation} {second} goto {result}")
            }
            Operation::Jump(_) | Operation::Input(_) => format!("{operator} {result}"),
            Operation::Print(_) => format!("{operator} {first}"),
            Operation::Newline => operator,
        }
    }

    /// One of its instructions as operator, two arguments and result. Unused fields are empty.
    pub fn quadruple(&self, instruction: &Instruction<'_>) -> [String; 4] {
        let mark = if self.has_look_alike { "_" } else { "" };
        let label = |id: LabelId| format!("{mark}L{}", id.index() + 1);
        let temporary = |id: TemporaryId| format!("{mark}t{}", id.index() + 1);
        let variable = |id: VariableId| self.variables[id.index()].0.to_owned();
        let address = |operand: Operand<'_>| match operand {
            Operand::Literal(literal) => literal.to_string(),
            Operand::Variable(id) => variable(id),
            Operand::Temporary(id) => temporary(id),
        };
        let none = String::new;
        match instruction.operation {
            Operation::Copy(to, value) => ["=".into(), address(value), none(), variable(to)],
            Operation::Unary(to, operator, operand) => {
                [operator.to_string(), address(operand), none(), temporary(to)]
            }
            Operation::Binary(to, left, operator, right) => {
                [operator.to_string(), address(left), address(right), temporary(to)]
            }
            Operation::Label(id) => ["label".into(), none(), none(), label(id)],
            Operation::Jump(to) => ["goto".into(), none(), none(), label(to)],
            Operation::JumpUnless(left, relation, right, to) => {
                [format!("ifFalse {relation}"), address(left), address(right), label(to)]
            }
            Operation::Input(to) => ["input".into(), none(), none(), variable(to)],
            Operation::Print(item) => ["print".into(), address(item), none(), none()],
            Operation::Newline => ["newline".into(), none(), none(), none()],
        }
    }
}

impl fmt::Display for Code<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.instructions.iter().try_for_each(|each| writeln!(out, "{}", self.line(each)))
    }
}
