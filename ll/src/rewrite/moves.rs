//! Sets of moves: terminals to take, and productions to finish.

use std::collections::BTreeSet;

use parselab_grammar::{Grammar, ProductionId, TerminalId, TerminalSet};

#[derive(Clone)]
pub(super) struct Moves {
    pub(super) terminals: TerminalSet,
    pub(super) markers: BTreeSet<ProductionId>,
}

impl Moves {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self { terminals: TerminalSet::new(grammar), markers: BTreeSet::new() }
    }

    /// The moves that are in more than one of `sets`.
    pub(super) fn shared_among<'m>(
        grammar: &Grammar,
        sets: impl IntoIterator<Item = &'m Moves>,
    ) -> Self {
        let (mut seen, mut shared) = (Self::new(grammar), Self::new(grammar));
        for set in sets {
            shared.terminals.extend_from_both(&set.terminals, &seen.terminals);
            shared.markers.extend(set.markers.intersection(&seen.markers));
            seen.add(set);
        }
        shared
    }

    /// Adds the moves of `other`, and says whether any is new.
    pub(super) fn add(&mut self, other: &Moves) -> bool {
        let markers = self.markers.len();
        self.markers.extend(&other.markers);
        let is_new = !other.terminals.is_subset(&self.terminals);
        self.terminals.extend_from(&other.terminals);
        is_new || self.markers.len() > markers
    }

    pub(super) fn meets(&self, other: &Moves) -> bool {
        self.terminals.intersects(&other.terminals) || !self.markers.is_disjoint(&other.markers)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.terminals.is_empty() && self.markers.is_empty()
    }

    /// One of the moves alone, and a terminal before which it can be made.
    pub(super) fn example(&self, grammar: &Grammar) -> (Moves, TerminalId) {
        let mut one = Self::new(grammar);
        if let Some(terminal) = self.terminals.iter().next() {
            one.terminals.insert(terminal);
            return (one, terminal);
        }
        one.markers.extend(self.markers.first());
        let follow =
            |&marker: &ProductionId| grammar.sets().follow(grammar[marker].left()).iter().next();
        (one, self.markers.first().and_then(follow).unwrap_or(TerminalId::END))
    }
}
