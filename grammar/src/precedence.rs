//! Precedence declarations, and the one rule by which every parser applies them.
//!
//! The rule is yacc's. When a production is complete and the next terminal could extend it, the
//! one on the higher level wins; on the same level, the level's associativity decides.

use std::cmp::Ordering;

use crate::{Grammar, ProductionId, TerminalId};

/// How operators of one level group with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Associativity {
    /// `%left`: `a - b - c` is `(a - b) - c`.
    Left,
    /// `%right`: `a ↑ b ↑ c` is `a ↑ (b ↑ c)`.
    Right,
    /// `%nonassoc`: `a < b < c` is an error.
    NonAssociative,
    /// `%precedence`: not said, so a clash within the level stays a conflict.
    Unspecified,
}

/// One line of precedence declarations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Level {
    /// The directive that opens the line.
    pub associativity: Associativity,
    /// The terminals on it, and any names that only `%prec` uses.
    pub names: Vec<String>,
}

/// The precedence of a terminal or a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Precedence {
    /// The position in [`Grammar::levels`]. A higher level binds tighter.
    pub level: usize,
    /// That level's associativity.
    pub associativity: Associativity,
}

/// What the declarations say to do with a complete production before a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Resolution {
    /// Take the terminal first.
    Shift,
    /// Finish the production first.
    Reduce,
    /// Do neither: the input is in error.
    Error,
}

impl Grammar {
    /// The precedence declarations, loosest first.
    pub fn levels(&self) -> &[Level] {
        &self.0.levels
    }

    /// Settles a clash between finishing `production` and taking `next`, if the declarations can.
    ///
    /// ```
    /// use parselab_grammar::{Grammar, Resolution};
    ///
    /// let grammar = Grammar::parse("%left +\n%left *\nE -> E + E | E * E | id")?;
    /// let sum = grammar[grammar.start()].productions()[0];
    /// let before = |name| grammar.resolve(sum, grammar.find_terminal(name)?);
    /// assert_eq!(before("*"), Some(Resolution::Shift));
    /// assert_eq!(before("+"), Some(Resolution::Reduce));
    /// assert_eq!(before("id"), None);
    /// # Ok::<(), parselab_grammar::GrammarError>(())
    /// ```
    pub fn resolve(&self, production: ProductionId, next: TerminalId) -> Option<Resolution> {
        let (complete, next) = (self[production].precedence?, self[next].precedence?);
        match (complete.level.cmp(&next.level), next.associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => {
                Some(Resolution::Reduce)
            }
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => {
                Some(Resolution::Shift)
            }
            (Ordering::Equal, Associativity::NonAssociative) => Some(Resolution::Error),
            (Ordering::Equal, Associativity::Unspecified) => None,
        }
    }
}
