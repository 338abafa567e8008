//! An LR table as a [`Parser`].

use parselab_grammar::{
    BuildError, Conflict, Grammar, OnConflict, ParseError, Parser, TableSize, Trace, Tree,
    TreeBuilder,
};
use parselab_lexer::TokenStream;

use crate::fast::FastTable;
use crate::{LrMethod, LrTable, driver};

/// A deterministic bottom-up parser.
///
/// ```
/// use parselab_grammar::{Grammar, OnConflict, Parser};
/// use parselab_lexer::Lexer;
/// use parselab_lr::{LrMethod, LrParser};
///
/// let grammar = Grammar::parse("%left -\nE -> E - E | n")?;
/// let parser = LrParser::new(&grammar, LrMethod::Slr, OnConflict::Refuse)?;
/// let tree = parser.parse(grammar.scanner()?.tokens("n - n - n"))?;
/// assert_eq!(tree.to_string(), r#"(E (E (E "n") "-" (E "n")) "-" (E "n"))"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct LrParser {
    table: LrTable,
    fast: FastTable,
    forced: Vec<Conflict>,
}

impl LrParser {
    /// Builds the table of `grammar` by `method`. Conflicts whose numbers `%expect` declares are
    /// settled as if forced, without being reported.
    pub fn new(
        grammar: &Grammar,
        method: LrMethod,
        on_conflict: OnConflict,
    ) -> Result<Self, BuildError> {
        let table = LrTable::new(grammar, method)?;
        let expected = grammar.expected_conflicts() == Some(table.conflict_counts());
        let forced = if expected { Vec::new() } else { table.conflicts() };
        if !forced.is_empty() && on_conflict != OnConflict::Force {
            return Err(BuildError::Conflicts(forced));
        }
        Ok(Self { fast: FastTable::new(&table), table, forced })
    }

    /// The table that it runs.
    pub fn table(&self) -> &LrTable {
        &self.table
    }
}

impl Parser for LrParser {
    fn grammar(&self) -> &Grammar {
        self.table.grammar()
    }

    fn parse<'t>(&self, tokens: TokenStream<'t>) -> Result<Tree<'t>, ParseError> {
        self.fast.parse(TreeBuilder::new(self.grammar(), tokens.text()), tokens)
    }

    fn trace<'t>(
        &self,
        tokens: TokenStream<'t>,
        trace: &mut Trace,
    ) -> Result<Tree<'t>, ParseError> {
        driver::drive(&self.table, tokens, trace)
    }

    fn table_size(&self) -> Option<TableSize> {
        Some(self.table.size())
    }

    fn forced_conflicts(&self) -> &[Conflict] {
        &self.forced
    }
}
