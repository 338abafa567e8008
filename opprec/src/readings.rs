//! The nonterminals that a handle can be.
//!
//! The driver never reduces by a unit rule, which has no terminal to relate. Instead a handle that
//! is an `F` is at once a `T` and an `E` too. To reach one nonterminal in two ways is to have found
//! two trees for one string. The cost for a handle is the number of rules that fit it.

use std::collections::BTreeSet;

use parselab_grammar::{Conflict, ConflictKind, NonterminalId, TerminalId};
use rustc_hash::FxHashMap;

use crate::names::Names;
use crate::rules::{Part, Rules};
use crate::table::distinct;

/// One thing that a handle can be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    pub(crate) nonterminal: NonterminalId,
    /// The rule at the top. The operand of a unit rule is an earlier reading of the same handle.
    pub(crate) rule: usize,
}

pub(crate) struct Reader<'r> {
    rules: &'r Rules,
    /// For each nonterminal, the rules that have nothing else.
    units: Vec<Vec<usize>>,
    /// Pairs of rules that make the same handle into the same nonterminal.
    ambiguous: BTreeSet<[usize; 2]>,
}

impl<'r> Reader<'r> {
    pub(crate) fn new(rules: &'r Rules) -> Self {
        let mut units = vec![Vec::new(); rules.nonterminal_count()];
        for (index, rule) in rules.rules.iter().enumerate().filter(|(_, rule)| rule.is_unit()) {
            rule.first_operand().into_iter().for_each(|inner| units[inner.index()].push(index));
        }
        Self { rules, units, ambiguous: BTreeSet::new() }
    }

    /// The readings of a handle that `complete`s these rules. Both are in order of preference: the
    /// earlier production wins at each step up, as in yacc.
    pub(crate) fn read(&mut self, complete: &[usize]) -> Vec<Reading> {
        let mut pending: Vec<usize> = complete.iter().rev().copied().collect();
        let (mut readings, mut rule_of) = (Vec::new(), FxHashMap::default());
        while let Some(rule) = pending.pop() {
            let nonterminal = self.rules.rules[rule].left;
            let first = *rule_of.entry(nonterminal).or_insert(rule);
            if first == rule {
                readings.push(Reading { nonterminal, rule });
                pending.extend(self.units[nonterminal.index()].iter().rev());
            } else {
                self.ambiguous.insert([first.min(rule), first.max(rule)]);
            }
        }
        readings
    }

    /// The ambiguities met so far, in the terms of the author's grammar.
    pub(crate) fn conflicts(&self, names: &Names) -> Vec<Conflict> {
        let conflict = |pair: &[usize; 2]| {
            let rules = pair.map(|rule| &self.rules.rules[rule]);
            let mut productions = distinct(rules.map(|rule| rule.origin));
            // Two spellings of one production differ in what was substituted into it.
            if productions.len() == 1 {
                let parts = rules.iter().flat_map(|rule| &rule.parts).copied();
                productions = distinct(parts.filter_map(Part::marker));
            }
            productions.sort_unstable();
            let follow = self.rules.grammar.sets().follow(self.rules.namesake(rules[0].left));
            let next = follow.iter().next().unwrap_or(TerminalId::END);
            let row = names.nonterminals[rules[0].left.index()].clone();
            Conflict::new(ConflictKind::ReduceReduce, row, next, productions)
        };
        self.ambiguous.iter().map(conflict).collect()
    }
}
