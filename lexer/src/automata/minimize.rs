//! Minimising a DFA by partition refinement.
//!
//! Begin with the accepting states in one group and the rest in another. In each round, split
//! every group whose states go to different groups on some character. When a round splits
//! nothing, each group is one state of the minimal DFA.
//!
//! These are the textbook's rounds, made fast by Hopcroft's idea. The largest part of a split
//! group keeps its number, and a round looks only at the states that lead to a renumbered one.
//! A state is renumbered only into a part of half the size, so at most log *n* times.

use rustc_hash::FxHashMap;

use super::{Dfa, DfaStateId, Work};
use crate::LimitError;

/// The smallest DFA for a language, and the groups of states that it came from.
///
/// ```
/// use parselab_lexer::Regex;
/// use parselab_lexer::automata::{Minimal, Nfa, Subsets};
///
/// let subsets = Subsets::new(&Nfa::new(&Regex::parse("(a|b)*abb")?)?)?;
/// let minimal = Minimal::new(subsets.dfa())?;
/// // {A B C D} {E}, then {A B C} {D} {E}, then {A C} {B} {D} {E}.
/// assert!(minimal.rounds().map(|groups| groups.len()).eq([2, 3, 4]));
/// # Ok::<(), parselab_lexer::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Minimal {
    dfa: Dfa,
    groups: Vec<Vec<DfaStateId>>,
    /// The group of each state before the first round.
    initial: Vec<usize>,
    /// The states that each round gave a new group.
    changes: Vec<Vec<(DfaStateId, usize)>>,
}

impl Minimal {
    /// Minimises `dfa`. In a scanner, states that accept different patterns stay apart.
    pub fn new(dfa: &Dfa) -> Result<Minimal, LimitError> {
        let predecessors = predecessors(dfa);
        let mut partition = Partition::by_acceptance(dfa);
        let (initial, mut changes) = (partition.group_of.clone(), Vec::new());
        let mut suspects: Vec<DfaStateId> = dfa.states().collect();
        let mut work = Work::default();
        loop {
            work.add(suspects.len() * dfa.alphabet.classes().len())?;
            let renumbered = partition.refine(dfa, &suspects);
            if renumbered.is_empty() {
                break;
            }
            suspects.clear();
            suspects.extend(renumbered.iter().flat_map(|(state, _)| &predecessors[state.index()]));
            suspects.sort_unstable();
            suspects.dedup();
            changes.push(renumbered);
        }
        let groups = groups(&partition.group_of);
        Ok(Minimal { dfa: merge(dfa, &groups), groups, initial, changes })
    }

    /// The minimal DFA.
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// The states of the original DFA that `state` stands for, in order.
    pub fn group(&self, state: DfaStateId) -> &[DfaStateId] {
        &self.groups[state.index()]
    }

    /// The groups of the original DFA's states: at first, and after each round that split one.
    pub fn rounds(&self) -> impl Iterator<Item = Vec<Vec<DfaStateId>>> {
        let mut group_of = self.initial.clone();
        let later = self.changes.iter().map(move |renumbered| {
            renumbered.iter().for_each(|&(state, group)| group_of[state.index()] = group);
            groups(&group_of)
        });
        std::iter::once(groups(&self.initial)).chain(later)
    }
}

struct Partition {
    group_of: Vec<usize>,
    sizes: Vec<usize>,
    /// The states of each group, along with some that have since left it.
    members: Vec<Vec<DfaStateId>>,
}

impl Partition {
    fn by_acceptance(dfa: &Dfa) -> Self {
        let members = group_by(dfa.states(), |state| dfa.pattern(state));
        let sizes = members.iter().map(Vec::len).collect();
        Self { group_of: numbering(dfa, &members), sizes, members }
    }

    /// One round. `suspects`, in order, are the states that lead to one renumbered in the last
    /// round; the other states of a group still agree with each other.
    fn refine(&mut self, dfa: &Dfa, suspects: &[DfaStateId]) -> Vec<(DfaStateId, usize)> {
        let mut leaving = Vec::new();
        for in_group in group_by(suspects.iter().copied(), |state| self.group_of[state.index()]) {
            let group = self.group_of[in_group[0].index()];
            let mut parts = group_by(in_group.iter().copied(), |state| {
                let group_of = |target: &Option<DfaStateId>| {
                    target.map_or(u32::MAX, |target| self.group_of[target.index()] as u32)
                };
                dfa.row(state).iter().map(group_of).collect::<Vec<_>>()
            });
            parts.sort_by_key(Vec::len);
            // The states that are not suspects are one more part, listed only if it must leave.
            let others = self.sizes[group] - in_group.len();
            if let Some(largest) = parts.pop_if(|largest| largest.len() > others) {
                let mut rest = std::mem::replace(&mut self.members[group], largest);
                rest.retain(|state| {
                    self.group_of[state.index()] == group && in_group.binary_search(state).is_err()
                });
                parts.extend((others > 0).then_some(rest));
            }
            self.sizes[group] -= parts.iter().map(Vec::len).sum::<usize>();
            leaving.extend(parts);
        }

        let mut renumbered = Vec::new();
        for part in leaving {
            renumbered.extend(part.iter().map(|&state| (state, self.members.len())));
            self.sizes.push(part.len());
            self.members.push(part);
        }
        renumbered.iter().for_each(|&(state, group)| self.group_of[state.index()] = group);
        renumbered
    }
}

/// The DFA with one state for each group.
fn merge(dfa: &Dfa, groups: &[Vec<DfaStateId>]) -> Dfa {
    let group_of = numbering(dfa, groups);
    let merged = |state: DfaStateId| DfaStateId::new(group_of[state.index()]);
    let rows = groups.iter().flat_map(|group| dfa.row(group[0]));
    Dfa {
        alphabet: dfa.alphabet.clone(),
        moves: rows.map(|target| target.map(merged)).collect(),
        accepts: groups.iter().map(|group| dfa.pattern(group[0])).collect(),
    }
}

/// For each state, the states that have a move to it.
fn predecessors(dfa: &Dfa) -> Vec<Vec<DfaStateId>> {
    let mut predecessors = vec![Vec::new(); dfa.states().len()];
    for state in dfa.states() {
        for target in dfa.row(state).iter().flatten() {
            if predecessors[target.index()].last() != Some(&state) {
                predecessors[target.index()].push(state);
            }
        }
    }
    predecessors
}

/// From the group of each state to the states of each group.
fn groups(group_of: &[usize]) -> Vec<Vec<DfaStateId>> {
    group_by((0..group_of.len()).map(DfaStateId::new), |state| group_of[state.index()])
}

/// From the states of each group to the group of each state.
fn numbering(dfa: &Dfa, groups: &[Vec<DfaStateId>]) -> Vec<usize> {
    let mut group_of = vec![0; dfa.states().len()];
    for (number, group) in groups.iter().enumerate() {
        group.iter().for_each(|state| group_of[state.index()] = number);
    }
    group_of
}

/// Gathers the states that have the same key, keeping their order.
fn group_by<K: Eq + std::hash::Hash>(
    states: impl Iterator<Item = DfaStateId>,
    key: impl Fn(DfaStateId) -> K,
) -> Vec<Vec<DfaStateId>> {
    let (mut groups, mut numbers) = (Vec::new(), FxHashMap::default());
    for state in states {
        let number = *numbers.entry(key(state)).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[number].push(state);
    }
    groups
}
