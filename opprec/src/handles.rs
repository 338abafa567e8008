//! Checking handles, so that the parser accepts no more than the grammar does.
//!
//! The relations see only terminals: they would reduce `a + b = c` as gladly as `a = b + c`. So each
//! operand on the stack carries the set of nonterminals that it can be, and a handle is reduced only
//! if some rule fits both its terminals and those sets. `id` may be any of variable, variable_list
//! and expression; `id + id` only the last.
//!
//! All handles are worked out beforehand by a subset construction, so checking costs one look-up
//! for each symbol, and a handle that can be one nonterminal in two ways is found before any input
//! is read. This automaton never chooses between shift and reduce.

use std::hash::Hash;

use parselab_grammar::{Conflict, ConflictKind, NonterminalId, TerminalId};
use parselab_lexer::{Limit, LimitError, define_id};
use rustc_hash::FxHashMap;

use crate::floyd::SiteId;
use crate::matrix::Matrix;
use crate::names::Names;
use crate::roles::RoleId;
use crate::rules::{Part, Rules};
use crate::table::{Table, distinct};

const ENTRIES: Limit = Limit::new(
    "entries in the tables of an operator-precedence parser's handles",
    30_000_000,
    "use `--parser lalr`",
);

define_id! {
    /// The beginning of a handle, up to a terminal: the set of sites that the terminal can be.
    pub(crate) struct PrefixId;
}

define_id! {
    /// A prefix and the operand after it, or the lack of one: a handle that may be complete.
    pub(crate) struct HandleId;
}

define_id! {
    /// The set of nonterminals that a reduced handle can be.
    pub(crate) struct OperandId;
}

impl PrefixId {
    /// What no rule begins with.
    const DEAD: Self = Self::new(0);
    /// The prefix of a handle that has no terminal yet.
    pub(crate) const EMPTY: Self = Self::new(1);
}

impl OperandId {
    /// No operand; also what a handle that fits no rule is reduced to.
    pub(crate) const NONE: Self = Self::new(0);
}

/// The automaton of handles.
#[derive(Clone, Debug)]
pub(crate) struct Handles {
    with_operand: Matrix<HandleId>,
    with_terminal: Matrix<PrefixId>,
    reduced: Vec<OperandId>,
    /// The sites of each prefix.
    pub(crate) prefixes: Vec<Vec<SiteId>>,
    /// The ways to read each handle: each nonterminal it can be, with the rule to begin with.
    pub(crate) readings: Vec<Vec<(NonterminalId, usize)>>,
    /// The nonterminals of each operand, sorted.
    operands: Vec<Vec<NonterminalId>>,
}

/// What a handle can still become: the rules that it completes, and the sites that may come next.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Prospects {
    complete: Vec<usize>,
    next: Vec<SiteId>,
}

impl Handles {
    #[inline]
    pub(crate) fn with_operand(&self, prefix: PrefixId, operand: OperandId) -> HandleId {
        self.with_operand[(prefix.index(), operand.index())]
    }

    #[inline]
    pub(crate) fn with_terminal(&self, handle: HandleId, role: RoleId) -> PrefixId {
        self.with_terminal[(handle.index(), role.index())]
    }

    #[inline]
    pub(crate) fn reduced(&self, handle: HandleId) -> OperandId {
        self.reduced[handle.index()]
    }

    pub(crate) fn can_be(&self, operand: OperandId, nonterminal: NonterminalId) -> bool {
        self.operands[operand.index()].binary_search(&nonterminal).is_ok()
    }

    /// The automaton for `table`, and a conflict for each pair of rules that fit one handle.
    pub(crate) fn new(table: &Table, names: &Names) -> Result<(Self, Vec<Conflict>), LimitError> {
        let firsts = table.sites.ids().filter(|&site| table.sites[site].first).collect();
        let mut prefixes = Interner::of([Vec::new(), firsts]);
        let mut operands = Interner::of([Vec::new()]);
        let mut handles = Interner::of([Prospects::default()]);
        let mut reader = Reader::new(&table.rules);
        let (mut by_operand, mut by_terminal) = (Vec::<Vec<usize>>::new(), Vec::new());
        let (mut readings, mut reduced) = (Vec::new(), Vec::new());
        let mut work = 0;
        // Handles make new prefixes and operands, which together make new handles.
        loop {
            while let Some(Prospects { complete, next }) = handles.items.get(readings.len()) {
                let reading = reader.read(complete);
                reduced.push(OperandId::new(operands.intern(reader.operand(&reading))));
                for same in by_role(table, next).chunk_by(|one, other| one.0 == other.0) {
                    let prefix = prefixes.intern(same.iter().map(|&(_, site)| site).collect());
                    by_terminal.push(((readings.len(), same[0].0.index()), PrefixId::new(prefix)));
                }
                readings.push(reading);
                work += table.roles.role_sites.len() + table.rules.nonterminal_count();
                ENTRIES.check(work)?;
            }
            by_operand.resize(prefixes.items.len(), Vec::new());
            for (prefix, row) in by_operand.iter_mut().enumerate() {
                let (sites, is_empty) =
                    (&prefixes.items[prefix], prefix == PrefixId::EMPTY.index());
                for operand in &operands.items[row.len()..] {
                    row.push(handles.intern(prospects(table, sites, is_empty, operand)));
                    work += sites.len() + 1;
                    ENTRIES.check(work)?;
                }
            }
            if readings.len() == handles.items.len() {
                break;
            }
        }

        let mut with_terminal =
            Matrix::new(readings.len(), table.roles.role_sites.len(), PrefixId::DEAD);
        by_terminal.into_iter().for_each(|(cell, prefix)| with_terminal[cell] = prefix);
        let with_operand = Matrix::from_rows(
            operands.items.len(),
            by_operand.into_iter().flatten().map(HandleId::new),
        );
        let (prefixes, operands) = (prefixes.items, operands.items);
        let conflicts = reader.conflicts(names);
        Ok((Self { with_operand, with_terminal, reduced, prefixes, readings, operands }, conflicts))
    }
}

