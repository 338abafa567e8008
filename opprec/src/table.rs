//! The table of relations between roles, settled by the declarations.
//!
//! Each pair of sites puts its relation in one cell, unless a declaration strikes it out. With
//! `%left +`, the rule `E → E + E` gives both `+ < +` and `+ > +`, and the first is struck out.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use parselab_grammar::{Conflict, ConflictKind, ProductionId, TerminalId};
use rustc_hash::FxHashSet;

use crate::declarations::Declarations;
use crate::floyd::{Pair, Relation, SiteId, Sites};
use crate::names::Names;
use crate::roles::{ColumnId, RoleId, Roles};
use crate::rules::{Part, Rules, final_markers};

/// The relations of one cell, one bit each.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell {
    kept: u8,
    struck: u8,
    /// Whether some `>` here need not compete with a shift, so that yacc may see no conflict.
    uncontested: bool,
}

impl Cell {
    pub(crate) fn has(self, relation: Relation) -> bool {
        self.kept & bit(relation) != 0
    }

    /// Two relations clash; so does one that must hold for one rule and not for another.
    pub(crate) fn is_conflict(self) -> bool {
        self.kept.count_ones() > 1 || self.kept & self.struck != 0
    }

    /// Whether it is a conflict of this method's own, which shifting does not settle as yacc would.
    pub(crate) fn is_hard_conflict(self) -> bool {
        let shifts_clash = self.has(Relation::Yields) && self.has(Relation::Equal);
        self.is_conflict() && (self.uncontested || shifts_clash || self.kept & self.struck != 0)
    }

    /// The relation that the parser follows. In a conflict it shifts.
    pub(crate) fn choice(self) -> Option<Relation> {
        [Relation::Equal, Relation::Yields, Relation::Takes].into_iter().find(|&one| self.has(one))
    }
}

fn bit(relation: Relation) -> u8 {
    1 << relation as u8
}

/// Rules in operator form, with their roles and the relations between those.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) rules: Rules,
    pub(crate) sites: Sites,
    pub(crate) roles: Roles,
    pub(crate) cells: Vec<Cell>,
}

impl Table {
    pub(crate) fn new(rules: Rules, sites: Sites, roles: Roles, declared: &Declarations) -> Self {
        let mut table = Self { rules, sites, roles, cells: Vec::new() };
        let mut cells = vec![Cell::default(); table.roles.role_sites.len() * table.width()];
        table.for_each_ruling(declared, |pair, _, ruling| {
            let cell = &mut cells[table.position(pair)];
            match ruling {
                Ruling::Struck => cell.struck |= bit(pair.relation),
                Ruling::Kept | Ruling::Uncontested => cell.kept |= bit(pair.relation),
            }
            cell.uncontested |= ruling == Ruling::Uncontested;
        });
        table.cells = cells;
        table
    }

    pub(crate) fn width(&self) -> usize {
        self.roles.column_sites.len()
    }

    pub(crate) fn cell(&self, row: RoleId, column: ColumnId) -> Cell {
        self.cells[row.index() * self.width() + column.index()]
    }

    /// The position in `cells` of the cell that `pair` falls in.
    pub(crate) fn position(&self, pair: Pair) -> usize {
        self.roles.role(pair.top).index() * self.width() + self.roles.column(pair.next).index()
    }

    /// The cells in conflict, row by row, in the terms of the author's grammar.
    pub(crate) fn conflicts(&self, declared: &Declarations, names: &Names) -> Vec<Conflict> {
        if !self.cells.iter().any(|cell| cell.is_conflict()) {
            return Vec::new();
        }
        // For each cell, a lookahead, and the productions that would reduce and then would shift.
        let mut causes: BTreeMap<usize, (TerminalId, BTreeSet<_>)> = BTreeMap::new();
        self.for_each_ruling(declared, |pair, next, _| {
            if self.cells[self.position(pair)].is_conflict() {
                let shifts = pair.relation != Relation::Takes;
                let site = if shifts { pair.next } else { pair.top };
                let (_, known) =
                    causes.entry(self.position(pair)).or_insert((next, BTreeSet::new()));
                known.extend(self.origin(site).map(|production| (shifts, production)));
            }
        });
        let mut conflicts = Vec::new();
        for (position, (next, known)) in causes {
            let row = names.roles[position / self.width()].clone();
            let productions = distinct(known.into_iter().map(|(_, production)| production));
            conflicts.push(Conflict::new(ConflictKind::Relations, row, next, productions));
        }
        conflicts
    }

    /// The author's production that `site` came from.
    pub(crate) fn origin(&self, site: SiteId) -> Option<ProductionId> {
        self.sites.rule(site, &self.rules).map(|rule| rule.origin)
    }

    /// Calls `visit` for each pair and each terminal that may be next in the input.
    fn for_each_ruling(
        &self,
        declared: &Declarations,
        mut visit: impl FnMut(Pair, TerminalId, Ruling),
    ) {
        let after_markers = self.rules.after_markers();
        self.sites.for_each_pair(|pair| {
            for &next in self.sites.lookaheads(pair.next) {
                visit(pair, next, self.ruling(pair, next, declared, &after_markers));
            }
        });
    }

    fn ruling(
        &self,
        pair: Pair,
        next: TerminalId,
        declared: &Declarations,
        after_markers: &FixedBitSet,
    ) -> Ruling {
        let Some(rule) = self.sites.rule(pair.top, &self.rules) else { return Ruling::Kept };
        let mut complete = final_markers(&rule.parts);
        match pair.relation {
            Relation::Takes if complete.clone().any(|id| declared.forbids_reduce(id, next)) => {
                Ruling::Struck
            }
            Relation::Takes if !complete.any(|id| declared.competes(id, next)) => {
                Ruling::Uncontested
            }
            Relation::Yields
                if complete.next().is_some_and(|production| {
                    declared.losers(production).contains(next)
                        && self.share_operand(pair, production, after_markers)
                }) =>
            {
                Ruling::Struck
            }
            _ => Ruling::Kept,
        }
    }

    /// Whether `pair` reads `… a X` then `X b …`, where the first X completes `production` and no
    /// node stands over or before the second: the very choice that yacc would have before `b`.
    fn share_operand(&self, pair: Pair, production: ProductionId, marked: &FixedBitSet) -> bool {
        let (top, next) = (&self.sites[pair.top], &self.sites[pair.next]);
        let last = self.rules.grammar[production].right().last();
        let (Some(operand), Some((rule, at))) = (top.after, next.place) else { return false };
        let rule = &self.rules.rules[rule];
        top.last
            && last == Some(&operand.into())
            && rule.parts[..at] == [Part::Operand(operand)]
            && !marked[rule.left.index()]
    }
}

/// What the declarations make of one pair.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ruling {
    Kept,
    /// A `>` that is kept, and that need not compete with a shift.
    Uncontested,
    Struck,
}

/// `productions` in order, each once.
pub(crate) fn distinct(productions: impl IntoIterator<Item = ProductionId>) -> Vec<ProductionId> {
    let mut met = FxHashSet::default();
    productions.into_iter().filter(|&production| met.insert(production)).collect()
}
