//! Precedence into levels.
//!
//! A declaration forbids trees. If `+` binds less than `*`, no sum may lie along the right edge of
//! the left operand of `*`, nor along the left edge of its right operand. So every rule is copied
//! for each pair of such *bans* that it can be under, without the banned productions. Where one
//! copy includes another it then refers to it, which gives the textbook's chain of levels.
//!
//! Bans on whole edges keep the cases that one rule to a level loses: `a * not b` with a loose
//! `not`, and the dangling `else`, which comes out as matched and open statements. There are at
//! most as many copies of a rule as the square of the number of levels.

use parselab_lexer::LimitError;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Alternative, Draft, Item, Rewrite};
use crate::{
    Grammar, GrammarError, NonterminalId, ProductionId, Resolution, Symbol, TerminalId, TerminalSet,
};

/// A grammar whose rules say what the precedence declarations of `grammar` said. If some cannot be
/// put into rules, the result still has the declarations, and the last step says so.
///
/// ```
/// use parselab_grammar::{Grammar, rewrite};
///
/// let grammar = Grammar::parse("%left +\n%left *\nE -> E + E | E * E | ( E ) | id")?;
/// let rewritten = rewrite::precedence_into_levels(&grammar)?;
/// let levels = ["E → E + E1 | E1", "E1 → E1 * E2 | E2", "E2 → ( E ) | id"];
/// assert_eq!(rewritten.steps()[0].rules, levels);
/// # Ok::<(), parselab_grammar::GrammarError>(())
/// ```
pub fn precedence_into_levels(grammar: &Grammar) -> Result<Rewrite, GrammarError> {
    let mut draft = Draft::plain(grammar);
    if grammar.levels().is_empty() {
        return draft.finish();
    }
    let mut clashes = Clashes::new(grammar, &mut draft)?;
    draft
        .copy_for_contexts(Bans::default(), |_, rule, bans| Ok(((), clashes.adapt(rule, bans))))?;
    let rules: Vec<NonterminalId> = draft.rules().collect();
    let families: Vec<_> = rules.chunk_by(|&a, &b| draft.family(a) == draft.family(b)).collect();
    for copies in families.into_iter().filter(|copies| copies.len() > 1) {
        chain(&mut draft, copies)?;
        draft.note(copies, |draft| {
            let rule = draft.name(copies[0]);
            format!("Split `{rule}` into levels, so that each place has only what may stand there.")
        });
    }
    draft.keeps_declarations = clashes.left_over.is_some();
    draft.note(&[], |_| match clashes.left_over {
        None => "The rules need no precedence declarations now: drop them.".to_owned(),
        Some(production) => format!(
            "Keep the precedence declarations: levels cannot say all they do for `{}`.",
            grammar.production_text(production)
        ),
    });
    draft.finish()
}

/// Makes each of `copies`, which run from fullest to barest, refer to the next that it includes.
fn chain(draft: &mut Draft, copies: &[NonterminalId]) -> Result<(), LimitError> {
    for (at, &outer) in copies.iter().enumerate() {
        draft.spend(copies.len() - at)?;
        let own: FxHashSet<&Alternative> = draft[outer].iter().collect();
        let is_included = |&&inner: &&NonterminalId| {
            !draft[inner].is_empty() && draft[inner].iter().all(|each| own.contains(each))
        };
        let Some(&inner) = copies[at + 1..].iter().find(is_included) else { continue };
        let included: FxHashSet<&Alternative> = draft[inner].iter().collect();
        let mut alternatives = draft[outer].to_vec();
        alternatives.retain(|alternative| !included.contains(alternative));
        alternatives.push(Alternative::new(vec![Item::Rule(inner)], draft[inner][0].source));
        draft.set(outer, alternatives)?;
    }
    Ok(())
}

/// The productions that may not lie along each edge of a subtree, in order.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Bans {
    left: Vec<ProductionId>,
    right: Vec<ProductionId>,
}

/// What the declarations settle, as bans.
struct Clashes<'g> {
    grammar: &'g Grammar,
    /// For a production, the operators that may not take its last operand from it.
    yields_to_none_of: FxHashMap<ProductionId, Vec<ProductionId>>,
    /// The productions that may not be finished before certain terminals.
    unfinished_before: Vec<(ProductionId, TerminalSet)>,
    /// For each rule, whether any ban can reach its left edge, and its right edge.
    feels: [Vec<bool>; 2],
    /// A production with a clash that the declarations may settle and that no ban expresses.
    left_over: Option<ProductionId>,
}

impl<'g> Clashes<'g> {
    fn new(grammar: &'g Grammar, draft: &mut Draft) -> Result<Self, LimitError> {
        let mut clashes = Self {
            grammar,
            yields_to_none_of: FxHashMap::default(),
            unfinished_before: Vec::new(),
            feels: Default::default(),
            left_over: None,
        };
        // Every place within a production, under the symbol before it.
        let mut places: FxHashMap<Option<Symbol>, Vec<(ProductionId, usize)>> =
            FxHashMap::default();
        for production in grammar.productions() {
            let right = grammar[production].right();
            for dot in 0..right.len() {
                places.entry(right[..dot].last().copied()).or_default().push((production, dot));
            }
        }
        let groups = super::cycles::Corners::new(draft, |corner| !corner.is_hidden).groups();
        let group_of: FxHashMap<NonterminalId, usize> = (groups.iter().enumerate())
            .flat_map(|(group, members)| members.iter().map(move |&rule| (rule, group)))
            .collect();
        let is_operator = |production: ProductionId| {
            let operand = grammar[production].right()[0].nonterminal();
            let group = operand.and_then(|operand| group_of.get(&operand));
            group.is_some() && group == group_of.get(&grammar[production].left())
        };
        for complete in grammar.productions().filter(|&id| grammar[id].precedence().is_some()) {
            let rivals = places.get(&grammar[complete].right().last().copied());
            let rivals = rivals.map_or(&[][..], Vec::as_slice);
            draft.spend(rivals.len())?;
            clashes.add(complete, rivals, is_operator);
        }
        let left = clashes.yields_to_none_of.values().flatten().copied();
        let right = clashes.unfinished_before.iter().map(|(production, _)| *production);
        clashes.feels =
            [reaching(grammar, left, <[_]>::first), reaching(grammar, right, <[_]>::last)];
        Ok(clashes)
    }

