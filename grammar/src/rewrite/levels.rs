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
//!
//! The language stays the same, but for the chains such as `a < b < c` that `%nonassoc` forbids.
//! If any other ban might lose a sentence, the declarations are kept.

use parselab_lexer::{Limit, LimitError};
use rustc_hash::FxHashSet;

use super::clashes::{Clashes, first_of};
use super::regroup::Regrouping;
use super::{Alternative, Draft, Item, Rewrite, RewriteStep};
use crate::{Grammar, GrammarError, NonterminalId, ProductionId, Symbol};

const BANS: Limit = Limit::new(
    "steps to put precedence into levels",
    30_000_000,
    "keep the declarations: every parser here follows them",
);

/// A grammar whose rules say what the precedence declarations of `grammar` said, and which has no
/// declarations. If rules cannot say it all, the result is `grammar`, with a step that says so.
/// If the declarations split no rule, it is `grammar` too, with no step.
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
    into_levels(grammar, Dangling::Split)
}

/// What to do about a declared dangling `else`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dangling {
    /// Make matched and open statements.
    Split,
    /// Keep the declarations, since matched and open statements are never LL(1).
    Keep,
}

pub(super) fn into_levels(grammar: &Grammar, dangling: Dangling) -> Result<Rewrite, GrammarError> {
    let mut draft = Draft::plain(grammar);
    if grammar.levels().is_empty() {
        return draft.finish();
    }
    let mut clashes = Clashes::new(grammar, &mut draft)?;
    let kept = if dangling == Dangling::Keep { clashes.dangling.clone() } else { Vec::new() };
    clashes.unfinished_before.retain(|(production, _)| kept.binary_search(production).is_err());
    let mut levels = Levels::new(grammar, clashes);
    draft
        .copy_for_contexts(Bans::default(), |_, rule, bans| Ok(((), levels.adapt(rule, bans)?)))?;
    let obstacle = (levels.clashes.left_over.map(|id| ("cannot say what they do for", id)))
        .or(levels.lossy.map(|id| ("could lose sentences that use", id)));
    if let Some((reason, production)) = obstacle {
        let production = grammar.production_text(production);
        let why = format!("Keep the declarations: levels {reason} `{production}`.");
        return Ok(Rewrite::new(grammar.clone(), vec![RewriteStep::new(why, Vec::new())]));
    }
    if draft.rules().len() <= grammar.nonterminals().len() {
        return Ok(Rewrite::new(grammar.clone(), Vec::new()));
    }
    let rules: Vec<NonterminalId> = draft.rules().collect();
    let families: Vec<_> = rules.chunk_by(|&a, &b| draft.family(a) == draft.family(b)).collect();
    for copies in families.into_iter().filter(|copies| copies.len() > 1) {
        chain(&mut draft, copies)?;
        draft.note(copies, |draft| {
            let rule = draft.name(copies[0]);
            format!("Split `{rule}` into levels, so that each place has only what may stand there.")
        });
    }
    draft.keeps_declarations = !kept.is_empty();
    draft.note(&[], |_| match kept.first().map(|&id| grammar.production_text(id)) {
        None => "The rules need no precedence declarations now: drop them.".to_owned(),
        Some(short) => format!("Keep the declarations, which say when `{short}` goes on."),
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

struct Levels<'g> {
    grammar: &'g Grammar,
    clashes: Clashes,
    regrouping: Regrouping<'g>,
    /// A production whose ban may lose sentences.
    lossy: Option<ProductionId>,
    /// For each rule, whether a banned production can lie along its left edge, and its right.
    feels_left: Vec<bool>,
    feels_right: Vec<bool>,
    banned: usize,
}

impl<'g> Levels<'g> {
    fn new(grammar: &'g Grammar, clashes: Clashes) -> Self {
        let left = clashes.too_loose.values().flatten().copied();
        let right = clashes.unfinished_before.iter().map(|(production, _)| *production);
        let feels_left = reaching(grammar, left, <[_]>::first);
        let feels_right = reaching(grammar, right, <[_]>::last);
        let regrouping = Regrouping::new(grammar, &clashes.longer_forms);
        Self { grammar, clashes, regrouping, lossy: None, feels_left, feels_right, banned: 0 }
    }

    /// The productions of `rule` that `bans` leave, with the bans on each rule within them.
    fn adapt(
        &mut self,
        rule: NonterminalId,
        bans: &Bans,
    ) -> Result<Vec<(usize, Vec<Bans>)>, LimitError> {
        let mut kept = Vec::new();
        for (index, &production) in self.grammar[rule].productions().iter().enumerate() {
            if [&bans.left, &bans.right].iter().any(|edge| edge.binary_search(&production).is_ok())
            {
                continue;
            }
            let mut within = Vec::new();
            for (at, symbol) in self.grammar[production].right().iter().enumerate() {
                let Some(operand) = symbol.nonterminal() else { continue };
                let mut inner = Bans::default();
                if self.feels_left[operand.index()] {
                    inner.left = self.left_bans(production, at, bans);
                }
                if self.feels_right[operand.index()] {
                    inner.right = self.right_bans(production, at, bans);
                }
                self.banned += inner.left.len() + inner.right.len();
                BANS.check(self.banned)?;
                within.push(inner);
            }
            kept.push((index, within));
        }
        Ok(kept)
    }

    fn left_bans(
        &mut self,
        production: ProductionId,
        at: usize,
        outer: &Bans,
    ) -> Vec<ProductionId> {
        let mut bans = if at == 0 { outer.left.clone() } else { Vec::new() };
        for &inner in self.clashes.too_loose.get(&(production, at)).into_iter().flatten() {
            bans.push(inner);
            if !self.regrouping.on_left_edge(inner, (production, at)) {
                self.lossy.get_or_insert(production);
            }
        }
        bans.sort();
        bans.dedup();
        bans
    }

    fn right_bans(
        &mut self,
        production: ProductionId,
        at: usize,
        outer: &Bans,
    ) -> Vec<ProductionId> {
        let after = &self.grammar[production].right()[at + 1..];
        if after.is_empty() {
            return outer.right.clone();
        }
        let ((first, may_be_empty), mut bans) = (first_of(self.grammar, after), Vec::new());
        for (inner, unfinished) in &self.clashes.unfinished_before {
            if !may_be_empty && first.iter().all(|next| unfinished.contains(next)) {
                bans.push(*inner);
                if !self.regrouping.on_right_edge(*inner, (production, at)) {
                    self.lossy.get_or_insert(production);
                }
            } else if first.intersects(unfinished) || may_be_empty && outer.right.contains(inner) {
                // Whether it is banned depends on what comes next.
                self.clashes.left_over.get_or_insert(*inner);
            }
        }
        bans
    }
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
