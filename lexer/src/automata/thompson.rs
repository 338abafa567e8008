//! Thompson's construction: a regular expression to an NFA, one small gadget for each operator.
//!
//! Each part becomes a fragment with one way in and one way out. In a sequence, one fragment's
//! exit *is* the next one's entry. States are numbered as they are met from left to right, which
//! gives the numbers of the dragon book's figure for `(a|b)*abb`:
//!
//! ```text
//!        ┌──────── ε ────────┐
//!        ▼   ┌► 2 ─a► 3 ─┐   │
//! 0 ───► 1 ──┤           ├─► 6 ──► 7 ─a► 8 ─b► 9 ─b► 10
//! │          └► 4 ─b► 5 ─┘         ▲
//! └─────────────── ε ──────────────┘
//! ```
//!
//! The NFA is linear in the pattern, once `{m,n}` has been written out as copies.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::nfa::NfaState;
use super::{Alphabet, CharSet, Nfa, NfaStateId};
use crate::regex::Expression;
use crate::{Limit, LimitError, Regex};

const NFA_STATES: Limit =
    Limit::new("NFA states", 500_000, "use smaller counts in `{m,n}`, or a shorter pattern");

impl Nfa {
    /// The NFA of `regex`, by Thompson's construction.
    pub fn new(regex: &Regex) -> Result<Nfa, LimitError> {
        let mut builder = Builder::default();
        let start = builder.state()?;
        let end = builder.fragment(&regex.expression, start)?;
        builder.states[end.index()].accepts = Some(0);
        builder.finish()
    }

    /// One NFA for all of a scanner's patterns, each with an accepting state of its own.
    pub(crate) fn of_all<'r>(regexes: impl Iterator<Item = &'r Regex>) -> Result<Nfa, LimitError> {
        let mut builder = Builder::default();
        let start = builder.state()?;
        for (pattern, regex) in (0..).zip(regexes) {
            let end = builder.branch(&regex.expression, start)?;
            builder.states[end.index()].accepts = Some(pattern);
        }
        builder.finish()
    }
}

#[derive(Default)]
struct Builder {
    states: Vec<NfaState>,
    labels: Vec<CharSet>,
    label_indices: FxHashMap<CharSet, usize>,
}

type Built = Result<NfaStateId, LimitError>;

impl Builder {
    /// Builds the fragment for `expression` from `entry`, and gives its exit.
    fn fragment(&mut self, expression: &Expression, entry: NfaStateId) -> Built {
        match expression {
            Expression::Empty => self.state_after(&[entry]),
            Expression::Symbol(set) => {
                let exit = self.state()?;
                self.states[entry.index()].symbol_move = Some((self.label(set), exit));
                Ok(exit)
            }
            Expression::Sequence(parts) if parts.is_empty() => self.state_after(&[entry]),
            Expression::Sequence(parts) => {
                parts.iter().try_fold(entry, |entry, part| self.fragment(part, entry))
            }
            Expression::Choice(choices) => self.choice(choices, entry),
            Expression::Repeat { body, min, max } => self.repeat(body, *min, *max, entry),
        }
    }

    /// `r|s|t` is `(r|s)|t`: a fork and a join for each bar.
    fn choice(&mut self, choices: &[Expression], entry: NfaStateId) -> Built {
        let mut forks = vec![entry];
        for outer in 0..choices.len() - 2 {
            forks.push(self.state_after(&[forks[outer]])?);
        }
        let mut exit = self.branch(&choices[0], forks[forks.len() - 1])?;
        for (choice, &fork) in choices[1..].iter().zip(forks.iter().rev()) {
            let other_exit = self.branch(choice, fork)?;
            exit = self.state_after(&[exit, other_exit])?;
        }
        Ok(exit)
    }

    /// The copies that must be there, and then a loop, or the copies that may be passed over.
    fn repeat(&mut self, body: &Expression, min: u32, max: Option<u32>, from: NfaStateId) -> Built {
        let plain_copies = if max.is_none() { min.saturating_sub(1) } else { min };
        let entry = (0..plain_copies).try_fold(from, |entry, _| self.fragment(body, entry))?;
        match max {
            None => {
                let body_entry = self.state_after(&[entry])?;
                let body_exit = self.fragment(body, body_entry)?;
                self.states[body_exit.index()].epsilon_moves.push(body_entry);
                self.state_after(&[body_exit, entry][..if min == 0 { 2 } else { 1 }])
            }
            Some(max) if max == min && min > 0 => Ok(entry),
            Some(max) => {
                let mut exits = vec![entry];
                for copy in 0..(max - min) as usize {
                    exits.push(self.branch(body, exits[copy])?);
                }
                self.state_after(&exits)
            }
        }
    }

    /// A fragment that begins with an ε-move from `fork`.
    fn branch(&mut self, expression: &Expression, fork: NfaStateId) -> Built {
        let entry = self.state_after(&[fork])?;
        self.fragment(expression, entry)
    }

    /// A new state, with an ε-move to it from each of `sources`.
    fn state_after(&mut self, sources: &[NfaStateId]) -> Built {
        let state = self.state()?;
        sources.iter().for_each(|source| self.states[source.index()].epsilon_moves.push(state));
        Ok(state)
    }

    fn state(&mut self) -> Built {
        self.states.push(NfaState::default());
        NFA_STATES.check(self.states.len())?;
        Ok(NfaStateId::new(self.states.len() - 1))
    }

    fn label(&mut self, set: &CharSet) -> usize {
        *self.label_indices.entry(set.clone()).or_insert_with(|| {
            self.labels.push(set.clone());
            self.labels.len() - 1
        })
    }

    fn finish(self) -> Result<Nfa, LimitError> {
        let Self { states, labels, .. } = self;
        let (alphabet, label_classes) = Alphabet::new(&labels)?;
        Ok(Nfa { states, alphabet: Arc::new(alphabet), labels, label_classes })
    }
}
