//! The scanner that a grammar's terminals describe.

use parselab_lexer::Scanner;

use crate::{Grammar, GrammarError};

impl Grammar {
    /// The scanner for this grammar's terminals.
    pub fn scanner(&self) -> Result<Scanner, GrammarError> {
        let literals = self.terminals().map(|terminal| (self.name(terminal).to_owned(), terminal));
        Ok(Scanner::of_literals(literals.collect()))
    }
}
