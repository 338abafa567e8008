//! From the driver's moves to the author's tree.
//!
//! When `id` is reduced, the driver does not know whether it is a variable or an expression, nor
//! which unit productions stand over it. That depends on the nonterminal that is wanted there. In
//! most grammars the very next move tells, and [`prompt`] builds the tree as the parse goes. In the
//! rest, [`deferred`] keeps the moves and works down from the root.

mod deferred;
mod prompt;

pub(crate) use deferred::{Deferred, Expansions};
use parselab_grammar::{NonterminalId, Tree};
use parselab_lexer::{LimitError, Token};
pub(crate) use prompt::{Cues, Prompt};

use crate::handles::{HandleId, Handles, PrefixId};
use crate::table::Table;

/// Makes a tree out of shifts and reductions.
pub(crate) trait Restore<'t> {
    /// A shift of `token`, or of the invisible operator, made this prefix.
    fn shift(&mut self, prefix: PrefixId, token: Option<Token>) -> Result<(), LimitError>;

    fn reduce(&mut self, handle: HandleId) -> Result<(), LimitError>;

    /// The tree, given that the last handle is the whole input and can be `root`.
    fn finish(self, root: NonterminalId) -> Result<Tree<'t>, LimitError>;
}

/// The tables of the way that suits a grammar.
#[derive(Clone, Debug)]
pub(crate) enum Restoration {
    Prompt(Cues),
    Deferred(Expansions),
}

impl Restoration {
    pub(crate) fn new(table: &Table, handles: &Handles) -> Result<Self, LimitError> {
        let expansions = Expansions::new(&table.rules, handles)?;
        Ok(Cues::new(table, handles, &expansions).map_or(Self::Deferred(expansions), Self::Prompt))
    }
}
