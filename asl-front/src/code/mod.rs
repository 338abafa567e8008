//! Three-address code: a flat list of instructions, each with at most one operator.
//!
//! It is typed, and converts nothing unasked: both operands of an instruction have the same type.
//! Each temporary is set by exactly one instruction, every jump goes forwards, and every
//! instruction keeps its place in the source.

mod listing;
mod translate;

use parselab_lexer::{Span, define_id};

use crate::{Arithmetic, Literal, Relation, Type, Unary, VariableId};

define_id! {
    /// A value that the translation needed a name for.
    pub struct TemporaryId;
}

define_id! {
    /// A place that a jump can go to.
    pub struct LabelId;
}

/// The three-address code of a valid program. It displays as a listing.
///
/// ```
/// use parselab_asl::{Code, LogosLexer};
/// use parselab_grammar::{OnConflict, Parser};
/// use parselab_lexer::Lexer;
/// use parselab_lr::{LrMethod, LrParser};
///
/// let parser = LrParser::new(parselab_asl::grammar(), LrMethod::Slr, OnConflict::Refuse)?;
/// let tree = parser.parse(LogosLexer::new().tokens("Begin x : real Input x Print x / 2 End"))?;
/// let code = Code::new(&parselab_asl::check(&tree)).unwrap();
/// assert_eq!(code.to_string(), "input x\nt1 = inttoreal 2\nt2 = x / t1\nprint t2\nnewline\n");
///
/// let mut output = Vec::new();
/// code.run(&mut "5".as_bytes(), &mut output)?;
/// assert_eq!(output, b"2.5\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Code<'t> {
    pub(crate) instructions: Vec<Instruction<'t>>,
    pub(crate) variables: Vec<(&'t str, Type)>,
    pub(crate) temporaries: Vec<Type>,
    pub(crate) label_count: usize,
    /// Some variable has a name such as `t1` or `L1`.
    has_look_alike: bool,
}

/// One step of [`Code`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instruction<'t> {
    /// What it does.
    pub operation: Operation<'t>,
    /// The source text that it comes from.
    pub span: Span,
}

/// What an [`Instruction`] does.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Operation<'t> {
    /// `x = a`
    Copy(VariableId, Operand<'t>),
    /// `t1 = inttoreal a`
    Unary(TemporaryId, Unary, Operand<'t>),
    /// `t1 = a + b`
    Binary(TemporaryId, Operand<'t>, Arithmetic, Operand<'t>),
    /// `L1:`
    Label(LabelId),
    /// `goto L1`
    Jump(LabelId),
    /// `ifFalse a < b goto L1`
    JumpUnless(Operand<'t>, Relation, Operand<'t>, LabelId),
    /// `input x`
    Input(VariableId),
    /// `print a`, without a line end.
    Print(Operand<'t>),
    /// `newline`
    Newline,
}

/// Where an [`Instruction`] gets a value: an *address*.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Operand<'t> {
    /// A constant.
    Literal(Literal<'t>),
    /// A variable of the program.
    Variable(VariableId),
    /// The result of an earlier instruction.
    Temporary(TemporaryId),
}

impl<'t> Code<'t> {
    /// The instructions, in order.
    pub fn instructions(&self) -> &[Instruction<'t>] {
        &self.instructions
    }

    /// The type of an operand. A text constant counts as a `string`, though one of a single
    /// character may also stand for a `char`.
    pub fn type_of(&self, operand: Operand<'_>) -> Type {
        match operand {
            Operand::Literal(Literal::Integer(_)) => Type::Integer,
            Operand::Literal(Literal::Real(_)) => Type::Real,
            Operand::Literal(Literal::Text(_)) => Type::String,
            Operand::Variable(variable) => self.variables[variable.index()].1,
            Operand::Temporary(temporary) => self.temporaries[temporary.index()],
        }
    }
}
