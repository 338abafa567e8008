//! The interpreter of three-address code.

mod input;
mod value;

use std::io::{self, BufRead, Write};

use parselab_lexer::Diagnostic;

use self::input::Reader;
use self::value::Value;
use crate::{Code, Instruction, Operand, Operation};

/// Why a run stopped early.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// The program or its input is at fault. The diagnostic points at the source.
    #[error(transparent)]
    Fault(#[from] Diagnostic),
    /// The output could not be written.
    #[error(transparent)]
    Output(#[from] io::Error),
}

impl Code<'_> {
    /// Runs the code. `output` is flushed before each line of `input` is awaited, and at the end.
    pub fn run(&self, input: &mut dyn BufRead, output: &mut dyn Write) -> Result<(), RunError> {
        let mut label_places = vec![0; self.label_count];
        for (place, instruction) in self.instructions.iter().enumerate() {
            if let Operation::Label(label) = instruction.operation {
                label_places[label.index()] = place;
            }
        }
        let mut machine = Machine {
            code: self,
            label_places,
            variables: self.variables.iter().map(|&(_, ty)| Value::initial(ty)).collect(),
            temporaries: vec![Value::Integer(0); self.temporaries.len()],
            next: 0,
            reader: Reader::new(input),
        };
        let outcome = machine.run(output);
        output.flush()?;
        outcome
    }
}

struct Machine<'a, 't> {
    code: &'a Code<'t>,
    label_places: Vec<usize>,
    variables: Vec<Value>,
    temporaries: Vec<Value>,
    /// The index of the next instruction.
    next: usize,
    reader: Reader<'a>,
}

impl Machine<'_, '_> {
    fn run(&mut self, output: &mut dyn Write) -> Result<(), RunError> {
        while let Some(&Instruction { operation, span }) = self.code.instructions.get(self.next) {
            self.next += 1;
            match operation {
                Operation::Copy(to, value) => self.variables[to.index()] = self.value(value),
                Operation::Unary(to, operator, operand) => {
                    self.temporaries[to.index()] = self.value(operand).unary(operator, span)?;
                }
                Operation::Binary(to, left, operator, right) => {
                    let (left, right) = (self.value(left), self.value(right));
                    self.temporaries[to.index()] = left.binary(operator, &right, span)?;
                }
                Operation::Label(_) => {}
                Operation::Jump(label) => self.next = self.label_places[label.index()],
                Operation::JumpUnless(left, relation, right, label) => {
                    let ordering = self.value(left).partial_cmp(&self.value(right));
                    if !ordering.is_some_and(|ordering| relation.holds(ordering)) {
                        self.next = self.label_places[label.index()];
                    }
                }
                Operation::Input(to) => {
                    let (name, ty) = self.code.variables[to.index()];
                    self.variables[to.index()] = self.reader.read(name, ty, span, output)?;
                }
                Operation::Print(item) => write!(output, "{}", self.value(item))?,
                Operation::Newline => writeln!(output)?,
            }
        }
        Ok(())
    }

    fn value(&self, operand: Operand<'_>) -> Value {
        match operand {
            Operand::Literal(literal) => literal.into(),
            Operand::Variable(variable) => self.variables[variable.index()].clone(),
            Operand::Temporary(temporary) => self.temporaries[temporary.index()].clone(),
        }
    }
}
