//! The textbook's rewrites: each gives a grammar for the same language, and the steps to it.
//!
//! ```
//! use parselab_grammar::{Grammar, rewrite};
//!
//! let grammar = Grammar::parse("%left +\nE -> E + E | id")?;
//! let rewritten = rewrite::for_top_down(&grammar)?;
//! let result = rewritten.grammar();
//! let rules: Vec<String> = result.productions().map(|id| result.production_text(id)).collect();
//! assert_eq!(rules, ["E → E1 E'", "E' → + E1 E'", "E' → ε", "E1 → id"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod clashes;
mod copies;
mod cycles;
mod draft;
mod left_factor;
mod left_recursion;
mod levels;
mod regroup;

pub use cycles::{derivation_cycles, left_recursion_cycles};
#[doc(hidden)]
pub use draft::{Alternative, Draft, Item};
pub use left_factor::left_factor;
pub use left_recursion::remove_left_recursion;
pub use levels::precedence_into_levels;

use crate::{Grammar, GrammarError};

/// Precedence into levels, then left recursion out, then common prefixes factored. A dangling
/// `else` stays declared. The result is not always LL(1).
pub fn for_top_down(grammar: &Grammar) -> Result<Rewrite, GrammarError> {
    levels::into_levels(grammar, levels::Dangling::Keep)?
        .then(remove_left_recursion)?
        .then(left_factor)
}

/// A rewritten grammar, and how it came about. Its terminals have the same ids as the original's.
#[derive(Clone, Debug)]
pub struct Rewrite {
    grammar: Grammar,
    steps: Vec<RewriteStep>,
}

impl Rewrite {
    /// The `grammar` that `steps` led to. With no steps, there was nothing to rewrite.
    #[doc(hidden)]
    pub fn new(grammar: Grammar, steps: Vec<RewriteStep>) -> Self {
        Self { grammar, steps }
    }

    /// The result.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// What was done, in order.
    pub fn steps(&self) -> &[RewriteStep] {
        &self.steps
    }

    /// Applies `rewrite` to the result, and keeps the steps of both.
    pub fn then<E>(
        mut self,
        rewrite: impl FnOnce(&Grammar) -> Result<Rewrite, E>,
    ) -> Result<Rewrite, E> {
        let next = rewrite(&self.grammar)?;
        self.steps.extend(next.steps);
        Ok(Self { grammar: next.grammar, steps: self.steps })
    }
}

/// One step of a [`Rewrite`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RewriteStep {
    /// A sentence that says what was done and why. Symbols stand between backticks.
    pub explanation: String,
    /// The rules that the step changed or added, as they stand after it: `A → b | c`.
    pub rules: Vec<String>,
}

impl RewriteStep {
    /// A step that left `rules` changed.
    #[doc(hidden)]
    pub fn new(explanation: impl Into<String>, rules: Vec<String>) -> Self {
        Self { explanation: explanation.into(), rules }
    }
}
