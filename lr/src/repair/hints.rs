//! What one language can add to the generic repair.

use std::ops::Range;

use parselab_grammar::TerminalId;
use parselab_lexer::Diagnostic;

use super::Input;

/// Knowledge of one language and of the slips that its users make. `()` has none.
pub trait Hints: Send + Sync {
    /// How to speak of the rule or terminal called `name`, such as "a comparison".
    fn describe(&self, name: &str) -> Option<&'static str> {
        let _ = name;
        None
    }

    /// How the terminal called `name` is usually written, if not as its name.
    fn spelling(&self, name: &str) -> Option<&'static str> {
        let _ = name;
        None
    }

    /// Known slips that may explain why the token at `stuck` cannot come next, likeliest first.
    fn slips(&self, input: Input<'_>, stuck: usize) -> Vec<Slip> {
        let _ = (input, stuck);
        Vec::new()
    }
}

impl Hints for () {}

/// A known mistake with its own edit and its own message. It is taken if no other edit lets
/// parsing go further.
#[derive(Clone, Debug)]
pub struct Slip {
    pub(super) remove: Range<usize>,
    pub(super) insert: Vec<TerminalId>,
    pub(super) diagnostic: Diagnostic,
    pub(super) is_certain: bool,
}

impl Slip {
    /// The tokens at the indices `remove` should have been `insert`.
    pub fn new(remove: Range<usize>, insert: Vec<TerminalId>, diagnostic: Diagnostic) -> Self {
        Self { remove, insert, diagnostic, is_certain: false }
    }

    /// Takes this slip whenever it lets parsing go on at all.
    #[must_use]
    pub fn certain(self) -> Self {
        Self { is_certain: true, ..self }
    }
}
