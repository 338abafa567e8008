//! Names for roles, columns and helpers: a terminal with several roles is `-₁`, `-₂`.

use parselab_grammar::{NonterminalId, TerminalId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::floyd::SiteId;
use crate::rules::{INVISIBLE, Part};
use crate::table::Table;

/// The names in one [`Table`], by id. A made-up name is never one of the author's.
#[derive(Clone, Debug)]
pub(crate) struct Names {
    pub(crate) roles: Vec<String>,
    pub(crate) columns: Vec<String>,
    pub(crate) nonterminals: Vec<String>,
}

impl Names {
    pub(crate) fn new(table: &Table) -> Self {
        let Table { rules, sites, roles, .. } = table;
        let grammar = &rules.grammar;
        let terminals = grammar.terminals().map(|id| grammar.name(id).to_owned());
        let mut nonterminals: Vec<String> =
            grammar.nonterminals().map(|id| grammar.name(id).to_owned()).collect();
        let mut fresh = Fresh {
            taken: terminals.chain(nonterminals.iter().cloned()).collect(),
            last: FxHashMap::default(),
        };
        for helper in nonterminals.len()..rules.nonterminal_count() {
            nonterminals.push(fresh.name(grammar.name(rules.namesake(NonterminalId::new(helper)))));
        }

        let invisible =
            if fresh.taken.contains(INVISIBLE) { fresh.name(INVISIBLE) } else { INVISIBLE.into() };
        let plain = |site: SiteId| sites[site].terminal.map_or(&*invisible, |id| grammar.name(id));
        let (role_counts, column_counts) =
            (count(table, &roles.role_sites), count(table, &roles.column_sites));
        let role_name = |&site: &SiteId| match role_counts[&sites[site].terminal] {
            1 => plain(site).to_owned(),
            _ => fresh.name(plain(site)),
        };
        let role_names: Vec<String> = roles.role_sites.iter().map(role_name).collect();
        let column_name = |&site: &SiteId| {
            if column_counts[&sites[site].terminal] == 1 {
                return plain(site).to_owned();
            }
            let members = roles.role_sites.iter().zip(&role_names);
            let members =
                members.filter(|(member, _)| roles.column(**member) == roles.column(site));
            members.map(|(_, name)| name.as_str()).collect::<Vec<_>>().join(" ")
        };
        let columns = roles.column_sites.iter().map(column_name).collect();
        Self { roles: role_names, columns, nonterminals }
    }

    /// Each rule of `table` as its left side and its right side.
    pub(crate) fn rules<'n>(&'n self, table: &Table) -> Vec<(&'n str, Vec<&'n str>)> {
        let mut site = SiteId::END;
        let mut name = |part: Part| match part.operand() {
            Some(nonterminal) => self.nonterminals[nonterminal.index()].as_str(),
            None => {
                site = site.next();
                &self.roles[table.roles.role(site).index()]
            }
        };
        let rules = table.rules.rules.iter();
        rules
            .map(|rule| (name(Part::Operand(rule.left)), rule.symbols().map(&mut name).collect()))
            .collect()
    }
}

/// How many of `sites` each terminal has.
fn count(table: &Table, sites: &[SiteId]) -> FxHashMap<Option<TerminalId>, usize> {
    let mut counts = FxHashMap::default();
    sites.iter().for_each(|&site| *counts.entry(table.sites[site].terminal).or_default() += 1);
    counts
}

struct Fresh {
    taken: FxHashSet<String>,
    /// The last number given to each stem.
    last: FxHashMap<String, usize>,
}

impl Fresh {
    /// `stem` with the next free number as a subscript.
    fn name(&mut self, stem: &str) -> String {
        const DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
        let last = self.last.entry(stem.to_owned()).or_default();
        loop {
            *last += 1;
            let mut name = stem.to_owned();
            name.extend(last.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]));
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
