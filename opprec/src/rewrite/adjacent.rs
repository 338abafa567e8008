//! Getting a terminal between adjacent nonterminals `B C`.
//!
//! | if | then | example |
//! | --- | --- | --- |
//! | B or C only names operators | substitute it | `E relop E` → `E < E` |
//! | C is a tail, which only ever continues a nonterminal | substitute it | `S Else` → `S else S` |
//! | C is a recursive tail, or a list | a helper `H` absorbs B into C's rules | `T E'` → `H`, `H → T + H`, `H → T + T` |
//! | otherwise | put the invisible operator between them | `E E` → `E ∘ E` |
//!
//! Substitution can multiply rules, up to the limit on symbols.

use fixedbitset::FixedBitSet;
use parselab_grammar::NonterminalId;
use parselab_lexer::LimitError;
use rustc_hash::FxHashMap;

use super::Growth;
use crate::rules::{Part, Rule, Rules};

/// Which nonterminals are treated as tails. No one choice is best for every grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Absorb {
    Tails,
    /// Also every nonterminal whose rules begin with terminals.
    Eagerly,
    Never,
    /// Every nonterminal, which leaves little or no need for the invisible operator.
    Always,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Operators,
    Tail,
    Recursive,
    Plain,
}

/// `rules`, which must have no empty rule, in operator form.
pub(crate) fn separate_operands(source: &Rules, absorb: Absorb) -> Result<Rules, LimitError> {
    let by_left = source.by_left();
    let kinds = classify(source, &by_left, absorb);
    let kind = |id: NonterminalId| kinds.get(id.index()).copied().unwrap_or(Kind::Plain);
    let substituted = |rule: &Rule, at: usize, inner: NonterminalId| -> Vec<Rule> {
        let alternatives = by_left[inner.index()].iter().rev().map(|&index| &source.rules[index]);
        alternatives.map(|inner| rule.replaced(at..=at, &inner.parts)).collect()
    };

    let (mut rules, mut growth) = (source.clone(), Growth::default());
    let mut helpers: FxHashMap<Vec<Part>, NonterminalId> = FxHashMap::default();
    let mut pending: Vec<Rule> = source.rules.iter().rev().cloned().collect();
    while let Some(rule) = pending.pop() {
        let Some([(from, first), (to, second)]) = adjacent_operands(&rule) else {
            growth.push(rule)?;
            continue;
        };
        let pair = &rule.parts[from..=to];
        // In a few grammars each helper would call for another.
        let may_absorb = helpers.len() < source.rules.len() || helpers.contains_key(pair);
        let next = match (kind(first), kind(second)) {
            (_, Kind::Operators | Kind::Tail) => substituted(&rule, to, second),
            (_, Kind::Recursive) if may_absorb => {
                let helper = *helpers.entry(pair.to_vec()).or_insert_with(|| {
                    let left = rules.helper(rule.origin);
                    let whole = Rule { left, parts: pair.to_vec(), origin: rule.origin };
                    pending.extend(substituted(&whole, to - from, second));
                    left
                });
                vec![rule.replaced(from..=to, &[Part::Operand(helper)])]
            }
            (Kind::Operators, _) => substituted(&rule, from, first),
            _ => vec![rule.replaced(to..=to, &[Part::Invisible, Part::Operand(second)])],
        };
        next.iter().try_for_each(|rule| growth.spend(&rule.parts))?;
        pending.extend(next);
    }
    growth.finish(&mut rules);
    Ok(rules)
}

/// The first two nonterminals with no terminal between them, and their positions.
fn adjacent_operands(rule: &Rule) -> Option<[(usize, NonterminalId); 2]> {
    let symbols = rule.parts.iter().enumerate().filter(|(_, part)| part.is_symbol());
    let operands = symbols.map(|(at, part)| Some((at, part.operand()?)));
    operands.clone().zip(operands.skip(1)).find_map(|(first, second)| Some([first?, second?]))
}

fn classify(rules: &Rules, by_left: &[Vec<usize>], absorb: Absorb) -> Vec<Kind> {
    let own = |id: usize| by_left[id].iter().map(|&index| &rules.rules[index]);
    let mut tails = tails(rules);
    if absorb == Absorb::Eagerly {
        let is_open = |rule: &Rule| rule.first_operand().is_none_or(|first| first == rule.left);
        tails.extend((0..by_left.len()).filter(|&id| own(id).all(is_open)));
    } else if absorb == Absorb::Always {
        tails.insert_range(..);
    }
    let operands = |rule| Rule::symbols(rule).filter_map(Part::operand);
    let uses = rules.graph(operands);
    let uses_tails = rules.graph(|rule| operands(rule).filter(|inner| tails[inner.index()]));
    let is_single =
        |rule: &Rule| rule.symbols().count() == 1 || rule.symbols().all(Part::is_terminal);
    let is_list = |id: usize| {
        let grows = |rule: &Rule| {
            adjacent_operands(rule)
                .is_some_and(|[first, (_, second)]| first == (0, rule.left) && second != rule.left)
        };
        own(id).any(grows) && own(id).all(|rule| rule.last_operand() != Some(rule.left))
    };
    let mut kinds = vec![Kind::Plain; by_left.len()];
    // Innermost first, so that a rule may name operators by way of others that do.
    for id in uses.innermost_first() {
        let names_operators = own(id).all(is_single)
            && uses.0[id].iter().all(|inner| kinds[inner.index()] == Kind::Operators);
        kinds[id] = match absorb {
            _ if names_operators => Kind::Operators,
            Absorb::Never => Kind::Plain,
            _ if is_list(id) => Kind::Recursive,
            _ if !tails[id] => Kind::Plain,
            _ if uses_tails.reach(uses_tails.0[id].iter().copied())[id] => Kind::Recursive,
            _ => Kind::Tail,
        };
    }
    kinds
}

/// The nonterminals that stand only after another nonterminal, or at the beginning of a tail.
fn tails(rules: &Rules) -> FixedBitSet {
    let after_terminals = rules.rules.iter().flat_map(|rule| {
        let neighbours = rule.symbols().zip(rule.symbols().skip(1));
        neighbours.filter(|(before, _)| before.is_terminal()).filter_map(|(_, part)| part.operand())
    });
    let heads = after_terminals.chain([rules.grammar.start()]);
    let mut tails = rules.graph(Rule::first_operand).reach(heads);
    tails.toggle_range(..);
    tails
}
