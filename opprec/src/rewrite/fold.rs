//! Moving part of a rule into a helper, where `a = b` clashes with another relation.
//!
//! A list with an optional last comma has `[ < ,` inside the list and `[ = ,` outside it. With the
//! comma in a helper, both are `<`:
//!
//! ```text
//! A → [ L , ]     becomes     A → [ H ]     H → L ,
//! ```
//!
//! A clash with `>` is mended in the same way, by a helper for what comes before `b`.

use std::ops::Range;

use crate::floyd::{Relation, SiteId};
use crate::rules::{Part, Rule, Rules};
use crate::table::Table;

/// The rules of `table` with a helper in each rule that needs one, or `None` if none does.
pub(crate) fn fold_clashing_handles(table: &Table) -> Option<Rules> {
    let mut rules = table.rules.clone();
    let mut folded = None;
    for site in table.sites.ids().filter(|&site| !table.sites[site].last) {
        let (index, _) = table.sites[site].place?;
        let Some(range) = piece(table, site).filter(|_| folded != Some(index)) else { continue };
        let origin = rules.rules[index].origin;
        let left = rules.helper(origin);
        let parts = rules.rules[index].parts.splice(range, [Part::Operand(left)]).collect();
        rules.rules.push(Rule { left, parts, origin });
        folded = Some(index);
    }
    folded.map(|_| rules)
}

/// The parts to move so that `a` and the next terminal of its rule no longer clash.
fn piece(table: &Table, a: SiteId) -> Option<Range<usize>> {
    let b = a.next();
    let cell = table.cell(table.roles.role(a), table.roles.column(b));
    let ((rule, a_at), (_, b_at)) = (table.sites[a].place?, table.sites[b].place?);
    let parts = &table.rules.rules[rule].parts;
    if cell.has(Relation::Yields) {
        let start = a_at + 1 + parts[a_at + 1..].iter().position(|part| part.is_symbol())?;
        let end = if table.sites[b].last { parts.len() } else { table.sites[b.next()].place?.1 };
        Some(start..end)
    } else {
        cell.has(Relation::Takes).then_some(0..b_at)
    }
}
