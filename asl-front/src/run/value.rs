//! Values at run time, and arithmetic that never wraps round or goes to infinity.

use std::fmt;
use std::rc::Rc;

use parselab_lexer::{Diagnostic, Span};

use crate::{Arithmetic, Literal, Type, Unary};

/// Text compares byte by byte, which in UTF-8 is by code point.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub(super) enum Value {
    Integer(i64),
    Real(f64),
    Text(Rc<str>),
}

impl Value {
    pub(super) fn initial(ty: Type) -> Value {
        match ty {
            Type::Integer => Value::Integer(0),
            Type::Real => Value::Real(0.0),
            Type::Char | Type::String => Value::Text("".into()),
        }
    }

    pub(super) fn unary(self, operator: Unary, span: Span) -> Result<Value, Diagnostic> {
        match (operator, &self) {
            (Unary::Minus, Value::Integer(integer)) => {
                let negated = integer.checked_neg().map(Value::Integer);
                negated.ok_or_else(|| self.overflow(&format!("-({self})"), span))
            }
            (Unary::Minus, Value::Real(real)) => Ok(Value::Real(-real)),
            (Unary::IntToReal, &Value::Integer(integer)) => Ok(Value::Real(integer as f64)),
            _ => Ok(self),
        }
    }

    pub(super) fn binary(
        &self,
        operator: Arithmetic,
        right: &Value,
        span: Span,
    ) -> Result<Value, Diagnostic> {
        if operator == Arithmetic::Divide && matches!(right, Value::Integer(0) | Value::Real(0.0)) {
            let error = Diagnostic::error("division-by-zero", "division by zero");
            return Err(error.with_label(span, format!("this is {self} / {right}")));
        }
        let result = match (self, right) {
            (&Value::Integer(left), &Value::Integer(right)) => match operator {
                Arithmetic::Add => left.checked_add(right),
                Arithmetic::Subtract => left.checked_sub(right),
                Arithmetic::Multiply => left.checked_mul(right),
                Arithmetic::Divide => left.checked_div(right),
            }
            .map(Value::Integer),
            (Value::Real(left), Value::Real(right)) => {
                let real = match operator {
                    Arithmetic::Add => left + right,
                    Arithmetic::Subtract => left - right,
                    Arithmetic::Multiply => left * right,
                    Arithmetic::Divide => left / right,
                };
                real.is_finite().then_some(Value::Real(real))
            }
            _ => unreachable!("the operands of arithmetic are numbers of one type"),
        };
        result.ok_or_else(|| self.overflow(&format!("{self} {operator} {right}"), span))
    }

    /// The result of `sum`, which has the type of this value, does not fit.
    fn overflow(&self, sum: &str, span: Span) -> Diagnostic {
        let (ty, range) = match self {
            Value::Integer(_) => (Type::Integer, format!("{} to {}", i64::MIN, i64::MAX)),
            _ => (Type::Real, "about -1.8e308 to 1.8e308".to_owned()),
        };
        Diagnostic::error("overflow", format!("overflow: the result does not fit in {}", ty.one()))
            .with_label(span, format!("this is {sum}"))
            .with_note(format!("{} runs from {range}", ty.one()))
    }
}

impl From<Literal<'_>> for Value {
    fn from(literal: Literal<'_>) -> Self {
        match literal {
            Literal::Integer(integer) => Value::Integer(integer),
            Literal::Real(real) => Value::Real(real),
            Literal::Text(text) => Value::Text(text.into()),
        }
    }
}

/// As `Print` writes it.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Integer(integer) => integer.fmt(out),
            Value::Real(real) => Literal::Real(*real).fmt(out),
            Value::Text(text) => text.fmt(out),
        }
    }
}
