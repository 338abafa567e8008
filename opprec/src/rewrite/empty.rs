//! Removing empty productions, without losing their nodes.
//!
//! A rule is written with and without each nullable nonterminal. Where one is left out, the markers
//! of its empty tree stay:
//!
//! ```text
//! L → L x {1} | {2}     becomes     L → L x {1} | {2} x {1}
//! ```
//!
//! With k nullable symbols that would make 2^k rules, so a long rule is cut into helpers, and the
//! growth stays linear.

use parselab_grammar::{Conflict, ConflictKind, Grammar, NonterminalId, ProductionId, Shortest};
use parselab_lexer::LimitError;

use super::{COPIES, Growth};
use crate::rules::{Part, Rule, Rules};

/// The spellings of the beginning of a rule past which they get a helper of their own.
const SPELLINGS: usize = 16;

pub(crate) fn remove_empty(rules: &mut Rules) -> Result<(), LimitError> {
    let grammar = rules.grammar.clone();
    let (sets, shortest) = (grammar.sets(), Shortest::new(&grammar));
    let is_solid = |parts: &Vec<Part>| parts.iter().any(|part| part.is_symbol());
    let mut growth = Growth::default();
    for Rule { left, parts, origin } in std::mem::take(&mut rules.rules) {
        let mut spellings: Vec<Vec<Part>> = vec![Vec::new()];
        for part in parts {
            let Some(nullable) = part.operand().filter(|&inner| sets.is_nullable(inner)) else {
                spellings.iter_mut().for_each(|spelling| spelling.push(part));
                continue;
            };
            if spellings.len() >= SPELLINGS {
                let left = rules.helper(origin);
                for parts in spellings.extract_if(.., |parts| is_solid(parts)) {
                    growth.push(Rule { left, parts, origin })?;
                }
                spellings.insert(0, vec![Part::Operand(left)]);
            }
            let empty = empty_tree(&grammar, &shortest, nullable)?;
            let can_stay = !sets.first(nullable).is_empty();
            let ends = [can_stay.then_some(std::slice::from_ref(&part)), Some(&empty[..])];
            let both = |head: &Vec<Part>| ends.map(|end| Some([head, end?].concat()));
            spellings = spellings.iter().flat_map(both).flatten().collect();
            spellings.iter().try_for_each(|parts| growth.spend(parts))?;
        }
        for parts in spellings.into_iter().filter(is_solid) {
            growth.push(Rule { left, parts, origin })?;
        }
    }
    if sets.is_nullable(grammar.start()) {
        rules.empty_sentence = Some(empty_tree(&grammar, &shortest, grammar.start())?);
    }
    growth.finish(rules);
    Ok(())
}

/// The markers of a tree of `nullable` that has no leaves.
fn empty_tree(
    grammar: &Grammar,
    shortest: &Shortest,
    nullable: NonterminalId,
) -> Result<Vec<Part>, LimitError> {
    let (mut markers, mut pending) = (Vec::new(), vec![nullable]);
    while let Some(nonterminal) = pending.pop() {
        let production = shortest.production(nonterminal);
        markers.push(Part::Marker(production));
        COPIES.check(markers.len())?;
        pending.extend(grammar[production].right().iter().filter_map(|inner| inner.nonterminal()));
    }
    markers.reverse();
    Ok(markers)
}

/// A conflict for each nonterminal that has two ways to be empty.
pub(crate) fn empty_ambiguities(grammar: &Grammar) -> impl Iterator<Item = Conflict> + '_ {
    grammar.nonterminals().filter_map(|nonterminal| {
        let is_empty = |&production: &ProductionId| {
            grammar[production].right().iter().all(|&symbol| grammar.sets().is_nullable(symbol))
        };
        let empty: Vec<_> =
            grammar[nonterminal].productions().iter().copied().filter(is_empty).collect();
        let (row, next) =
            (grammar.name(nonterminal), grammar.sets().follow(nonterminal).iter().next()?);
        (empty.len() > 1)
            .then(|| Conflict::new(ConflictKind::ReduceReduce, row.into(), next, empty))
    })
}
