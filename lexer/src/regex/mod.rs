//! Regular expressions, as a tree of the textbook's operators.
//!
//! `regex-syntax` reads the notation and knows Unicode's classes. We take its tree as written,
//! before any simplification, so that `a|b` gives the automaton that a student would draw.

mod char_set;
mod lower;
mod textbook;

pub use char_set::CharSet;

use crate::{Diagnostic, Limit, Span};

const PATTERN_BYTES: Limit = Limit::new("bytes in a pattern", 1_000_000, "split the pattern");

/// A regular expression.
///
/// ```
/// use parselab_lexer::Regex;
///
/// assert!(Regex::parse("(-|ε)[0-9]*")?.matches_empty());
/// assert_eq!(Regex::parse("(ab").unwrap_err().code(), "regex-syntax");
/// # Ok::<(), parselab_lexer::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Regex {
    pub(crate) expression: Expression,
    warnings: Vec<Diagnostic>,
}

/// The reader limits nesting, so code may recurse on this tree.
#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Empty,
    /// Any one character of a set, which is never empty.
    Symbol(CharSet),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat {
        body: Box<Expression>,
        min: u32,
        max: Option<u32>,
    },
}

impl Regex {
    /// Reads a pattern. Diagnostics point into `pattern`.
    pub fn parse(pattern: &str) -> Result<Regex, Diagnostic> {
        PATTERN_BYTES.check(pattern.len())?;
        Self::parse_at(pattern, Span::new(0, pattern.len()))
    }

    /// Reads a pattern that stands at `place` in a file. Diagnostics point into that file.
    #[doc(hidden)]
    pub fn parse_at(pattern: &str, place: Span) -> Result<Regex, Diagnostic> {
        PATTERN_BYTES.check(pattern.len())?;
        let standard = textbook::standardise(pattern, place);
        Ok(Regex { expression: lower::read(&standard)?, warnings: standard.warnings })
    }

    /// Matches exactly `text`.
    pub fn literal(text: &str) -> Regex {
        Self::spelling(text, |character| [character, character])
    }

    /// Matches `text` in any ASCII letter case.
    pub fn caseless_literal(text: &str) -> Regex {
        Self::spelling(text, |letter| [letter.to_ascii_uppercase(), letter.to_ascii_lowercase()])
    }

    fn spelling(text: &str, forms: impl Fn(char) -> [char; 2]) -> Regex {
        let symbol = |character| CharSet::new(forms(character).map(|form| (form, form)));
        let symbols = text.chars().map(symbol).map(Expression::Symbol).collect();
        Regex { expression: Expression::Sequence(symbols), warnings: Vec::new() }
    }

    /// Whether it matches the empty string.
    pub fn matches_empty(&self) -> bool {
        self.expression.matches_empty()
    }

    /// Where the pattern could be read in two ways, and which was taken.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl Expression {
    fn matches_empty(&self) -> bool {
        match self {
            Expression::Empty => true,
            Expression::Symbol(_) => false,
            Expression::Sequence(parts) => parts.iter().all(Self::matches_empty),
            Expression::Choice(choices) => choices.iter().any(Self::matches_empty),
            Expression::Repeat { body, min, .. } => *min == 0 || body.matches_empty(),
        }
    }
}
