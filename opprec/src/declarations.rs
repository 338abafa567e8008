//! Where precedence declarations may settle a clash between relations.
//!
//! Yacc consults the declarations only where it has a real choice: a production is complete, and
//! in that same context the next terminal could be shifted. A cell of Floyd's table stands for
//! every context at once, so two relations in it may come from places that never compete:
//!
//! ```text
//! %left +     S → A ; B     A → A + id | id     B → id + B | id
//! ```
//!
//! Here `+ > +` in A and `+ < +` in B. Yacc sees no conflict, and keeping only `>` would lose
//! sentences. So a relation is struck out only if the move that beats it is possible in *every*
//! context; then each tree that it would build is one that yacc refuses too. Each test below errs
//! towards leaving a conflict. The cost is at most productions × symbols.

use fixedbitset::FixedBitSet;
use parselab_grammar::{
    Conflict, ConflictKind, Grammar, NonterminalId, ProductionId, Resolution, Symbol, TerminalId,
    TerminalSet,
};
use rustc_hash::FxHashMap;

use crate::rules::Graph;

/// What the declarations of a grammar are sure to do. The sets are indexed by production.
#[derive(Debug)]
pub(crate) struct Declarations {
    grammar: Grammar,
    /// The terminals that can be shifted wherever the production is complete.
    always_shifted: Vec<TerminalSet>,
    /// The terminals that are never shifted after its last nonterminal, because it wins.
    beaten: Vec<TerminalSet>,
    /// The clashes that the declarations settle in some contexts but perhaps not in all.
    pub(crate) doubtful: Vec<Conflict>,
}

/// A production with a dot before the symbol at this position.
type Item = (ProductionId, usize);

impl Declarations {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let none = vec![TerminalSet::new(grammar); grammar.productions().len()];
        let (always_shifted, beaten) = (none.clone(), none);
        let mut this = Self { grammar: grammar.clone(), always_shifted, beaten, doubtful: vec![] };
        let mut contexts = Contexts::new(grammar);
        for production in grammar.productions() {
            let rivals = contexts.rivals(production);
            for &(rival, _) in rivals.iter().filter(|(_, always)| *always) {
                this.always_shifted[production.index()].extend_from(contexts.opening(rival));
            }
            if grammar[production].precedence().is_some() {
                rivals.iter().for_each(|&(rival, _)| this.weigh(production, rival, &mut contexts));
            }
        }
        this
    }

    /// Whether finishing `production` before `next` always competes with a shift.
    pub(crate) fn competes(&self, production: ProductionId, next: TerminalId) -> bool {
        self.always_shifted[production.index()].contains(next)
    }

    /// Whether `production` is never finished just before `next`.
    pub(crate) fn forbids_reduce(&self, production: ProductionId, next: TerminalId) -> bool {
        let resolution = self.grammar.resolve(production, next);
        matches!(resolution, Some(Resolution::Shift | Resolution::Error))
            && self.competes(production, next)
    }

    /// The terminals just before which `production` is never finished.
    pub(crate) fn winners(&self, production: ProductionId) -> impl Iterator<Item = TerminalId> {
        let follow = self.grammar.sets().follow(self.grammar[production].left());
        let rivals = self.always_shifted[production.index()].iter();
        rivals.filter(move |&next| follow.contains(next) && self.forbids_reduce(production, next))
    }

    /// The terminals that are never shifted when `production` is complete.
    pub(crate) fn losers(&self, production: ProductionId) -> &TerminalSet {
        &self.beaten[production.index()]
    }

    /// Applies the declarations to the complete `production` against the shifts of `rival`.
    fn weigh(&mut self, production: ProductionId, rival: Item, contexts: &mut Contexts<'_>) {
        let grammar = contexts.grammar;
        let left = grammar[production].left();
        let is_infix = rival.1 == 1 && grammar[production].right().len() > 1;
        let shifts: Vec<TerminalId> = contexts.opening(rival).iter().collect();
        for next in shifts.into_iter().filter(|&next| grammar.sets().follow(left).contains(next)) {
            let Some(resolution) = grammar.resolve(production, next) else { continue };
            let mut sure = resolution == Resolution::Reduce || self.competes(production, next);
            if resolution != Resolution::Shift {
                sure &= is_infix && contexts.always_follows(left, next);
                if sure {
                    self.beaten[production.index()].insert(next);
                }
            }
            if !sure && self.doubtful.last().is_none_or(|last| last.productions[0] != production) {
                let (row, productions) = (grammar.name(left).to_owned(), vec![production, rival.0]);
                self.doubtful.push(Conflict::new(
                    ConflictKind::ShiftReduce,
                    row,
                    next,
                    productions,
                ));
            }
        }
    }
}

/// What is known of the left contexts in which nonterminals are expected.
struct Contexts<'g> {
    grammar: &'g Grammar,
    /// For each nonterminal, those that can begin it, itself included: its left corners.
    corners: Vec<FixedBitSet>,
    /// For each nonterminal, those that are expected wherever it is; and somewhere that it is.
    always_with: Vec<FixedBitSet>,
    ever_with: Vec<FixedBitSet>,
    /// The items with the dot after a symbol, or under `None` at the beginning.
    items_after: FxHashMap<Option<Symbol>, Vec<Item>>,
    /// The terminals that can be shifted first for each nonterminal, and then for each terminal.
    openings: Vec<TerminalSet>,
    always_follows: FxHashMap<(NonterminalId, TerminalId), bool>,
}

