//! The shortest chain of rules that puts a terminal in a set.
//!
//! Each textbook rule is a *link*: by some production, a set gets a terminal or includes another
//! set. With `E → T E'` and a nullable `E'`, FOLLOW(T) has links to FIRST(E') and to FOLLOW(E). A
//! breadth-first search along the links finds each member by a shortest chain, in time linear in
//! the grammar.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Kind, Set};
use crate::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

/// What a link leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Terminal(TerminalId),
    Set(Kind, NonterminalId),
}

/// One use of a textbook rule: `set` gets what `source` is or has.
#[derive(Clone, Debug)]
pub(super) struct Link<'a> {
    pub(super) set: Set,
    pub(super) source: Source,
    /// None for the end marker after the start symbol, and for FIRST of a string.
    pub(super) production: Option<ProductionId>,
    /// The symbols passed over on the way to the source.
    pub(super) skipped: &'a [Symbol],
}

pub(super) struct Links<'g> {
    grammar: &'g Grammar,
    /// Each nonterminal's places in right sides.
    uses: Vec<Vec<(ProductionId, usize)>>,
}

/// For everything that a set draws on, the link by which the search first came to it.
pub(super) type Reached<'a> = FxHashMap<Source, Link<'a>>;

impl<'g> Links<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        let mut uses = vec![Vec::new(); grammar.nonterminals().len()];
        for production in grammar.productions() {
            for (at, symbol) in grammar[production].right().iter().enumerate() {
                if let Symbol::Nonterminal(nonterminal) = symbol {
                    uses[nonterminal.index()].push((production, at));
                }
            }
        }
        Self { grammar, uses }
    }

    /// Searches breadth first from `set`.
    pub(super) fn search<'a>(&'a self, set: &'a Set) -> Reached<'a> {
        let (mut reached, mut walked) = (Reached::default(), FxHashSet::default());
        let mut pending: VecDeque<Link> = self.direct(set, &mut walked).into();
        let own = set.nonterminal().map(|nonterminal| Source::Set(set.kind, nonterminal));
        while let Some(link) = pending.pop_front() {
            if Some(link.source) == own || reached.contains_key(&link.source) {
                continue;
            }
            if let Source::Set(kind, nonterminal) = link.source {
                pending.extend(self.of_nonterminal(kind, nonterminal, &mut walked));
            }
            reached.insert(link.source, link);
        }
        reached
    }

    /// The links of `set` itself. Places in `walked` were followed before, and are left out.
    pub(super) fn direct<'a>(
        &'a self,
        set: &'a Set,
        walked: &mut FxHashSet<(ProductionId, usize)>,
    ) -> Vec<Link<'a>> {
        if let Some(nonterminal) = set.nonterminal() {
            return self.of_nonterminal(set.kind, nonterminal, walked);
        }
        let link = |(at, &symbol)| Link {
            set: set.clone(),
            source: source(Kind::First, symbol),
            production: None,
            skipped: &set.of[..at],
        };
        self.grammar.sets().leading(&set.of).iter().enumerate().map(link).collect()
    }

    fn of_nonterminal(
        &self,
        kind: Kind,
        of: NonterminalId,
        walked: &mut FxHashSet<(ProductionId, usize)>,
    ) -> Vec<Link<'g>> {
        let (grammar, mut links) = (self.grammar, Vec::new());
        let mut add = |source, production, skipped| {
            links.push(Link { set: Set::new(kind, of), source, production, skipped })
        };
        if kind == Kind::Follow {
            if of == grammar.start() {
                add(Source::Terminal(TerminalId::END), None, &[][..]);
            }
            for &(production, place) in &self.uses[of.index()] {
                let right = grammar[production].right();
                for at in
                    (place + 1..=right.len()).take_while(|&at| walked.insert((production, at)))
                {
                    let after = Source::Set(Kind::Follow, grammar[production].left());
                    add(
                        right.get(at).map_or(after, |&next| source(Kind::First, next)),
                        Some(production),
                        &right[place + 1..at],
                    );
                    if right.get(at).is_some_and(|&next| !grammar.sets().is_nullable(next)) {
                        break;
                    }
                }
            }
            return links;
        }
        for &production in grammar[of].productions() {
            let right = grammar[production].right();
            for step in 0..right.len() {
                let (symbol, skipped) = match kind {
                    Kind::Trailing => (right[right.len() - 1 - step], &right[right.len() - step..]),
                    _ => (right[step], &right[..step]),
                };
                add(source(kind, symbol), Some(production), skipped);
                // FIRST looks past what can be empty; LEADING and TRAILING past any nonterminal.
                if symbol.terminal().is_some()
                    || (kind == Kind::First && !grammar.sets().is_nullable(symbol))
                {
                    break;
                }
            }
        }
        links
    }
}

fn source(kind: Kind, symbol: Symbol) -> Source {
    match symbol {
        Symbol::Terminal(terminal) => Source::Terminal(terminal),
        Symbol::Nonterminal(nonterminal) => Source::Set(kind, nonterminal),
    }
}

/// The links that carry `terminal` to the set that was searched, from its origin on.
pub(super) fn chain<'r, 'a>(
    reached: &'r Reached<'a>,
    terminal: TerminalId,
) -> impl Iterator<Item = &'r Link<'a>> {
    std::iter::successors(reached.get(&Source::Terminal(terminal)), |link| {
        reached.get(&Source::Set(link.set.kind, link.set.nonterminal()?))
    })
}

/// The productions by which `symbols`, which are nullable, derive ε in the fewest rounds. Each
/// comes after those that it relies on.
pub(super) fn vanishing(links: &Links, symbols: &[Symbol]) -> Vec<ProductionId> {
    let grammar = links.grammar;
    let mut unproven: Vec<usize> =
        grammar.productions().map(|id| grammar[id].right().len()).collect();
    let mut ready: VecDeque<ProductionId> =
        grammar.productions().filter(|id| unproven[id.index()] == 0).collect();
    let (mut proofs, mut proven) = (Vec::new(), FxHashSet::default());
    while let Some(production) = ready.pop_front() {
        if proven.insert(grammar[production].left()) {
            proofs.push(production);
            for &(user, _) in &links.uses[grammar[production].left().index()] {
                unproven[user.index()] -= 1;
                ready.extend((unproven[user.index()] == 0).then_some(user));
            }
        }
    }
    let mut needed: FxHashSet<Symbol> = symbols.iter().copied().collect();
    proofs.reverse();
    proofs.retain(|&proof| {
        let is_needed = needed.contains(&grammar[proof].left().into());
        needed.extend(grammar[proof].right().iter().filter(|_| is_needed));
        is_needed
    });
    proofs.reverse();
    proofs
}
