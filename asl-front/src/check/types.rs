//! The typing rules. There are two families, numbers and text, and each has a narrow and a wide
//! type. Where two types of one family meet, the narrow one is widened; the families never mix.

use parselab_lexer::{Diagnostic, Span};

use super::Checker;
use crate::vocabulary::parse_real;
use crate::{Arithmetic, Expression, ExpressionId, ExpressionKind, Literal, Type, Unary};

impl<'t> Checker<'t> {
    pub(super) fn expression(
        &mut self,
        kind: ExpressionKind<'t>,
        ty: Option<Type>,
        span: Span,
    ) -> ExpressionId {
        self.program.expressions.push(Expression { kind, ty, span });
        ExpressionId::new(self.program.expressions.len() - 1)
    }

    pub(super) fn number(&mut self, span: Span) -> ExpressionId {
        let spelling = &self.text[span.range()];
        let (literal, ty) = if spelling.bytes().all(|byte| byte.is_ascii_digit()) {
            let fault = "is too large for an integer";
            (spelling.parse().map(Literal::Integer).map_err(|_| fault), Type::Integer)
        } else {
            (parse_real(spelling).map(Literal::Real), Type::Real)
        };
        match literal {
            Ok(literal) => self.expression(ExpressionKind::Literal(literal), Some(ty), span),
            Err(fault) => {
                self.findings.error(span, || does_not_fit(spelling, fault, ty, span));
                self.expression(ExpressionKind::Error, None, span)
            }
        }
    }

    pub(super) fn text(&mut self, span: Span) -> ExpressionId {
        if span.is_empty() {
            return self.expression(ExpressionKind::Error, None, span);
        }
        let text = self.text[span.range()].trim_matches('"');
        let ty = if text.parse::<char>().is_ok() { Type::Char } else { Type::String };
        self.expression(ExpressionKind::Literal(Literal::Text(text)), Some(ty), span)
    }

    pub(super) fn sign(
        &mut self,
        is_minus: bool,
        operand: ExpressionId,
        span: Span,
    ) -> ExpressionId {
        let ty = self.number_type(if is_minus { "-" } else { "+" }, &[operand]);
        if is_minus {
            return self.expression(ExpressionKind::Unary(Unary::Minus, operand), ty, span);
        }
        self.program.expressions[operand.index()].ty = ty;
        operand
    }

    pub(super) fn arithmetic(
        &mut self,
        operator: Arithmetic,
        operands: [ExpressionId; 2],
        span: Span,
    ) -> ExpressionId {
        let divisor = self.program[operands[1]];
        if operator == Arithmetic::Divide && self.is_zero(divisor) {
            self.findings.warning(span, || {
                Diagnostic::warning("division-by-zero", "division by zero")
                    .with_label(divisor.span, "the run will stop if it gets here")
            });
        }
        let ty = self.number_type(operator, &operands);
        let [left, right] = operands.map(|operand| self.widen(operand, ty));
        self.expression(ExpressionKind::Binary(operator, left, right), ty, span)
    }

    /// The two sides of a comparison, brought to one type.
    pub(super) fn compared(&mut self, operands: [ExpressionId; 2]) -> [ExpressionId; 2] {
        let [left, right] = operands.map(|operand| self.program[operand]);
        let Some((first, second)) = left.ty.zip(right.ty) else { return operands };
        if first.is_number() != second.is_number() {
            self.findings.error(left.span, || {
                mismatch(format!("cannot compare {} with {}", first.one(), second.one()))
                    .with_label(left.span, format!("this is {}", first.one()))
                    .with_label(right.span, format!("this is {}", second.one()))
                    .with_note("numbers compare with numbers, and text with text")
            });
        }
        [self.widen(operands[0], right.ty), self.widen(operands[1], left.ty)]
    }

