//! The small pass in front of the parser: it gives a token its column, and puts in the invisible
//! operator, by one look-up on the role of the token before.

use parselab_grammar::{Conflict, ConflictKind, TerminalId};
use rustc_hash::FxHashMap;

use crate::floyd::SiteId;
use crate::matrix::Matrix;
use crate::names::Names;
use crate::roles::{ColumnId, RoleId};
use crate::table::{Table, distinct};

/// What the parser is to see next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sight {
    pub(crate) column: ColumnId,
    /// Whether that is the invisible operator, with the token still to come after it.
    pub(crate) is_invisible: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Guide {
    sights: Matrix<Sight>,
    /// Any greater id is no terminal, and is read as this one.
    foreign: usize,
}

impl Guide {
    pub(crate) fn new(table: &Table) -> Self {
        let Table { sites, roles, rules, .. } = table;
        let foreign = rules.grammar.terminal_count();
        // One past the last column is a column with no relations.
        let nothing = Sight { column: ColumnId::new(table.width()), is_invisible: false };
        let sight = |site| Sight {
            column: roles.column(site),
            is_invisible: sites[site].terminal.is_none(),
        };
        let mut sights = Matrix::new(roles.role_sites.len(), foreign + 1, nothing);
        // A token that cannot stand here still gets a column, so that it is the table that objects.
        for &site in roles.column_sites.iter().rev() {
            if let Some(terminal) = sites[site].terminal {
                (0..roles.role_sites.len())
                    .for_each(|row| sights[(row, terminal.index())] = sight(site));
            }
        }
        for ((role, terminal), [direct, invisible]) in neighbours(table) {
            sights[(role.index(), terminal.index())] = direct.or(invisible).map_or(nothing, sight);
        }
        // The input ends when the tokens do, not at a token that claims to be `$`.
        (0..roles.role_sites.len())
            .for_each(|row| sights[(row, TerminalId::END.index())] = nothing);
        Self { sights, foreign }
    }

    #[inline]
    pub(crate) fn sight(&self, previous: RoleId, terminal: TerminalId) -> Sight {
        self.sights[(previous.index(), terminal.index().min(self.foreign))]
    }
}

/// The places where the token before does not tell whether an invisible operator comes next.
pub(crate) fn unclear_gaps(table: &Table) -> Vec<(RoleId, TerminalId, [SiteId; 2])> {
    if table.sites.ids().all(|site| table.sites[site].terminal.is_some()) {
        return Vec::new();
    }
    let unclear = |((role, next), [direct, invisible]): (_, [Option<SiteId>; 2])| {
        Some((role, next, [invisible?, direct?]))
    };
    let mut gaps: Vec<_> = neighbours(table).into_iter().filter_map(unclear).collect();
    gaps.sort_unstable();
    gaps
}

/// The [`unclear_gaps`] in the terms of the author's grammar.
pub(crate) fn gap_conflicts(table: &Table, names: &Names) -> Vec<Conflict> {
    let conflict = |(role, next, sites): (RoleId, TerminalId, [SiteId; 2])| {
        let productions = distinct(sites.into_iter().filter_map(|site| table.origin(site)));
        Conflict::new(ConflictKind::Relations, names.roles[role.index()].clone(), next, productions)
    };
    unclear_gaps(table).into_iter().map(conflict).collect()
}

/// For a role and a terminal that can come right after it: a site of that terminal, if it can come
/// directly, and a site of the invisible operator, if that can come between.
fn neighbours(table: &Table) -> FxHashMap<(RoleId, TerminalId), [Option<SiteId>; 2]> {
    let mut neighbours: FxHashMap<_, [Option<SiteId>; 2]> = FxHashMap::default();
    table.sites.for_each_pair(|pair| {
        if table.sites.touch(pair) {
            let which = usize::from(table.sites[pair.next].terminal.is_none());
            for &terminal in table.sites.lookaheads(pair.next) {
                let key = (table.roles.role(pair.top), terminal);
                neighbours.entry(key).or_default()[which].get_or_insert(pair.next);
            }
        }
    });
    neighbours
}
