//! Floyd's three relations (Floyd 1963), between the *sites* where rules have a terminal.
//!
//! | a rule has | so | in words |
//! | --- | --- | --- |
//! | `a b` or `a B b` | `a = b` | both are in one handle |
//! | `a B` | `a < b` for each `b` in LEADING(B) | a handle begins between them |
//! | `A b` | `a > b` for each `a` in TRAILING(A) | a handle ends between them |
//!
//! The whole input counts as a rule `$ S $`. The textbook relates terminals; relating their sites
//! gives the same table, and also tells which rules filled each cell, which is what roles and
//! precedence declarations need to know. The cost is at most quadratic in the sites.

use std::collections::BTreeSet;

use parselab_grammar::{NonterminalId, TerminalId};
use parselab_lexer::define_id;

use crate::rules::{Graph, Part, Rule, Rules};

/// How the top terminal of the stack stands to the next terminal of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `<`, "yields precedence": shift, and begin a handle.
    Yields,
    /// `=`, "has equal precedence": shift, within the same handle.
    Equal,
    /// `>`, "takes precedence": reduce the handle.
    Takes,
}

impl Relation {
    pub(crate) const ALL: [Self; 3] = [Self::Yields, Self::Equal, Self::Takes];

    /// `<`, `=` or `>`.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Yields => "<",
            Self::Equal => "=",
            Self::Takes => ">",
        }
    }
}

define_id! {
    /// A [`Site`]. Those of one rule are consecutive.
    pub(crate) struct SiteId;
}

impl SiteId {
    /// The `$` at the bottom of the stack.
    pub(crate) const BOTTOM: Self = Self::new(0);
    /// The `$` at the end of the input.
    pub(crate) const END: Self = Self::new(1);

    pub(crate) fn next(self) -> Self {
        Self::new(self.index() + 1)
    }
}

/// One occurrence of a terminal in a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    /// `None` for the invisible operator.
    pub(crate) terminal: Option<TerminalId>,
    /// The rule and the position in its parts; `None` for `$`.
    pub(crate) place: Option<(usize, usize)>,
    /// The nonterminals on either side.
    pub(crate) before: Option<NonterminalId>,
    pub(crate) after: Option<NonterminalId>,
    /// Whether it is the first, or the last, terminal of its rule.
    pub(crate) first: bool,
    pub(crate) last: bool,
}

/// Two sites that can meet, one on top of the stack and one next in the input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) top: SiteId,
    pub(crate) relation: Relation,
    pub(crate) next: SiteId,
}

/// The sites of rules in operator form, with LEADING and TRAILING as lists of sites.
#[derive(Clone, Debug)]
pub(crate) struct Sites {
    sites: Vec<Site>,
    leading: Vec<Vec<SiteId>>,
    trailing: Vec<Vec<SiteId>>,
    /// FIRST of each nonterminal.
    first: Vec<Vec<TerminalId>>,
}

impl Sites {
    /// Floyd's construction: calls `visit` for each pair of sites in a relation.
    pub(crate) fn for_each_pair(&self, mut visit: impl FnMut(Pair)) {
        for id in self.ids() {
            let site = &self[id];
            if !site.last {
                visit(Pair { top: id, relation: Relation::Equal, next: id.next() });
            }
            for &next in site.after.map_or(&[][..], |after| &self.leading[after.index()]) {
                visit(Pair { top: id, relation: Relation::Yields, next });
            }
            for &top in site.before.map_or(&[][..], |before| &self.trailing[before.index()]) {
                visit(Pair { top, relation: Relation::Takes, next: id });
            }
        }
    }

    pub(crate) fn new(rules: &Rules) -> Self {
        let (terminal, start) = (Some(TerminalId::END), Some(rules.grammar.start()));
        let end =
            Site { terminal, place: None, before: None, after: None, first: false, last: true };
        let mut sites = vec![Site { after: start, ..end }, Site { before: start, ..end }];
        let mut firsts = vec![Vec::new(); rules.nonterminal_count()];
        let mut lasts = firsts.clone();
        for (index, rule) in rules.rules.iter().enumerate().filter(|(_, rule)| !rule.is_unit()) {
            firsts[rule.left.index()].push(SiteId::new(sites.len()));
            add_sites(&mut sites, index, rule);
            lasts[rule.left.index()].push(SiteId::new(sites.len() - 1));
        }
        let leading = gather(&rules.graph(Rule::first_operand), &firsts);
        let trailing = gather(&rules.graph(Rule::last_operand), &lasts);
        let first_of = |leading: &Vec<SiteId>| {
            let outermost =
                leading.iter().map(|id| sites[id.index()]).filter(|site| site.before.is_none());
            Vec::from_iter(outermost.filter_map(|site| site.terminal).collect::<BTreeSet<_>>())
        };
        let first = leading.iter().map(first_of).collect();
        Self { sites, leading, trailing, first }
    }

    pub(crate) fn ids(&self) -> impl ExactSizeIterator<Item = SiteId> + use<> {
        (0..self.sites.len()).map(SiteId::new)
    }

    /// The number of pairs, each counted once for each of its lookaheads: the cost of one pass.
    pub(crate) fn weight(&self) -> usize {
        let mut weight = 0;
        self.for_each_pair(|pair| weight += self.lookaheads(pair.next).len());
        weight
    }

    /// Whether the two tokens of `pair` are neighbours in the input.
    pub(crate) fn touch(&self, pair: Pair) -> bool {
        match pair.relation {
            Relation::Yields => self[pair.next].before.is_none(),
            Relation::Equal | Relation::Takes => self[pair.top].after.is_none(),
        }
    }

    /// The terminals that the input can have next when the parser meets `site`: its own, or for
    /// the invisible operator those that begin its right operand.
    pub(crate) fn lookaheads(&self, site: SiteId) -> &[TerminalId] {
        match &self[site] {
            Site { terminal: None, after: Some(after), .. } => &self.first[after.index()],
            Site { terminal, .. } => terminal.as_slice(),
        }
    }

    /// The rule that `site` is in.
    pub(crate) fn rule<'r>(&self, site: SiteId, rules: &'r Rules) -> Option<&'r Rule> {
        self[site].place.map(|(rule, _)| &rules.rules[rule])
    }
}

impl std::ops::Index<SiteId> for Sites {
    type Output = Site;

    fn index(&self, id: SiteId) -> &Site {
        &self.sites[id.index()]
    }
}

fn add_sites(sites: &mut Vec<Site>, index: usize, rule: &Rule) {
    let neighbour = |part: Option<&Part>| part.and_then(|part| part.operand());
    let count = sites.len();
    for (at, &part) in rule.parts.iter().enumerate().filter(|(_, part)| part.is_terminal()) {
        let (head, tail) = (&rule.parts[..at], &rule.parts[at + 1..]);
        sites.push(Site {
            terminal: if let Part::Token(terminal) = part { Some(terminal) } else { None },
            place: Some((index, at)),
            before: neighbour(head.iter().rfind(|part| part.is_symbol())),
            after: neighbour(tail.iter().find(|part| part.is_symbol())),
            first: sites.len() == count,
            last: !tail.iter().any(|part| part.is_terminal()),
        });
    }
}

/// For each nonterminal, the `own` sites of all that it reaches.
fn gather(graph: &Graph, own: &[Vec<SiteId>]) -> Vec<Vec<SiteId>> {
    let reached = |index| graph.reach([NonterminalId::new(index)]).into_ones();
    (0..own.len())
        .map(|index| reached(index).flat_map(|inner| &own[inner]).copied().collect())
        .collect()
}
