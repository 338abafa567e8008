//! What precedence declarations forbid, as bans on productions.
//!
//! A declaration matters where one production could end and a *rival* could go on. Two kinds of
//! rival can be put into rules: an operator that would take the last operand (`E • * E` after
//! `E + E`), and a longer form (`if S • else S` after `if S`). Each production with a precedence
//! is compared with every place that comes after its last symbol.

use parselab_lexer::LimitError;
use rustc_hash::FxHashMap;

use super::Draft;
use super::cycles::Corners;
use crate::{Grammar, NonterminalId, ProductionId, Resolution, Symbol, TerminalId, TerminalSet};

/// A production and a position in its right side.
pub(super) type Place = (ProductionId, usize);

#[derive(Default)]
pub(super) struct Clashes {
    /// For an operand, the operators that may not lie along its left edge.
    pub(super) too_loose: FxHashMap<Place, Vec<ProductionId>>,
    /// The productions that may not be finished before certain terminals, in order.
    pub(super) unfinished_before: Vec<(ProductionId, TerminalSet)>,
    /// A production with a clash that the declarations may settle and that no ban expresses.
    pub(super) left_over: Option<ProductionId>,
    /// Each production that a longer form goes on from, with the place where it does.
    pub(super) longer_forms: Vec<(ProductionId, Place)>,
    /// The productions of `unfinished_before` whose only rivals are longer forms.
    pub(super) dangling: Vec<ProductionId>,
}

impl Clashes {
    pub(super) fn new(grammar: &Grammar, draft: &mut Draft) -> Result<Self, LimitError> {
        let mut after: FxHashMap<Option<Symbol>, Vec<Place>> = FxHashMap::default();
        for production in grammar.productions() {
            let right = grammar[production].right();
            for dot in 0..right.len() {
                after.entry(right[..dot].last().copied()).or_default().push((production, dot));
            }
        }
        let (kinship, mut clashes) = (Kinship::new(grammar, draft), Self::default());
        for complete in grammar.productions().filter(|&id| grammar[id].precedence().is_some()) {
            let places = after.get(&grammar[complete].right().last().copied());
            let places = places.map_or(&[][..], Vec::as_slice);
            draft.spend(places.len())?;
            let rival = |&place: &Place| Some((place, kinship.rivalry(complete, place)?));
            clashes.add(grammar, complete, places.iter().filter_map(rival));
        }
        Ok(clashes)
    }

    fn add(
        &mut self,
        grammar: &Grammar,
        complete: ProductionId,
        rivals: impl Iterator<Item = (Place, Rivalry)>,
    ) {
        let follow = grammar.sets().follow(grammar[complete].left());
        let verdict =
            |next: TerminalId| grammar.resolve(complete, next).filter(|_| follow.contains(next));
        let loses = |next| verdict(next).is_some_and(|says| says != Resolution::Shift);
        let (mut unfinished, mut too_loose) = (TerminalSet::new(grammar), Vec::new());
        // A longer form cannot be told from `complete` until it goes on, so it shares the bans.
        let mut ends = vec![(complete, grammar[complete].right().len())];
        let mut meets_operator = false;
        for ((rival, dot), rivalry) in rivals {
            meets_operator |= rivalry == Rivalry::Operator;
            let (first, may_be_empty) = first_of(grammar, &grammar[rival].right()[dot..]);
            let is_certain = rivalry != Rivalry::Other && !may_be_empty;
            let is_banned = is_certain && rivalry == Rivalry::Operator && first.iter().all(loses);
            too_loose.extend(is_banned.then_some(rival));
            ends.extend((rivalry == Rivalry::LongerForm).then_some((rival, dot)));
            for next in first.iter().filter(|&next| verdict(next).is_some()) {
                if !is_certain || loses(next) && !is_banned {
                    self.left_over.get_or_insert(complete);
                } else if verdict(next) != Some(Resolution::Reduce) {
                    unfinished.insert(next);
                }
            }
        }
        self.longer_forms.extend(ends[1..].iter().map(|&place| (complete, place)));
        for (production, end) in ends.into_iter().filter(|_| !too_loose.is_empty()) {
            self.too_loose.entry((production, end - 1)).or_default().extend(&too_loose);
        }
        self.dangling.extend((!meets_operator && !unfinished.is_empty()).then_some(complete));
        self.unfinished_before.extend((!unfinished.is_empty()).then_some((complete, unfinished)));
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Rivalry {
    Operator,
    LongerForm,
    Other,
}

/// Which productions can be under way together.
struct Kinship<'g> {
    grammar: &'g Grammar,
    /// The number of each left-recursive rule's group.
    groups: FxHashMap<NonterminalId, usize>,
    homes: Homes,
}

impl<'g> Kinship<'g> {
    fn new(grammar: &'g Grammar, draft: &Draft) -> Self {
        let mut groups = FxHashMap::default();
        for (group, members) in Corners::new(draft, |_| true).groups().into_iter().enumerate() {
            groups.extend(members.into_iter().map(|rule| (rule, group)));
        }
        Self { grammar, groups, homes: homes(grammar) }
    }

