//! Factoring through other rules, until the next move always tells alternatives apart.
//!
//! A *move* is a terminal or a marker. There are two kinds of tangle:
//!
//! - Two alternatives can begin with the same move. The leading rules are substituted until the
//!   alternatives begin with the same item, which is then factored out.
//! - A rule could go on with a move that also comes after it. The rule and the item after it are
//!   *fused* into a new rule, which turns this tangle into the first kind.
//!
//! ```text
//! S → [ x L , ]      L → , x L | ε       is a comma followed by x, or by ] ?
//! S → [ x F ]        F → , x F | ,       F is `L ,` fused
//! S → [ x F ]        F → , G     G → x F | ε
//! ```
//!
//! Each set of alternatives gets only one rule, so recursion closes, as `F` does above. For a
//! language that is not LL(1) it never does, so the work is bounded.

use std::cell::Cell;
use std::collections::BTreeSet;

use parselab_grammar::rewrite::{Alternative, Draft, Item};
use parselab_grammar::{Conflict, ConflictKind, Grammar, NonterminalId, ProductionId, TerminalId};
use parselab_lexer::{Limit, LimitError};
use rustc_hash::FxHashMap;

use super::moves::Moves;
use super::owner;

const WORK: Limit = Limit::new(
    "steps to factor a grammar for LL(1)",
    5_000_000,
    "use an LR parser, which needs no rewrite",
);
/// A tangle is hopeless once undoing it has led to this many others, one within another.
const MOST_NESTED: usize = 64;
/// Or once the symbols written pass this many for each production, or this many in all.
const SYMBOLS_PER_PRODUCTION: usize = 2_000;
const MOST_SYMBOLS: usize = 1_000_000;

/// Untangles every rule whose family is not `hopeless`. If a tangle will not come undone, gives
/// its family and the conflict, and leaves the draft half done.
pub(super) fn untangle(
    draft: &mut Draft,
    hopeless: &[bool],
) -> Result<Option<(NonterminalId, Conflict)>, LimitError> {
    let allowance = MOST_SYMBOLS.min(SYMBOLS_PER_PRODUCTION * draft.original().productions().len());
    let mut untangler = Untangler {
        hopeless,
        most_spent: draft.spent() + allowance,
        facts: vec![Facts::new(draft.original()); draft.rules().len()],
        known: FxHashMap::default(),
        pending: draft.corners_first(),
        tangles: Vec::new(),
        work: Cell::new(0),
    };
    for rule in untangler.pending.clone() {
        untangler.facts[rule.index()] = untangler.facts_of(draft, &draft[rule]);
    }
    untangler.pending.reverse();
    let outcome = untangler.run(draft);
    WORK.check(untangler.work.get())?;
    match outcome {
        Ok(()) => Ok(None),
        Err(Stop::Hopeless(tangle)) => Ok(Some(untangler.tangles.swap_remove(tangle))),
        Err(Stop::Limit(error)) => Err(error),
    }
}

enum Stop {
    /// An index into [`Untangler::tangles`].
    Hopeless(usize),
    Limit(LimitError),
}

impl From<LimitError> for Stop {
    fn from(error: LimitError) -> Self {
        Stop::Limit(error)
    }
}

/// What is known of a rule.
#[derive(Clone)]
struct Facts {
    first: Moves,
    /// Whether it derives no move at all.
    silent: bool,
    /// More than that of any rule which it could begin with.
    height: usize,
    /// The outermost tangle that it was made to undo, and how many lie between.
    lineage: Option<(usize, usize)>,
}

impl Facts {
    fn new(grammar: &Grammar) -> Self {
        Self { first: Moves::new(grammar), silent: false, height: 0, lineage: None }
    }
}

struct Untangler<'h> {
    hopeless: &'h [bool],
    most_spent: usize,
    facts: Vec<Facts>,
    /// The rule that was made for each sorted set of alternatives.
    known: FxHashMap<Vec<Vec<Item>>, NonterminalId>,
    pending: Vec<NonterminalId>,
    tangles: Vec<(NonterminalId, Conflict)>,
    work: Cell<usize>,
}

