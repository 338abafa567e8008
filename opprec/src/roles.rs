//! Roles: splitting a terminal whose uses clash, where the tokens before it tell them apart.
//!
//! A *role* is a set of sites of one terminal, and is a row of the table. A token gets its role in
//! two steps, neither of which looks ahead:
//!
//! 1. The role of the token just before it picks its *column*. After an operand `-` is infix, and
//!    after an operator it is prefix. The same look-up puts in the invisible operator.
//! 2. When it is shifted, the terminal that it lands on picks among the roles of that column. A `)`
//!    has one column, but one role on the `(` of an `if` and another on the `(` of a group.
//!
//! At finest, every site starts with a role and a column of its own. Sites that a step could not
//! tell apart are merged until nothing changes. Each of the few rounds visits every pair of sites.

use std::hash::Hash;

use parselab_grammar::TerminalId;
use parselab_lexer::{Limit, LimitError, define_id};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::floyd::{Pair, Relation, SiteId, Sites};

const ROLES: Limit = Limit::new(
    "rows in an operator-precedence table",
    1_000,
    "let one `%token` pattern stand for many words, or use `--parser lalr`",
);

define_id! {
    /// A row of the table.
    pub(crate) struct RoleId;
}

define_id! {
    /// A column of the table.
    pub(crate) struct ColumnId;
}

/// The role and the column of every site. Both are numbered in the grammar's order of terminals,
/// then the invisible operator, then `$`.
#[derive(Clone, Debug)]
pub(crate) struct Roles {
    roles: Vec<usize>,
    columns: Vec<usize>,
    /// The first site of each role, and of each column.
    pub(crate) role_sites: Vec<SiteId>,
    pub(crate) column_sites: Vec<SiteId>,
}

impl Roles {
    /// One role and one column for each terminal, as in the textbook.
    pub(crate) fn plain(sites: &Sites) -> Result<Self, LimitError> {
        let terminal = |site: SiteId| sites[site].terminal.map_or(usize::MAX, TerminalId::index);
        Self::number(sites, terminal, terminal)
    }

    /// As many roles as the tokens before can tell apart, but one for sites that are `alike`.
    /// `before_round` may call a halt.
    pub(crate) fn split<K: Eq + Hash>(
        sites: &Sites,
        alike: impl Fn(SiteId) -> K,
        mut before_round: impl FnMut() -> Result<(), LimitError>,
    ) -> Result<Self, LimitError> {
        let mut roles = UnionFind::<usize>::new(sites.ids().len());
        roles.union(SiteId::BOTTOM.index(), SiteId::END.index());
        let mut firsts = FxHashMap::default();
        for site in sites.ids() {
            roles.union(*firsts.entry(alike(site)).or_insert(site.index()), site.index());
        }
        let mut columns = roles.clone();
        let mut merged = true;
        while std::mem::take(&mut merged) {
            let (mut column_after, mut role_on) = (FxHashMap::default(), FxHashMap::default());
            before_round()?;
            sites.for_each_pair(|pair @ Pair { top, relation, next }| {
                let (top, is_visible) =
                    (roles.find_mut(top.index()), sites[next].terminal.is_some());
                let next = next.index();
                if sites.touch(pair) {
                    for &terminal in sites.lookaheads(pair.next) {
                        let other = column_after.entry((top, terminal, is_visible)).or_insert(next);
                        merged |= columns.union(*other, next);
                    }
                }
                if relation != Relation::Takes {
                    let other =
                        role_on.entry((top, relation, columns.find_mut(next))).or_insert(next);
                    merged |= roles.union(*other, next);
                }
            });
        }
        Self::number(sites, |site| roles.find(site.index()), |site| columns.find(site.index()))
    }

    pub(crate) fn role(&self, site: SiteId) -> RoleId {
        RoleId::new(self.roles[site.index()])
    }

    pub(crate) fn column(&self, site: SiteId) -> ColumnId {
        ColumnId::new(self.columns[site.index()])
    }

    fn number(
        sites: &Sites,
        role_class: impl Fn(SiteId) -> usize,
        column_class: impl Fn(SiteId) -> usize,
    ) -> Result<Self, LimitError> {
        let mut order: Vec<SiteId> = sites.ids().collect();
        order.sort_by_key(|&site| {
            let terminal = sites[site].terminal;
            (terminal == Some(TerminalId::END), terminal.is_none(), terminal)
        });
        let (roles, role_sites) = number_classes(&order, role_class);
        let (columns, column_sites) = number_classes(&order, column_class);
        ROLES.check(role_sites.len())?;
        Ok(Self { roles, columns, role_sites, column_sites })
    }
}

/// Numbers classes as `order` meets them: the number for each site, and a site for each number.
fn number_classes(order: &[SiteId], class: impl Fn(SiteId) -> usize) -> (Vec<usize>, Vec<SiteId>) {
    let (mut numbers, mut firsts) = (vec![0; order.len()], Vec::new());
    let mut met = FxHashMap::default();
    for &site in order {
        numbers[site.index()] = *met.entry(class(site)).or_insert_with(|| {
            firsts.push(site);
            firsts.len() - 1
        });
    }
    (numbers, firsts)
}
