//! The parser: all the tables, behind the [`Parser`] trait.

use parselab_grammar::{
    BuildError, Conflict, Grammar, OnConflict, ParseError, Parser, TableSize, Trace, Tree,
};
use parselab_lexer::{Token, TokenStream};

use crate::driver::{self, Action};
use crate::edges::{is_operator_grammar, require_no_end_marker};
use crate::guide::Guide;
use crate::handles::Handles;
use crate::matrix::Matrix;
use crate::names::Names;
use crate::relations::Relations;
use crate::restore::Restoration;
use crate::search::search;
use crate::table::Table;
use crate::trace::Tracer;

/// An operator-precedence parser. It rewrites the grammar where it must, accepts exactly the
/// grammar's language, and gives the tree of the grammar as written.
///
/// ```
/// use parselab_grammar::{Grammar, OnConflict, Parser};
/// use parselab_lexer::{Span, Token, TokenStream};
/// use parselab_opprec::OpPrecParser;
///
/// let grammar = Grammar::parse("Word -> Word Letter | ε\nLetter -> a | ( Word )")?;
/// let parser = OpPrecParser::new(&grammar, OnConflict::Refuse)?;
/// let a = |at| Token::new(grammar.find_terminal("a").unwrap(), Span::new(at, at + 1));
/// let tree = parser.parse(TokenStream::new("aa", [a(0), a(1)]))?;
/// assert_eq!(tree.to_string(), r#"(Word (Word (Word) (Letter "a")) (Letter "a"))"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct OpPrecParser {
    pub(crate) table: Table,
    pub(crate) names: Names,
    pub(crate) guide: Guide,
    pub(crate) actions: Matrix<Action>,
    pub(crate) handles: Handles,
    pub(crate) restoration: Restoration,
    forced: Vec<Conflict>,
}

impl OpPrecParser {
    /// Builds the parser for `grammar`. Relations that still clash after the rewrite are conflicts,
    /// and so are two ways to make one handle into one nonterminal.
    pub fn new(grammar: &Grammar, on_conflict: OnConflict) -> Result<Self, BuildError> {
        let settle = |conflicts: Vec<Conflict>| match on_conflict {
            OnConflict::Refuse if !conflicts.is_empty() => Err(BuildError::Conflicts(conflicts)),
            _ => Ok(conflicts),
        };
        require_no_end_marker(grammar).map_err(BuildError::Unsuitable)?;
        let (table, names, conflicts) = search(grammar)?;
        let mut forced = settle(conflicts)?;
        let (handles, ambiguities) = Handles::new(&table, &names)?;
        forced.extend(settle(ambiguities)?);
        let (guide, actions) = (Guide::new(&table), driver::actions(&table));
        let restoration = Restoration::new(&table, &handles)?;
        Ok(Self { table, names, guide, actions, handles, restoration, forced })
    }

    /// The table that it runs. Its headings are the ones that a trace names.
    pub fn relations(&self) -> Relations {
        Relations::of(&self.table, &self.names, self.forced.clone())
    }

    /// Whether it runs anything but the grammar as written.
    pub fn is_rewritten(&self) -> bool {
        let (grammar, roles) = (self.grammar(), &self.table.roles.role_sites);
        let terminal = |site| self.table.sites[site].terminal;
        !is_operator_grammar(grammar)
            || self.table.rules.rules.len() != grammar.productions().len()
            || roles.windows(2).any(|pair| terminal(pair[0]) == terminal(pair[1]))
    }

    /// The productions that it runs, each as the names of its left side and its right side.
    /// Roles and helpers have subscripts, and `∘` is the invisible operator.
    #[doc(hidden)]
    pub fn productions(&self) -> Vec<(&str, Vec<&str>)> {
        self.names.rules(&self.table)
    }
}

impl Parser for OpPrecParser {
    fn grammar(&self) -> &Grammar {
        &self.table.rules.grammar
    }

    fn parse<'t>(&self, tokens: TokenStream<'t>) -> Result<Tree<'t>, ParseError> {
        driver::run(self, tokens, |_, _, _| {})
    }

    fn trace<'t>(
        &self,
        tokens: TokenStream<'t>,
        trace: &mut Trace,
    ) -> Result<Tree<'t>, ParseError> {
        let (text, tokens) = (tokens.text(), tokens.collect::<Vec<Token>>());
        let mut tracer = Tracer::new(self, &tokens, trace);
        let stream = TokenStream::new(text, tokens.clone());
        driver::run(self, stream, |top, next, made| tracer.observe(top, next, made))
    }

    fn table_size(&self) -> Option<TableSize> {
        Some(Relations::of(&self.table, &self.names, Vec::new()).size())
    }

    fn forced_conflicts(&self) -> &[Conflict] {
        &self.forced
    }
}