impl Untangler<'_> {
    fn run(&mut self, draft: &mut Draft) -> Result<(), Stop> {
        while !self.pending.is_empty() {
            while let Some(rule) = self.pending.pop() {
                self.separate_beginnings(draft, rule)?;
            }
            let sequels = self.sequels(draft);
            for rule in draft.used_rules() {
                self.fuse_endings(draft, rule, &sequels)?;
            }
        }
        Ok(())
    }

    /// Factors and substitutes until no two alternatives of `rule` begin with the same move.
    fn separate_beginnings(&mut self, draft: &mut Draft, rule: NonterminalId) -> Result<(), Stop> {
        loop {
            draft.factor(rule, |draft, endings| self.rule_for(draft, rule, endings))?;
            if draft[rule].len() < 2 || self.hopeless[draft.family(rule).index()] {
                return Ok(());
            }
            let firsts: Vec<Moves> =
                draft[rule].iter().map(|each| self.first(draft, &each.items).0).collect();
            let shared = Moves::shared_among(draft.original(), &firsts);
            let tangled = |moves: &Moves| {
                let alternatives = draft[rule].iter().zip(&firsts);
                let tangled = alternatives.filter(|(_, first)| first.meets(moves));
                tangled.map(|(alternative, _)| alternative).collect::<Vec<_>>()
            };
            // The highest rules go first, since the lower ones may be what they begin with.
            let leading: BTreeSet<_> =
                tangled(&shared).into_iter().filter_map(Alternative::leading_rule).collect();
            let height = |rule: &NonterminalId| self.facts[rule.index()].height;
            let Some(highest) = leading.iter().map(height).max() else { return Ok(()) };
            let chosen: BTreeSet<_> =
                leading.into_iter().filter(|id| height(id) == highest).collect();
            self.note_tangle(draft, rule, || {
                let (one, next) = shared.example(draft.original());
                let productions = tangled(&one).into_iter().map(|each| owner(each, 0)).collect();
                (ConflictKind::FirstFirst, next, productions)
            })?;
            draft.substitute(rule, |leading| chosen.contains(&leading))?;
        }
    }

    /// In `rule`, fuses each rule that could go on with a move that also comes after it.
    fn fuse_endings(
        &mut self,
        draft: &mut Draft,
        rule: NonterminalId,
        sequels: &[Moves],
    ) -> Result<(), Stop> {
        if self.hopeless[draft.family(rule).index()] {
            return Ok(());
        }
        let mut changed: Option<Vec<Alternative>> = None;
        for index in 0..draft[rule].len() {
            let items = &draft[rule][index].items;
            let tangle = items.iter().enumerate().find_map(|(at, item)| {
                let sequel = &sequels[item.rule()?.index()];
                let after = (!sequel.is_empty()).then(|| self.first(draft, &items[at + 1..]).0)?;
                let shared = Moves::shared_among(draft.original(), [sequel, &after]);
                (!shared.is_empty()).then_some((at, item.rule()?, shared))
            });
            let Some((at, inner, shared)) = tangle else { continue };
            let (one, next) = shared.example(draft.original());
            let mut productions = self.continuations(draft, inner, &one);
            productions.push(owner(&draft[rule][index], at));
            self.note_tangle(draft, rule, || (ConflictKind::FirstFollow, next, productions))?;

            let pair = Alternative::new(items[at..at + 2].to_vec(), owner(&draft[rule][index], at));
            let known = draft.rules().len();
            let fused = self.rule_for(draft, rule, vec![pair])?;
            if fused.index() >= known {
                draft.substitute(fused, |_| true)?;
            }
            let alternatives = changed.get_or_insert_with(|| draft[rule].to_vec());
            alternatives[index].items.splice(at..at + 2, [Item::Rule(fused)]);
        }
        if let Some(alternatives) = changed {
            draft.set(rule, alternatives)?;
            self.pending.push(rule);
        }
        Ok(())
    }

    /// The rule with just these alternatives, made for `parent` if there is none yet.
    fn rule_for(
        &mut self,
        draft: &mut Draft,
        parent: NonterminalId,
        alternatives: Vec<Alternative>,
    ) -> Result<NonterminalId, LimitError> {
        let mut key: Vec<Vec<Item>> = alternatives.iter().map(|each| each.items.clone()).collect();
        key.sort();
        if let Some(&rule) = self.known.get(&key) {
            return Ok(rule);
        }
        let rule = draft.add_rule(parent);
        let lineage = self.facts[parent.index()].lineage.map(|(tangle, depth)| (tangle, depth + 1));
        self.facts.push(Facts { lineage, ..self.facts_of(draft, &alternatives) });
        self.known.insert(key, rule);
        self.pending.push(rule);
        draft.set(rule, alternatives).map(|()| rule)
    }

    /// Remembers the outermost tangle, which is the one to report, and stops if it is hopeless.
    fn note_tangle(
        &mut self,
        draft: &Draft,
        rule: NonterminalId,
        describe: impl FnOnce() -> (ConflictKind, TerminalId, Vec<ProductionId>),
    ) -> Result<(), Stop> {
        let &mut (tangle, depth) = self.facts[rule.index()].lineage.get_or_insert_with(|| {
            let (kind, next, mut productions) = describe();
            productions.sort();
            productions.dedup();
            let family = draft.family(rule);
            let row = draft.original().name(family).to_owned();
            self.tangles.push((family, Conflict::new(kind, row, next, productions)));
            (self.tangles.len() - 1, 0)
        });
        let is_hopeless = depth > MOST_NESTED || draft.spent() > self.most_spent;
        if is_hopeless { Err(Stop::Hopeless(tangle)) } else { Ok(()) }
    }

    /// The productions by which a complete `rule` could go on with one of `moves`.
    fn continuations(
        &self,
        draft: &Draft,
        rule: NonterminalId,
        moves: &Moves,
    ) -> Vec<ProductionId> {
        let endings = draft[rule].iter().filter_map(|each| each.items.last()?.rule());
        let tails: BTreeSet<_> =
            endings.chain([rule]).filter(|id| self.facts[id.index()].silent).collect();
        let alternatives = tails.into_iter().flat_map(|tail| &draft[tail]);
        let going_on = alternatives.filter(|each| self.first(draft, &each.items).0.meets(moves));
        going_on.map(|alternative| owner(alternative, 0)).collect()
    }

    /// For each rule, the moves with which it could go on where it could also end.
    fn sequels(&self, draft: &Draft) -> Vec<Moves> {
        let none = Moves::new(draft.original());
        let own = |facts: &Facts| if facts.silent { facts.first.clone() } else { none.clone() };
        let mut sequels: Vec<Moves> = self.facts.iter().map(own).collect();
        let mut ended_by: Vec<Vec<NonterminalId>> = vec![Vec::new(); sequels.len()];
        for rule in draft.rules() {
            for alternative in &draft[rule] {
                for last in alternative.items.iter().rev().map_while(|item| item.rule()) {
                    ended_by[last.index()].push(rule);
                    if !self.facts[last.index()].silent {
                        break;
                    }
                }
            }
        }
        let mut grown: Vec<_> = draft.rules().filter(|id| self.facts[id.index()].silent).collect();
        while let Some(last) = grown.pop() {
            let sequel = sequels[last.index()].clone();
            let outer = ended_by[last.index()].iter();
            grown.extend(outer.filter(|rule| sequels[rule.index()].add(&sequel)));
        }
        sequels
    }

    fn facts_of(&self, draft: &Draft, alternatives: &[Alternative]) -> Facts {
        let mut facts = Facts::new(draft.original());
        for alternative in alternatives {
            let (first, silent) = self.first(draft, &alternative.items);
            facts.first.add(&first);
            facts.silent |= silent;
            let below = alternative.leading_rule().map_or(0, |id| self.facts[id.index()].height);
            facts.height = facts.height.max(below + 1);
        }
        facts
    }

    /// The moves that `items` can begin with, and whether they can derive none. Past the limit on
    /// work it finds no move, so that everything winds down, and the result is thrown away.
    fn first(&self, draft: &Draft, items: &[Item]) -> (Moves, bool) {
        let mut first = Moves::new(draft.original());
        let silent = items.iter().all(|&item| {
            let markers =
                item.rule().map_or(0, |rule| self.facts[rule.index()].first.markers.len());
            self.work.set(self.work.get() + 1 + markers);
            if self.work.get() > WORK.max() {
                return false;
            }
            match item {
                Item::Terminal(terminal) => first.terminals.insert(terminal),
                Item::Marker(production) => first.markers.insert(production),
                Item::Rule(rule) => first.add(&self.facts[rule.index()].first),
            };
            item.rule().is_some_and(|rule| self.facts[rule.index()].silent)
        });
        (first, silent)
    }
}
