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

use parselab_grammar::{Conflict, NonterminalId};
use parselab_lexer::{Limit, LimitError, define_id};
use rustc_hash::FxHashMap;

use crate::floyd::SiteId;
use crate::matrix::Matrix;
use crate::names::Names;
use crate::readings::{Reader, Reading};
use crate::roles::RoleId;
use crate::rules::final_markers;
use crate::table::Table;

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
    /// What each handle can be.
    pub(crate) readings: Vec<Vec<Reading>>,
    operands: Vec<Operand>,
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
        self.operands[operand.index()].rank(nonterminal).is_some()
    }

    /// The automaton for `table`, and a conflict for each pair of rules that fit one handle.
    pub(crate) fn new(table: &Table, names: &Names) -> Result<(Self, Vec<Conflict>), LimitError> {
        let mut prefixes = Interner::new();
        // The empty prefix must never be taken for a longer one with the same sites.
        prefixes.items.push(first_sites(table));
        let (mut operands, mut handles) =
            (Interner::<Operand>::new(), Interner::<Prospects>::new());
        let mut reader = Reader::new(&table.rules);
        let (mut by_operand, mut by_terminal) = (Vec::<Vec<usize>>::new(), Vec::new());
        let (mut readings, mut reduced) = (Vec::new(), Vec::new());
        let mut work = 0;
        // Handles make new prefixes and operands, which together make new handles.
        loop {
            while let Some(Prospects { complete, next }) = handles.items.get(readings.len()) {
                let reading = reader.read(complete);
                reduced.push(OperandId::new(operands.intern(Operand::new(&reading))));
                let (role, mut next) = (|&site: &SiteId| table.roles.role(site), next.clone());
                next.sort_by_key(role);
                for same in next.chunk_by(|one, other| role(one) == role(other)) {
                    let prefix = PrefixId::new(prefixes.intern(same.to_vec()));
                    by_terminal.push(((readings.len(), role(&same[0]).index()), prefix));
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

/// The sites of the empty prefix, in the order that yacc prefers their rules: one that finishes no
/// production, which stands for a shift, and then by the production that each finishes.
fn first_sites(table: &Table) -> Vec<SiteId> {
    let mut sites: Vec<SiteId> = table.sites.ids().filter(|&id| table.sites[id].first).collect();
    let rule = |site| table.sites.rule(site, &table.rules);
    sites.sort_by_key(|&site| final_markers(&rule(site)?.parts).next());
    sites
}

/// What becomes of the prefix with these `sites` when `operand` comes next. The sites of the empty
/// prefix are those that are still to come.
fn prospects(table: &Table, sites: &[SiteId], is_empty: bool, operand: &Operand) -> Prospects {
    let rank = |site: SiteId| match if is_empty {
        table.sites[site].before
    } else {
        table.sites[site].after
    } {
        Some(wanted) => operand.rank(wanted),
        None => operand.0.is_empty().then_some(0),
    };
    let mut fitting: Vec<_> = sites.iter().filter_map(|&site| Some((rank(site)?, site))).collect();
    fitting.sort_by_key(|&(rank, _)| rank);
    let mut prospects = Prospects::default();
    for (_, site) in fitting {
        if is_empty {
            prospects.next.push(site);
        } else if table.sites[site].last {
            prospects.complete.extend(table.sites[site].place.map(|(rule, _)| rule));
        } else {
            prospects.next.push(site.next());
        }
    }
    prospects
}

/// The nonterminals that an operand can be, sorted, each with its place in the order of preference.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Operand(Vec<(NonterminalId, usize)>);

impl Operand {
    fn new(readings: &[Reading]) -> Self {
        let mut ranks: Vec<_> =
            readings.iter().map(|reading| reading.nonterminal).zip(0..).collect();
        ranks.sort_unstable();
        Self(ranks)
    }

    fn rank(&self, nonterminal: NonterminalId) -> Option<usize> {
        let at = self.0.binary_search_by_key(&nonterminal, |&(member, _)| member).ok()?;
        Some(self.0[at].1)
    }
}

/// Numbers distinct values as they come.
struct Interner<T> {
    items: Vec<T>,
    numbers: FxHashMap<T, usize>,
}

impl<T: Clone + Default + Eq + Hash> Interner<T> {
    /// An interner in which the default value has the number 0.
    fn new() -> Self {
        Self { items: vec![T::default()], numbers: FxHashMap::from_iter([(T::default(), 0)]) }
    }

    fn intern(&mut self, item: T) -> usize {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}