impl<'g> Contexts<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let count = grammar.nonterminals().len();
        let mut items_after: FxHashMap<Option<Symbol>, Vec<Item>> = FxHashMap::default();
        let mut begins_with = Graph(vec![Vec::new(); count]);
        let mut openings = vec![TerminalSet::new(grammar); count + grammar.terminal_count()];
        let mut inclusions = Vec::new();
        let mut roots = FixedBitSet::with_capacity(count);
        roots.insert(grammar.start().index());
        for production in grammar.productions() {
            let (left, right) = (grammar[production].left().index(), grammar[production].right());
            for dot in 0..=right.len() {
                items_after
                    .entry(right[..dot].last().copied())
                    .or_default()
                    .push((production, dot));
            }
            begins_with.0[left].extend(right.first().and_then(|first| first.nonterminal()));
            inclusions.extend(right.first().map(|&first| (left, symbol_index(grammar, first))));
            roots.extend(
                right.iter().skip(1).filter_map(|inner| Some(inner.nonterminal()?.index())),
            );
        }
        grammar.terminals().for_each(|id| _ = openings[count + id.index()].insert(id));
        TerminalSet::propagate(&mut openings, inclusions);

        // Whatever is expected is a left corner of the start symbol, or of a later symbol of a rule.
        let corners: Vec<_> = grammar.nonterminals().map(|id| begins_with.reach([id])).collect();
        let mut ever_with = vec![FixedBitSet::with_capacity(count); count];
        let mut always_with = ever_with.clone();
        always_with.iter_mut().for_each(|set| set.insert_range(..));
        for expected in roots.ones().map(|root| &corners[root]) {
            for member in expected.ones() {
                always_with[member].intersect_with(expected);
                ever_with[member].union_with(expected);
            }
        }
        let always_follows = FxHashMap::default();
        Self { grammar, corners, always_with, ever_with, items_after, openings, always_follows }
    }

    /// The unfinished items that may hold when `production` is complete, each with whether it must.
    fn rivals(&self, production: ProductionId) -> Vec<(Item, bool)> {
        let (left, whole) = (self.grammar[production].left(), self.grammar[production].right());
        let meets = |&(rival, dot): &Item| {
            let (rival_left, right) = (self.grammar[rival].left(), self.grammar[rival].right());
            let (&next, seen) = (right.get(dot)?, &right[..dot]);
            let (ever, always) = if seen == whole {
                let with = |sets: &[FixedBitSet]| sets[left.index()][rival_left.index()];
                (with(&self.ever_with), with(&self.always_with))
            } else if let Some(head) = whole.strip_suffix(seen) {
                let always = self.begins(whole[head.len()], rival_left);
                (always || self.is_expected_after(head, rival_left), always)
            } else if whole.is_empty() && self.begins(next, left) {
                (true, false)
            } else {
                (self.is_expected_after(seen.strip_suffix(whole)?, left), false)
            };
            ever.then_some(((rival, dot), always))
        };
        match whole.last() {
            Some(&last) => self.items_after(Some(last)).iter().filter_map(meets).collect(),
            None => {
                let items = |id: ProductionId| {
                    (0..self.grammar[id].right().len()).map(move |dot| (id, dot))
                };
                self.grammar.productions().flat_map(items).filter_map(|item| meets(&item)).collect()
            }
        }
    }

    /// Whether `next` can follow `nonterminal` wherever that is expected.
    fn always_follows(&mut self, nonterminal: NonterminalId, next: TerminalId) -> bool {
        if let Some(&known) = self.always_follows.get(&(nonterminal, next)) {
            return known;
        }
        let known = !self.has_context_without(nonterminal, next);
        self.always_follows.insert((nonterminal, next), known);
        known
    }

    /// Searches outwards from `nonterminal` for a use of it that `next` does not follow.
    fn has_context_without(&self, nonterminal: NonterminalId, next: TerminalId) -> bool {
        let grammar = self.grammar;
        let mut seen = FixedBitSet::with_capacity(self.corners.len());
        let mut pending = vec![nonterminal];
        while let Some(inner) = pending.pop() {
            let uses = self.items_after(Some(inner.into()));
            let rest = |&(production, dot): &Item| &grammar[production].right()[dot..];
            let goes_on =
                |item: &Item| !rest(item).is_empty() && self.opening(*item).contains(next);
            let is_certain = |&(production, dot): &Item| {
                dot == 1 && self.always_with[inner.index()][grammar[production].left().index()]
            };
            if seen.put(inner.index()) || uses.iter().any(|item| is_certain(item) && goes_on(item))
            {
                continue;
            }
            let mut others = uses.iter().filter(|item| !goes_on(item));
            if inner == grammar.start() || others.clone().any(|item| !rest(item).is_empty()) {
                return true;
            }
            pending.extend(others.by_ref().map(|&(production, _)| grammar[production].left()));
        }
        false
    }

    /// The terminals that an unfinished item can shift.
    fn opening(&self, (production, dot): Item) -> &TerminalSet {
        &self.openings[symbol_index(self.grammar, self.grammar[production].right()[dot])]
    }

    fn items_after(&self, symbol: Option<Symbol>) -> &[Item] {
        self.items_after.get(&symbol).map_or(&[], Vec::as_slice)
    }

    fn begins(&self, symbol: Symbol, corner: NonterminalId) -> bool {
        symbol.nonterminal().is_some_and(|id| self.corners[id.index()][corner.index()])
    }

    /// Whether some rule expects `nonterminal` after the last symbol of `head`.
    fn is_expected_after(&self, head: &[Symbol], nonterminal: NonterminalId) -> bool {
        let next = |&(production, dot): &Item| self.grammar[production].right().get(dot);
        let mut nexts = self.items_after(head.last().copied()).iter().filter_map(next);
        nexts.any(|&symbol| self.begins(symbol, nonterminal))
    }
}

fn symbol_index(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Nonterminal(nonterminal) => nonterminal.index(),
        Symbol::Terminal(terminal) => grammar.nonterminals().len() + terminal.index(),
    }
}
