//! Which LR classes a grammar is in, and why its conflicts arise.
//!
//! | file | job |
//! | --- | --- |
//! | `causes` | which conflicts belong together |
//! | `sentences`, `atlas`, `beginnings` | a shortest sentence that reaches a conflict |
//! | `samples` | the same by brute force, where precedence is in the way |
//! | `unify` | the search for a sentence with two trees |
//! | `runs` | GLR's check of whatever is proposed |
//! | `bottom_up`, `explore`, `foreign` | explaining conflicts of LR tables, and of other methods' tables |
//! | `cure` | what to do about one |
//!
//! Ambiguity is undecidable, so the search is bounded. All bounds count steps, never time, so the
//! result for a grammar is always the same.

mod atlas;
mod beginnings;
mod bottom_up;
mod causes;
mod cure;
mod explore;
mod foreign;
mod runs;
mod samples;
mod sentences;
mod unify;

use parselab_grammar::{Conflict, ConflictKind, Grammar, ProductionId, Symbol, TerminalId};

use self::atlas::Atlas;
use self::bottom_up::Tables;
pub use self::cure::Cure;
pub use self::runs::Ambiguity;
use crate::{Item, LrMethod};

/// The grammars that one kind of table serves without a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Class {
    /// LL(1).
    Ll1,
    /// One of the LR classes.
    Lr(LrMethod),
    /// Operator precedence.
    OpPrec,
}

impl Class {
    /// Every class.
    pub const ALL: &'static [Class] = &[
        Self::Ll1,
        Self::Lr(LrMethod::Lr0),
        Self::Lr(LrMethod::Slr),
        Self::Lr(LrMethod::Lalr),
        Self::Lr(LrMethod::Lr1),
        Self::OpPrec,
    ];

    /// The name of its parser, such as `ll1`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ll1 => "ll1",
            Self::Lr(LrMethod::Lr0) => "lr0",
            Self::Lr(LrMethod::Slr) => "slr",
            Self::Lr(LrMethod::Lalr) => "lalr",
            Self::Lr(LrMethod::Lr1) => "lr1",
            Self::OpPrec => "opprec",
        }
    }

    /// The textbook's name, such as `LL(1)`.
    pub fn title(self) -> &'static str {
        match self {
            Self::Ll1 => "LL(1)",
            Self::Lr(method) => method.title(),
            Self::OpPrec => "operator precedence",
        }
    }
}

/// A grammar's LR classes, and its conflicts grouped by cause and explained.
///
/// ```
/// use parselab_grammar::Grammar;
/// use parselab_lr::LrMethod;
/// use parselab_lr::analysis::{Analysis, Class};
///
/// let grammar = Grammar::parse("S -> if S | if S else S | go")?;
/// let analysis = Analysis::new(&grammar, Class::ALL, &[], 10);
/// assert_eq!(analysis.is_member(LrMethod::Lr1), Some(false));
/// let ambiguity = analysis.causes()[0].clashes[0].ambiguity.as_ref().unwrap();
/// assert_eq!(ambiguity.example().text(&grammar), "if if go • else go");
/// # Ok::<(), parselab_grammar::GrammarError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Analysis {
    /// For LR(0), SLR, LALR and LR(1).
    members: [Option<bool>; 4],
    counts: [Option<(usize, usize)>; 4],
    causes: Vec<Cause>,
}

/// Conflicts, of one method or several, that one change to the grammar would mend.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cause {
    /// One for each class that it breaks, the strongest LR class first. Never empty.
    pub clashes: Vec<Clash>,
    /// A likely cure.
    pub cure: Cure,
    /// Whether the searches were run for it. Otherwise it has no examples.
    pub is_explored: bool,
}

/// The conflicts that a [`Cause`] makes in one table. One cell stands for them all.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clash {
    /// The kind of table.
    pub class: Class,
    /// What the choice is between.
    pub kind: ConflictKind,
    /// The cell's row and the number of cells in conflict. There is none if the table was not
    /// built, because the conflict follows from one of LALR.
    pub row_and_cells: Option<(String, usize)>,
    /// The cell's column, and then those of the other cells.
    pub lookaheads: Vec<TerminalId>,
    /// The productions that clash, each with its dot at the point of choice.
    pub items: Vec<Item>,
    /// A shortest sentence that reaches the cell. If no sentence has the lookahead there, which can
    /// happen in SLR, it only reaches the row.
    pub example: Option<Example>,
    /// A sentence that reaches the cell and has a tree for each of two choices.
    pub ambiguity: Option<Ambiguity>,
    /// What this method needs beyond the cure of the cause.
    pub further_cure: Option<Cure>,
}