    /// The value of an assignment, brought to the type of its target.
    pub(super) fn assigned(&mut self, target: ExpressionId, value: ExpressionId) -> ExpressionId {
        let target = self.program[target];
        let value = self.widen(value, target.ty);
        let Expression { ty, span, .. } = self.program[value];
        if let (ExpressionKind::Variable(id), Some(wanted), Some(found)) =
            (target.kind, target.ty, ty)
            && wanted != found
        {
            let (name, declared) = (self.program[id].name, self.program[id].span);
            let why = match (wanted, found) {
                (Type::Integer, Type::Real) => "a real never becomes an integer by itself",
                (Type::Char, Type::String) => "a char takes a text of exactly one character",
                _ => "numbers and text never turn into each other",
            };
            self.findings.error(span, || {
                mismatch(format!("cannot assign {} to the {wanted} `{name}`", found.one()))
                    .with_label(span, format!("this is {}", found.one()))
                    .with_label(declared, format!("`{name}` is declared as {}", wanted.one()))
                    .with_note(why)
                    .with_help(format!("declare `{name}` as `{found}`, or assign {}", wanted.one()))
            });
        }
        value
    }

    /// The widest type of the operands of `operator`, which must all be numbers.
    fn number_type(&mut self, operator: impl ToString, operands: &[ExpressionId]) -> Option<Type> {
        let mut widest = Some(Type::Integer);
        for &operand in operands {
            let Expression { ty, span, .. } = self.program[operand];
            match ty {
                Some(Type::Integer) => {}
                Some(Type::Real) => widest = widest.and(ty),
                Some(text) => {
                    self.findings.error(span, || not_a_number(&operator.to_string(), text, span));
                    return None;
                }
                None => widest = None,
            }
        }
        widest
    }

    /// `operand` converted to `to`, if that is a widening; otherwise as it is.
    fn widen(&mut self, operand: ExpressionId, to: Option<Type>) -> ExpressionId {
        let Expression { kind, ty, span } = self.program[operand];
        let conversion = match (ty, to, kind) {
            (Some(Type::Integer), Some(Type::Real), _) => Unary::IntToReal,
            // A text of one character is as good a string as it is a char.
            (Some(Type::Char), Some(Type::String), ExpressionKind::Literal(_)) => {
                self.program.expressions[operand.index()].ty = to;
                return operand;
            }
            (Some(Type::Char), Some(Type::String), _) => Unary::CharToString,
            _ => return operand,
        };
        self.expression(ExpressionKind::Unary(conversion, operand), to, span)
    }

    fn is_zero(&self, expression: Expression<'_>) -> bool {
        let unsigned = match expression.kind {
            ExpressionKind::Unary(Unary::Minus, operand) => self.program[operand].kind,
            kind => kind,
        };
        matches!(unsigned, ExpressionKind::Literal(Literal::Integer(0) | Literal::Real(0.0)))
    }
}

fn mismatch(message: String) -> Diagnostic {
    Diagnostic::error("type-mismatch", message)
}

fn not_a_number(operator: &str, found: Type, span: Span) -> Diagnostic {
    let error = mismatch(format!("`{operator}` takes numbers, not {}", found.one()))
        .with_label(span, format!("this is {}", found.one()));
    match operator {
        "+" => error.with_help("to print several things in a row, put `,` between them"),
        _ => error,
    }
}

fn does_not_fit(spelling: &str, fault: &str, ty: Type, span: Span) -> Diagnostic {
    let error = Diagnostic::error("literal-range", format!("`{spelling}` {fault}"));
    match (ty, spelling) {
        (Type::Integer, "9223372036854775808") => {
            error.with_label(span, "one more than the largest integer").with_help(
                "a sign is no part of a literal: the smallest is `-9223372036854775807 - 1`",
            )
        }
        (Type::Integer, _) => error
            .with_label(span, format!("the largest integer is {}", i64::MAX))
            .with_help("add `.0` to make it a real"),
        _ => error.with_label(span, "the size of a real lies between about 5e-324 and 1.8e308"),
    }
}