    /// Looks at each place at which the input could go on just where `complete` could end.
    fn add(
        &mut self,
        complete: ProductionId,
        rivals: &[(ProductionId, usize)],
        is_operator: impl Fn(ProductionId) -> bool,
    ) {
        let grammar = self.grammar;
        let (left, right) = (grammar[complete].left(), grammar[complete].right());
        let mut unfinished = TerminalSet::new(grammar);
        for &(rival, dot) in rivals {
            let (before, after) = grammar[rival].right().split_at(dot);
            if !(right.ends_with(before) || before.ends_with(right)) {
                continue;
            }
            let takes_operand = dot == 1 && is_operator(rival);
            let is_longer_form = before == right && grammar[rival].left() == left;
            let (first, may_be_empty) = first_of(grammar, after);
            let verdict = |next: TerminalId| {
                grammar
                    .resolve(complete, next)
                    .filter(|_| grammar.sets().follow(left).contains(next))
            };
            let loses =
                |next| matches!(verdict(next), Some(Resolution::Reduce | Resolution::Error));
            let is_banned = takes_operand && !may_be_empty && first.iter().all(loses);
            if is_banned {
                self.yields_to_none_of.entry(complete).or_default().push(rival);
            }
            for (next, verdict) in first.iter().filter_map(|next| Some((next, verdict(next)?))) {
                let is_certain = (takes_operand || is_longer_form) && !may_be_empty;
                if is_certain && verdict != Resolution::Reduce {
                    unfinished.insert(next);
                }
                // Any rule that begins with `next` is a rival of an empty production: too many
                // to take seriously.
                let is_plausible = dot > 0 || is_longer_form;
                if is_plausible && (!is_certain || loses(next) && !is_banned) {
                    self.left_over.get_or_insert(complete);
                }
            }
        }
        if !unfinished.is_empty() {
            self.unfinished_before.push((complete, unfinished));
        }
    }

    /// The productions of `rule` that `bans` leave, with the bans on each rule within them.
    fn adapt(&mut self, rule: NonterminalId, bans: &Bans) -> Vec<(usize, Vec<Bans>)> {
        let mut kept = Vec::new();
        for (index, &production) in self.grammar[rule].productions().iter().enumerate() {
            if bans.left.contains(&production) || bans.right.contains(&production) {
                continue;
            }
            let symbols = self.grammar[production].right().iter().enumerate();
            let operands = symbols.filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)));
            let inner = operands.map(|(at, operand)| self.bans_on(production, at, operand, bans));
            kept.push((index, inner.collect()));
        }
        kept
    }

    fn bans_on(
        &mut self,
        production: ProductionId,
        at: usize,
        operand: NonterminalId,
        outer: &Bans,
    ) -> Bans {
        let after = &self.grammar[production].right()[at + 1..];
        let mut bans = Bans::default();
        if self.feels[0][operand.index()] {
            if at == 0 {
                bans.left.extend(&outer.left);
            }
            if after.is_empty() {
                bans.left.extend(self.yields_to_none_of.get(&production).into_iter().flatten());
            }
            bans.left.sort();
            bans.left.dedup();
        }
        if self.feels[1][operand.index()] && after.is_empty() {
            bans.right.clone_from(&outer.right);
        } else if self.feels[1][operand.index()] {
            let (first, may_be_empty) = first_of(self.grammar, after);
            for (inner, unfinished) in &self.unfinished_before {
                if !may_be_empty && first.iter().all(|next| unfinished.contains(next)) {
                    bans.right.push(*inner);
                } else if first.intersects(unfinished)
                    || may_be_empty && outer.right.contains(inner)
                {
                    self.left_over.get_or_insert(*inner);
                }
            }
        }
        bans
    }
}

/// FIRST of `symbols`, and whether they are nullable.
fn first_of(grammar: &Grammar, symbols: &[Symbol]) -> (TerminalSet, bool) {
    let mut first = TerminalSet::new(grammar);
    let nullable = grammar.sets().add_first(symbols, &mut first);
    (first, nullable)
}

/// Which rules can have one of `productions` along the edge that `edge` follows.
fn reaching(
    grammar: &Grammar,
    productions: impl Iterator<Item = ProductionId>,
    edge: fn(&[Symbol]) -> Option<&Symbol>,
) -> Vec<bool> {
    let mut above: Vec<Vec<NonterminalId>> = vec![Vec::new(); grammar.nonterminals().len()];
    for production in grammar.productions() {
        if let Some(Symbol::Nonterminal(inner)) = edge(grammar[production].right()) {
            above[inner.index()].push(grammar[production].left());
        }
    }
    let mut reaches = vec![false; above.len()];
    let mut pending: Vec<NonterminalId> = productions.map(|id| grammar[id].left()).collect();
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut reaches[rule.index()], true) {
            pending.extend(&above[rule.index()]);
        }
    }
    reaches
}