/// A whole sentence with a point marked in it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The sentence.
    pub terminals: Vec<TerminalId>,
    /// How many terminals the parser has read when it must choose.
    pub point: usize,
}

impl Example {
    fn new(terminals: &[TerminalId], point: usize) -> Self {
        Self { terminals: terminals.to_vec(), point }
    }

    /// The terminal after the point.
    pub fn next(&self) -> TerminalId {
        terminal_at(&self.terminals, self.point)
    }

    /// The sentence with `•` at the point.
    pub fn text(&self, grammar: &Grammar) -> String {
        let mut names: Vec<&str> = self.terminals.iter().map(|&id| grammar.name(id)).collect();
        names.insert(self.point.min(names.len()), "•");
        names.join(" ")
    }
}

impl Analysis {
    /// Explains the conflicts of the `wanted` classes. This crate builds the LR tables; those of
    /// other methods come as `foreign` conflicts. At most `most` causes are explored for each class.
    pub fn new(
        grammar: &Grammar,
        wanted: &[Class],
        foreign: &[(Class, &[Conflict])],
        most: usize,
    ) -> Self {
        Self::build(grammar, wanted, foreign, false, most)
    }

    /// Explains the `conflicts` with which the parser of `class` refused `grammar`. Those of LL(1)
    /// and operator precedence are what is left after the parser's own rewrites.
    pub fn of_refusal(
        grammar: &Grammar,
        class: Class,
        conflicts: &[Conflict],
        most: usize,
    ) -> Self {
        let foreign = (!matches!(class, Class::Lr(_))).then_some((class, conflicts));
        Self::build(grammar, &[class], foreign.as_slice(), true, most)
    }

    fn build(
        grammar: &Grammar,
        wanted: &[Class],
        foreign: &[(Class, &[Conflict])],
        is_rewritten: bool,
        most: usize,
    ) -> Self {
        let tables = Tables::new(grammar, wanted);

        let mut atlas = tables.lalr().map(Atlas::new);
        let mut analysis = Self { members: [None; 4], counts: [None; 4], causes: Vec::new() };
        let owners = bottom_up::explain(&tables, atlas.as_mut(), most, &mut analysis);
        for &(class, conflicts) in foreign {
            let known = foreign::Known { owners: &owners, causes: &mut analysis.causes };
            let origin = foreign::Origin { class, is_rewritten };
            foreign::explain(grammar, origin, conflicts, atlas.as_mut(), most, known);
        }
        for cause in &mut analysis.causes {
            cause.clashes.retain(|clash| wanted.contains(&clash.class));
        }
        analysis.causes.retain(|cause| !cause.clashes.is_empty());
        analysis.causes.sort_by_key(|cause| cause.clashes[0].ambiguity.is_none());
        analysis
    }

    /// Whether the declarations leave no conflict in the table of `method`; `None` if a limit left
    /// that undecided. `%expect` makes no conflict go away.
    pub fn is_member(&self, method: LrMethod) -> Option<bool> {
        self.members[method as usize]
    }

    /// The [`conflict_counts`](crate::LrTable::conflict_counts) of `method`, if its table was built.
    pub fn conflict_counts(&self, method: LrMethod) -> Option<(usize, usize)> {
        self.counts[method as usize]
    }

    /// Proven ambiguities first, then what breaks the stronger LR classes, then the rest.
    pub fn causes(&self) -> &[Cause] {
        &self.causes
    }
}

/// The lookahead after `point` terminals of `sentence`.
fn terminal_at(sentence: &[TerminalId], point: usize) -> TerminalId {
    sentence.get(point).copied().unwrap_or(TerminalId::END)
}

/// `production` with `dot` symbols before the dot.
fn item_at(production: ProductionId, dot: usize) -> Item {
    (0..dot).fold(Item::first(production), |item, _| item.advanced())
}

/// `production` with the dot at its end.
fn complete(grammar: &Grammar, production: ProductionId) -> Item {
    item_at(production, grammar[production].right().len())
}

/// The symbols before and after the dot of `item`. Those of the added `S' → S` count as none.
fn halves(grammar: &Grammar, item: Item) -> (&[Symbol], &[Symbol]) {
    item.production().map_or((&[], &[]), |id| grammar[id].right().split_at(item.dot()))
}

/// Whether `symbols` derive a string that begins with `terminal`.
fn can_begin(grammar: &Grammar, symbols: &[Symbol], terminal: TerminalId) -> bool {
    grammar.sets().leading(symbols).iter().any(|&symbol| match symbol.nonterminal() {
        Some(rule) => grammar.sets().first(rule).contains(terminal),
        None => symbol == terminal.into(),
    })
}
