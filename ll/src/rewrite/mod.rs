//! From a natural grammar to an LL(1) table that gives its trees.
//!
//! With a marker at the end of each production, a grammar derives the *moves* of a bottom-up
//! parser: a terminal for each shift and a marker for each reduction. No rewrite changes those
//! strings of moves, so none changes a tree.
//!
//! 1. Left recursion is removed, as in the textbook.
//! 2. [`untangle`] factors until the next *move* always tells the alternatives apart.
//! 3. [`settle`] has the next *terminal* choose the move. Where it allows two, an LR parser has
//!    the same conflict, and the same declarations settle it.

mod moves;
mod settle;
mod untangle;

use parselab_grammar::rewrite::{Alternative, Draft, Item};
use parselab_grammar::{BuildError, Conflict, Grammar, OnConflict, ProductionId};
use parselab_lexer::Limit;

use crate::{LlTable, refusal};

const PRODUCTIONS: Limit = Limit::new(
    "productions in a grammar rewritten for LL(1)",
    100_000,
    "use an LR parser, which needs no rewrite",
);
/// With force, this many tangles are left alone one by one; after that, all of them are.
const MOST_TRIES: usize = 8;

/// An LL(1) table, and what its productions mean in the original grammar.
#[derive(Clone, Debug)]
pub(crate) struct Predictor {
    pub(crate) original: Grammar,
    pub(crate) table: LlTable,
    /// The right side of each production of the table's grammar, with its markers.
    pub(crate) rights: Vec<Vec<Item>>,
    pub(crate) is_rewritten: bool,
    pub(crate) forced: Vec<Conflict>,
}

impl Predictor {
    pub(crate) fn new(grammar: &Grammar, on_conflict: OnConflict) -> Result<Self, BuildError> {
        refusal::refuse_end_marker(grammar)?;
        let mut draft = Draft::marked(grammar);
        let as_written = LlTable::unsettled(grammar);
        if grammar.nonterminals().all(|rule| as_written.contested(rule).is_empty()) {
            return Ok(Self::from_draft(&draft, table_of(&draft)?, Vec::new()));
        }
        refusal::refuse_cycles(grammar)?;
        if let Some(production) = draft.hidden_left_recursion() {
            return Err(refusal::hidden_left_recursion(grammar, production));
        }
        draft.remove_left_recursion()?;
        let mut draft = untangled(&draft, on_conflict)?;
        let (table, conflicts) = settle::settle(&mut draft)?;
        if on_conflict != OnConflict::Force && !conflicts.is_empty() {
            return Err(BuildError::Conflicts(conflicts));
        }
        Ok(Self::from_draft(&draft, table, conflicts))
    }

    fn from_draft(draft: &Draft, table: LlTable, forced: Vec<Conflict>) -> Self {
        let original = draft.original().clone();
        let alternatives = || draft.rules().flat_map(|rule| &draft[rule]);
        let is_as_written = |Alternative { items, source, .. }: &Alternative| {
            let symbols = original[*source].right().iter().map(|&symbol| Item::from(symbol));
            symbols.chain([Item::Marker(*source)]).eq(items.iter().copied())
        };
        let is_rewritten = !alternatives().all(is_as_written);
        let rights = alternatives().map(|alternative| alternative.items.clone()).collect();
        Self { original, table, rights, is_rewritten, forced }
    }

    /// The names of `items`. A grammar that runs as written shows no markers.
    pub(crate) fn names<'i>(
        &self,
        items: impl IntoIterator<Item = &'i Item>,
    ) -> impl Iterator<Item = String> {
        items.into_iter().filter_map(|&item| match item {
            Item::Marker(production) => {
                self.is_rewritten.then(|| format!("#{}", self.original[production].number()))
            }
            _ => item.symbol().map(|symbol| self.table.grammar().name(symbol).to_owned()),
        })
    }
}

/// A tangle that will not come undone is a conflict. Force leaves it for the table to settle.
fn untangled(draft: &Draft, on_conflict: OnConflict) -> Result<Draft, BuildError> {
    let mut hopeless = vec![false; draft.original().nonterminals().len()];
    loop {
        let mut attempt = draft.clone();
        let Some((family, conflict)) = untangle::untangle(&mut attempt, &hopeless)? else {
            attempt.tidy();
            return Ok(attempt);
        };
        if on_conflict != OnConflict::Force {
            return Err(BuildError::Conflicts(vec![conflict]));
        }
        hopeless[family.index()] = true;
        if hopeless.iter().filter(|&&is_hopeless| is_hopeless).count() == MOST_TRIES {
            hopeless.fill(true);
        }
    }
}

/// The table of a tidy draft, with no cell settled yet.
fn table_of(draft: &Draft) -> Result<LlTable, BuildError> {
    // The draft has the terminals and the language of a sound grammar: only its size can be wrong.
    let grammar = draft.to_grammar().map_err(|_| PRODUCTIONS.passed())?;
    Ok(LlTable::unsettled(&grammar))
}

/// The original production that the item at `at` belongs to.
fn owner(alternative: &Alternative, at: usize) -> ProductionId {
    let marker = alternative.items[at..].iter().find_map(|item| match item {
        Item::Marker(production) => Some(*production),
        _ => None,
    });
    marker.unwrap_or(alternative.source)
}
