//! Building the tree one move behind the driver.
//!
//! The move after a reduction takes its operand into a longer handle. If all the rules that still
//! fit want the same nonterminal there, the markers that end the operand are known:
//!
//! ```text
//! $ id       reduce       a variable, or an expression too?
//! $ V =      shift        the only rule wants a variable: add that node, then the leaf `=`
//! ```
//!
//! Where that holds for every move, nothing but the last handle need be remembered.

use parselab_grammar::{Events, NonterminalId, ProductionId, Tree};
use parselab_lexer::{LimitError, Token};

use super::{Expansions, Restore};
use crate::floyd::SiteId;
use crate::handles::{HandleId, Handles, PrefixId};
use crate::matrix::Matrix;
use crate::readings::Reading;
use crate::rules::{Part, final_markers};
use crate::table::Table;

/// What each move adds to the tree.
#[derive(Clone, Debug)]
pub(crate) struct Cues {
    /// For each prefix.
    shifts: Vec<Shift>,
    /// For each handle, the nonterminal that its last operand is.
    last_operands: Vec<Option<NonterminalId>>,
    /// For a handle as a nonterminal, the range of `markers` that it ends with.
    endings: Matrix<(u32, u32)>,
    markers: Vec<ProductionId>,
}

/// The surroundings of a terminal in a rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Shift {
    operand: Option<NonterminalId>,
    /// The markers just before it, and those between it and a nonterminal.
    before: Vec<ProductionId>,
    after: Vec<ProductionId>,
}

impl Cues {
    /// `None` if some move leaves a choice open.
    pub(super) fn new(table: &Table, handles: &Handles, expansions: &Expansions) -> Option<Self> {
        let rules = &table.rules;
        if !rules.after_markers().is_clear() {
            return None;
        }
        let shift = |(prefix, sites): (usize, &Vec<SiteId>)| match PrefixId::new(prefix) {
            PrefixId::EMPTY => Some(Shift::default()),
            _ => agreed(sites.iter().filter_map(|&site| Shift::at(site, table))),
        };
        let last_operand = |reading: &Vec<Reading>| {
            let fitting = reading.iter().map(|each| &rules.rules[each.rule]);
            agreed(fitting.filter(|rule| !rule.is_unit()).map(|rule| rule.last_operand()))
        };
        let shifts = handles.prefixes.iter().enumerate().map(shift).collect::<Option<_>>()?;
        let last_operands = handles.readings.iter().map(last_operand).collect::<Option<_>>()?;
        let mut endings = Matrix::new(handles.readings.len(), rules.nonterminal_count(), (0, 0));
        let mut markers = Vec::new();
        for (handle, reading) in handles.readings.iter().enumerate() {
            for &Reading { nonterminal, .. } in reading {
                let start = markers.len() as u32;
                markers.extend(final_markers(expansions.of(HandleId::new(handle), nonterminal)));
                endings[(handle, nonterminal.index())] = (start, markers.len() as u32);
            }
        }
        Some(Self { shifts, last_operands, endings, markers })
    }
}

impl Shift {
    fn at(site: SiteId, table: &Table) -> Option<Self> {
        let (site, (rule, at)) = (table.sites[site], table.sites[site].place?);
        let parts = &table.rules.rules[rule].parts;
        let after = parts[at + 1..].iter().copied().map_while(Part::marker);
        Some(Self {
            operand: site.before,
            before: final_markers(&parts[..at]).collect(),
            after: after.filter(|_| site.after.is_some()).collect(),
        })
    }
}

/// What all the `opinions` say, if they say the same.
fn agreed<T: Default + PartialEq>(mut opinions: impl Iterator<Item = T>) -> Option<T> {
    let first = opinions.next().unwrap_or_default();
    opinions.all(|other| other == first).then_some(first)
}

pub(crate) struct Prompt<'p, 't> {
    cues: &'p Cues,
    events: Events<'t>,
    last_reduced: HandleId,
}

impl<'p, 't> Prompt<'p, 't> {
    pub(crate) fn new(cues: &'p Cues, events: Events<'t>) -> Self {
        Self { cues, events, last_reduced: HandleId::new(0) }
    }

    /// Adds the nodes that make the last handle into `operand`, if the move took one.
    #[inline(always)]
    fn end_operand(&mut self, operand: Option<NonterminalId>) -> Result<(), LimitError> {
        let Some(operand) = operand else { return Ok(()) };
        let (from, to) = self.cues.endings[(self.last_reduced.index(), operand.index())];
        self.add(&self.cues.markers[from as usize..to as usize])
    }

    #[inline(always)]
    fn add(&mut self, markers: &[ProductionId]) -> Result<(), LimitError> {
        for &production in markers {
            self.events.reduce(production)?;
        }
        Ok(())
    }
}

impl<'t> Restore<'t> for Prompt<'_, 't> {
    #[inline(always)]
    fn shift(&mut self, prefix: PrefixId, token: Option<Token>) -> Result<(), LimitError> {
        let Shift { operand, before, after } = &self.cues.shifts[prefix.index()];
        self.end_operand(*operand)?;
        self.add(before)?;
        if let Some(token) = token {
            self.events.shift(token);
        }
        self.add(after)
    }

    #[inline(always)]
    fn reduce(&mut self, handle: HandleId) -> Result<(), LimitError> {
        self.end_operand(self.cues.last_operands[handle.index()])?;
        self.last_reduced = handle;
        Ok(())
    }

    fn finish(mut self, root: NonterminalId) -> Result<Tree<'t>, LimitError> {
        self.end_operand(Some(root))?;
        Ok(self.events.finish())
    }
}