    /// How the input could go on at a place just where `complete` could end, if it can.
    fn rivalry(&self, complete: ProductionId, (rival, dot): Place) -> Option<Rivalry> {
        let (whole, before) = (self.grammar[complete].right(), &self.grammar[rival].right()[..dot]);
        if dot == 1 && self.is_operator(rival) {
            Some(Rivalry::Operator)
        } else if whole == before && self.home(complete) == self.home(rival) {
            Some(Rivalry::LongerForm)
        } else if whole.len() < dot {
            let meets =
                before.ends_with(whole) && self.may_begin(complete, (rival, dot - whole.len()));
            meets.then_some(Rivalry::Other)
        } else {
            let meets =
                whole.ends_with(before) && self.may_begin(rival, (complete, whole.len() - dot));
            meets.then_some(Rivalry::Other)
        }
    }

    /// Whether `inner` could begin at a place in another production, whose next symbol it shares.
    fn may_begin(&self, inner: ProductionId, (outer, dot): Place) -> bool {
        let (left, right) = (self.grammar[outer].left(), self.grammar[outer].right());
        let opens_another_rule = |&sibling: &ProductionId| {
            let after = self.grammar[sibling].right().strip_prefix(&right[..dot]);
            let next = after.and_then(<[_]>::first);
            next.is_some_and(|next| next.nonterminal().is_some() && *next != right[dot])
        };
        dot == 0
            || self.is_operator(inner)
            || self.grammar[left].productions().iter().any(opens_another_rule)
    }

    /// Whether `production` begins with a rule that can begin with it.
    fn is_operator(&self, production: ProductionId) -> bool {
        let operand = self.grammar[production].right().first().and_then(|id| id.nonterminal());
        let group = operand.and_then(|operand| self.groups.get(&operand));
        group.is_some() && group == self.groups.get(&self.grammar[production].left())
    }

    fn home(&self, production: ProductionId) -> NonterminalId {
        let left = self.grammar[production].left();
        self.homes[&left].unwrap_or(left)
    }
}

/// For a rule whose only use is to be a whole alternative of another, that other.
pub(super) type Homes = FxHashMap<NonterminalId, Option<NonterminalId>>;

pub(super) fn homes(grammar: &Grammar) -> Homes {
    let mut homes = FxHashMap::from_iter([(grammar.start(), None)]);
    for production in grammar.productions() {
        let (left, right) = (grammar[production].left(), grammar[production].right());
        for rule in right.iter().filter_map(|symbol| symbol.nonterminal()) {
            let home = (right.len() == 1).then_some(left);
            homes.entry(rule).and_modify(|home| *home = None).or_insert(home);
        }
    }
    homes
}

/// FIRST of `symbols`, and whether they are nullable.
pub(super) fn first_of(grammar: &Grammar, symbols: &[Symbol]) -> (TerminalSet, bool) {
    let mut first = TerminalSet::new(grammar);
    let nullable = grammar.sets().add_first(symbols, &mut first);
    (first, nullable)
}
