//! The longest match: run the DFA until it sticks, and go back to the last accepting state.
//!
//! Going back can make scanning quadratic. With the patterns `a` and `a*b`, each `a` of `aaaa…`
//! would be followed to the end of the text. So we remember the *dead ends*, the pairs of a place
//! and a state from which no accepting state was reached, and stop on meeting one again
//! later. To save memory they are kept only at checkpoints.

use std::collections::BTreeSet;

use crate::automata::{Dfa, DfaStateId};

/// Bytes from one checkpoint to the next.
const CHECKPOINT: usize = 16;

pub(super) struct Match {
    /// The winning pattern, or none if the text up to `end` is no token.
    pub(super) pattern: Option<u32>,
    pub(super) end: usize,
}

/// The longest match at `start`, which is before the end of `text`.
pub(super) fn longest_match(
    dfa: &Dfa,
    text: &str,
    start: usize,
    dead_ends: &mut DeadEnds,
) -> Match {
    let (mut state, mut position, mut longest) = (Dfa::START, start, None);
    for character in text[start..].chars() {
        let Some(next) = dfa.read(state, character) else { break };
        (state, position) = (next, position + character.len_utf8());
        if let Some(pattern) = dfa.pattern(state) {
            longest = Some(Match { pattern: Some(pattern), end: position });
            dead_ends.trail.clear();
        } else if longest.is_some() && position % CHECKPOINT < character.len_utf8() {
            if dead_ends.known.contains(&(position, state)) {
                break;
            }
            dead_ends.trail.push((position, state));
        }
    }
    dead_ends.record(start);
    longest.unwrap_or_else(|| {
        let first_length = text[start..].chars().next().map_or(0, char::len_utf8);
        Match { pattern: None, end: position.max(start + first_length) }
    })
}

#[derive(Default)]
pub(super) struct DeadEnds {
    known: BTreeSet<(usize, DfaStateId)>,
    /// The checkpoints that the current run has passed since it last accepted.
    trail: Vec<(usize, DfaStateId)>,
    /// The place of the last known dead end.
    horizon: usize,
}

impl DeadEnds {
    /// Whether a run from `position` could meet a dead end.
    pub(super) fn lie_after(&self, position: usize) -> bool {
        self.horizon > position
    }

    /// Notes that the trail led nowhere, and forgets what lies before `start`.
    fn record(&mut self, start: usize) {
        self.horizon = self.horizon.max(self.trail.last().map_or(0, |&(position, _)| position));
        self.known.extend(self.trail.drain(..));
        while self.known.first().is_some_and(|&(position, _)| position <= start) {
            self.known.pop_first();
        }
    }
}
