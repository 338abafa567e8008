//! From a regular expression to its smallest automaton, in the textbook's three steps.
//!
//! | step | from, to | cost |
//! | --- | --- | --- |
//! | Thompson's construction | [`Regex`](crate::Regex) to [`Nfa`] | linear |
//! | the subset construction | [`Nfa`] to [`Dfa`] | exponential at worst, so limited |
//! | partition refinement | [`Dfa`] to [`Minimal`] | *n* log *n* |
//!
//! ```
//! use parselab_lexer::Regex;
//! use parselab_lexer::automata::{Minimal, Nfa, Subsets};
//!
//! let nfa = Nfa::new(&Regex::parse("(a|b)*abb")?)?;
//! let subsets = Subsets::new(&nfa)?;
//! let minimal = Minimal::new(subsets.dfa())?;
//! assert_eq!(nfa.states().len(), 11);
//! assert_eq!(subsets.dfa().states().len(), 5);
//! assert_eq!(minimal.dfa().states().len(), 4);
//! assert!(minimal.dfa().matches("babb"));
//! # Ok::<(), parselab_lexer::Diagnostic>(())
//! ```

mod alphabet;
mod dfa;
mod minimize;
mod nfa;
mod subsets;
mod thompson;

pub use alphabet::{Alphabet, ClassId};
pub use dfa::{Dfa, DfaStateId};
pub use minimize::Minimal;
pub use nfa::{Nfa, NfaStateId};
pub use subsets::Subsets;

pub use crate::regex::CharSet;
use crate::{Limit, LimitError};

const STEPS: Limit = Limit::new("steps to build an automaton", 100_000_000, "simplify the pattern");

/// Counts the steps of one construction against [`STEPS`].
#[derive(Default)]
struct Work(usize);

impl Work {
    fn add(&mut self, steps: usize) -> Result<(), LimitError> {
        self.0 += steps;
        STEPS.check(self.0)
    }
}
