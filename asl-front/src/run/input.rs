//! The `Input` statement. Lines are read only when needed, so a program can talk to a person.

use std::io::{BufRead, Read, Write};
use std::num::IntErrorKind;

use parselab_lexer::{Diagnostic, Limit, Span};

use super::RunError;
use super::value::Value;
use crate::Type;
use crate::vocabulary::parse_real;

const INPUT_LINE: Limit = Limit::new("bytes in a line of input", 64_000_000, "break the line");

pub(super) struct Reader<'a> {
    input: &'a mut dyn BufRead,
    line: String,
    /// How much of `line` has been taken.
    taken: usize,
    lines_read: usize,
    /// The last line ended in CR, so an LF that comes next is no line of its own.
    after_return: bool,
}

impl<'a> Reader<'a> {
    pub(super) fn new(input: &'a mut dyn BufRead) -> Self {
        Self { input, line: String::new(), taken: 0, lines_read: 0, after_return: false }
    }

    /// The value for the variable `name`, which an `Input` statement names at `span`.
    pub(super) fn read(
        &mut self,
        name: &str,
        ty: Type,
        span: Span,
        output: &mut dyn Write,
    ) -> Result<Value, RunError> {
        let wanted = || format!("`{name}` needs {}", ty.one());
        while self.line[self.taken..].trim_start().is_empty() {
            output.flush()?;
            self.next_line().map_err(|error| error.with_label(span, wanted()))?;
            if ty == Type::String {
                break;
            }
        }
        let rest = self.line[self.taken..].trim_start();
        let (text, length) = match ty {
            Type::String => (rest.trim_end(), rest.len()),
            _ => rest.split_whitespace().next().map_or(("", 0), |word| (word, word.len())),
        };
        self.taken = self.line.len() - rest.len() + length;
        parse(text, ty).map_err(|fault| {
            let message = format!("`{text}`, on line {} of the input, {fault}", self.lines_read);
            Diagnostic::error("bad-input", message).with_label(span, wanted()).into()
        })
    }

    /// Reads up to LF, CRLF or CR, and never waits for a byte beyond that.
    fn next_line(&mut self) -> Result<(), Diagnostic> {
        let (mut line, mut has_line_end) = (Vec::new(), false);
        let unreadable = |cause: &dyn std::fmt::Display| {
            Diagnostic::error("bad-input", format!("cannot read the input: {cause}"))
        };
        for byte in (&mut self.input).bytes() {
            let byte = byte.map_err(|error| unreadable(&error))?;
            match (std::mem::replace(&mut self.after_return, byte == b'\r'), byte) {
                (true, b'\n') => {}
                (_, b'\n' | b'\r') => has_line_end = true,
                _ => line.push(byte),
            }
            INPUT_LINE.check(line.len())?;
            if has_line_end {
                break;
            }
        }
        if line.is_empty() && !has_line_end {
            return Err(Diagnostic::error("missing-input", "the input ended too soon"));
        }
        self.lines_read += 1;
        // A zero byte is valid UTF-8, but in a line of text it is a sign of UTF-16.
        let text = String::from_utf8(line).ok().filter(|line| !line.contains('\0'));
        self.line =
            text.ok_or_else(|| unreadable(&format!("line {} is not UTF-8 text", self.lines_read)))?;
        self.taken = self.line.len() - self.line.trim_start_matches('\u{feff}').len();
        Ok(())
    }
}

fn parse(text: &str, ty: Type) -> Result<Value, &'static str> {
    match ty {
        Type::Integer => {
            text.parse::<i64>().map(Value::Integer).map_err(|error| match error.kind() {
                IntErrorKind::PosOverflow | IntErrorKind::NegOverflow => {
                    "does not fit in an integer"
                }
                _ => "is not an integer",
            })
        }
        // Rust would also take `inf` and `NaN`.
        Type::Real if !text.contains(|digit: char| digit.is_ascii_digit()) => {
            Err("is not a number")
        }
        Type::Real => parse_real(text).map(Value::Real),
        Type::Char if text.parse::<char>().is_err() => Err("is more than one character"),
        Type::Char | Type::String => Ok(Value::Text(text.into())),
    }
}