/// What becomes of the prefix with these `sites` when `operand` comes next. The sites of the empty
/// prefix are those that are still to come.
fn prospects(
    table: &Table,
    sites: &[SiteId],
    is_empty: bool,
    operand: &[NonterminalId],
) -> Prospects {
    let fits = |wanted: Option<NonterminalId>| match wanted {
        Some(wanted) => operand.binary_search(&wanted).is_ok(),
        None => operand.is_empty(),
    };
    let mut prospects = Prospects::default();
    for (&id, site) in sites.iter().map(|id| (id, &table.sites[*id])) {
        if is_empty {
            prospects.next.extend(fits(site.before).then_some(id));
        } else if fits(site.after) && site.last {
            prospects.complete.extend(site.place.map(|(rule, _)| rule));
        } else if fits(site.after) {
            prospects.next.push(id.next());
        }
    }
    prospects
}

fn by_role(table: &Table, sites: &[SiteId]) -> Vec<(RoleId, SiteId)> {
    let mut sorted: Vec<_> = sites.iter().map(|&site| (table.roles.role(site), site)).collect();
    sorted.sort_unstable();
    sorted
}

/// Follows rules with no terminal upwards from the rules that a handle completes.
struct Reader<'r> {
    rules: &'r Rules,
    /// For each nonterminal, the rules that have nothing else.
    units: Vec<Vec<usize>>,
    /// Pairs of rules that make the same handle into the same nonterminal.
    ambiguous: Vec<[usize; 2]>,
}

impl<'r> Reader<'r> {
    fn new(rules: &'r Rules) -> Self {
        let mut units = vec![Vec::new(); rules.nonterminal_count()];
        for (index, rule) in rules.rules.iter().enumerate().filter(|(_, rule)| rule.is_unit()) {
            rule.first_operand().into_iter().for_each(|inner| units[inner.index()].push(index));
        }
        Self { rules, units, ambiguous: Vec::new() }
    }

    /// Each nonterminal that a handle can be, after the one it comes from, with its rule. Where
    /// there are two, the earlier production wins at each step up, as in yacc.
    fn read(&mut self, complete: &[usize]) -> Vec<(NonterminalId, usize)> {
        let rules = &self.rules.rules;
        let mut pending = complete.to_vec();
        pending.sort_by_key(|&rule| std::cmp::Reverse((rules[rule].origin, rule)));
        let (mut reading, mut rule_of) = (Vec::new(), FxHashMap::default());
        while let Some(rule) = pending.pop() {
            let left = rules[rule].left;
            let first = *rule_of.entry(left).or_insert(rule);
            if first == rule {
                reading.push((left, rule));
                pending.extend(self.units[left.index()].iter().rev());
            } else {
                self.ambiguous.push([first, rule]);
            }
        }
        reading
    }

    fn operand(&self, reading: &[(NonterminalId, usize)]) -> Vec<NonterminalId> {
        let mut nonterminals: Vec<_> =
            reading.iter().map(|&(nonterminal, _)| nonterminal).collect();
        nonterminals.sort_unstable();
        nonterminals
    }

    fn conflicts(mut self, names: &Names) -> Vec<Conflict> {
        let grammar = &self.rules.grammar;
        self.ambiguous.sort_unstable();
        self.ambiguous.dedup();
        let conflict = |pair: &[usize; 2]| {
            let rules = pair.map(|rule| &self.rules.rules[rule]);
            let mut productions = distinct(rules.map(|rule| rule.origin));
            if productions.len() == 1 {
                let markers = rules.iter().flat_map(|rule| &rule.parts).copied();
                productions = distinct(markers.filter_map(Part::marker));
            }
            productions.sort_unstable();
            let follow = grammar.sets().follow(self.rules.namesake(rules[0].left));
            let next = follow.iter().next().unwrap_or(TerminalId::END);
            let row = names.nonterminals[rules[0].left.index()].clone();
            Conflict::new(ConflictKind::ReduceReduce, row, next, productions)
        };
        self.ambiguous.iter().map(conflict).collect()
    }
}

/// Numbers distinct values as they come.
struct Interner<T> {
    items: Vec<T>,
    numbers: FxHashMap<T, usize>,
}

impl<T: Clone + Eq + Hash> Interner<T> {
    /// An interner whose first values have fixed numbers, and are never found again but the first.
    fn of<const N: usize>(items: [T; N]) -> Self {
        Self { numbers: items.iter().take(1).cloned().zip(0..).collect(), items: items.into() }
    }

    fn intern(&mut self, item: T) -> usize {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}
