//! Finding a form of the grammar whose relations do not clash.
//!
//! The mildest form is tried first, so a grammar that works as written is run as written:
//!
//! 1. Reach operator form, which changes nothing in an operator grammar.
//! 2. If relations clash, split terminals into a few roles, and then into as many as can be.
//! 3. If `=` still clashes, fold pieces of rules into helpers, a few times over.
//! 4. If that fails, begin again with another way to separate adjacent nonterminals.
//!
//! When nothing works, the form that came nearest is the one whose conflicts are reported.

use parselab_grammar::{Conflict, ConflictKind, Grammar, TerminalId};
use parselab_lexer::{Limit, LimitError};

use crate::declarations::Declarations;
use crate::floyd::{SiteId, Sites};
use crate::guide::{gap_conflicts, unclear_gaps};
use crate::names::Names;
use crate::rewrite::{
    Absorb, empty_ambiguities, expose_declared_units, fold_clashing_handles, remove_empty,
    separate_operands,
};
use crate::roles::Roles;
use crate::rules::{Part, Rule, Rules};
use crate::table::Table;

const PAIRS: Limit = Limit::new(
    "pairs of terminals compared in the search for an operator-precedence table",
    20_000_000,
    "use `--parser lalr`, which needs no rewrite",
);

/// Rounds of folding. Each mends one clash in a rule.
const FOLDS: usize = 6;

/// The best table for `grammar`, its names, and what is still in conflict.
pub(crate) fn search(grammar: &Grammar) -> Result<(Table, Names, Vec<Conflict>), LimitError> {
    let mut rules = Rules::new(grammar)?;
    remove_empty(&mut rules)?;
    let mut search = Search { declared: Declarations::new(grammar), best: None, work: 0 };
    expose_declared_units(&mut rules, &search.declared)?;
    let mut passed = None;
    let mut tried: Vec<Vec<Rule>> = Vec::new();
    for absorb in [Absorb::Tails, Absorb::Eagerly, Absorb::Never, Absorb::Always] {
        let outcome = separate_operands(&rules, absorb).and_then(|form| {
            let is_new = !tried.contains(&form.rules);
            tried.push(form.rules.clone());
            Ok(is_new && search.improve(form)?)
        });
        match outcome {
            Ok(true) => break,
            Ok(false) => {}
            Err(error) => passed = passed.or(Some(error)),
        }
    }
    let table = match (search.best, passed) {
        (Some((_, table)), _) => table,
        (None, error) => return Err(error.unwrap_or(PAIRS.passed())),
    };
    let names = Names::new(&table);
    let mut conflicts = table.conflicts(&search.declared, &names);
    conflicts.extend(gap_conflicts(&table, &names));
    conflicts.extend(empty_ambiguities(grammar));
    if conflicts.is_empty() {
        conflicts = search.declared.doubtful.clone();
        conflicts.extend(unheeded_declaration(&table.rules, &search.declared));
    }
    Ok((table, names, conflicts))
}

/// How far a table is from working: the conflicts of this method's own, and whether it has any.
type Distance = (usize, bool);

struct Search {
    declared: Declarations,
    best: Option<(Distance, Table)>,
    work: usize,
}

impl Search {
    /// Steps 1 to 3 on rules in operator form. Says whether a table without conflicts was found.
    fn improve(&mut self, mut rules: Rules) -> Result<bool, LimitError> {
        let mut sites = self.sites(&rules)?;
        let mut weight = sites.weight();
        let plain = Roles::plain(&sites)?;
        if self.consider(Table::new(rules.clone(), sites.clone(), plain, &self.declared)) {
            return Ok(true);
        }
        // A table that people can read: within one nonterminal, only prefix uses are set apart.
        let usage = |id: SiteId| {
            let (site, left) = (sites[id], sites.rule(id, &rules).map(|rule| rule.left));
            (site.terminal, left, site.first && site.before.is_none())
        };
        let few = Roles::split(&sites, usage, || self.spend(weight))?;
        if self.consider(Table::new(rules.clone(), sites.clone(), few, &self.declared)) {
            return Ok(true);
        }
        for _ in 0..=FOLDS {
            let roles = Roles::split(&sites, |site| site, || self.spend(weight))?;
            let table = Table::new(rules, sites, roles, &self.declared);
            let folded = fold_clashing_handles(&table);
            if self.consider(table) {
                return Ok(true);
            }
            let Some(folded) = folded else { break };
            sites = self.sites(&folded)?;
            (rules, weight) = (folded, sites.weight());
        }
        Ok(false)
    }

    /// Keeps `table` if it is the best so far, and says whether it works.
    fn consider(&mut self, table: Table) -> bool {
        let hard = table.cells.iter().filter(|cell| cell.is_hard_conflict()).count()
            + unclear_gaps(&table).len()
            + usize::from(unheeded_declaration(&table.rules, &self.declared).is_some());
        let distance = (hard, hard > 0 || table.cells.iter().any(|cell| cell.is_conflict()));
        if self.best.as_ref().is_none_or(|(best, _)| distance < *best) {
            self.best = Some((distance, table));
        }
        !distance.1
    }

    fn sites(&mut self, rules: &Rules) -> Result<Sites, LimitError> {
        let sites = Sites::new(rules);
        self.spend(sites.weight())?;
        Ok(sites)
    }

    fn spend(&mut self, work: usize) -> Result<(), LimitError> {
        self.work += work;
        PAIRS.check(self.work)
    }
}

/// A declaration that no table for `rules` can heed, because the rewrite has moved the end of its
/// production away from the end of a handle.
fn unheeded_declaration(rules: &Rules, declared: &Declarations) -> Option<Conflict> {
    let grammar = &rules.grammar;
    let unheeded = |rule: &Rule, at: usize| {
        let production =
            rule.parts[at].marker().filter(|&id| grammar[id].precedence().is_some())?;
        let following = rule.parts[at..].iter().find(|part| part.is_symbol());
        let ends_handle = following.is_none() && !rule.is_unit();
        let can_follow = |&next: &TerminalId| match following {
            Some(&Part::Token(terminal)) => terminal == next,
            _ => !ends_handle,
        };
        let last = grammar[production].right().last().and_then(|last| last.nonterminal());
        let keeps_operand =
            ends_handle && rule.parts[..at].last().copied() == last.map(Part::Operand);
        let loser = declared.losers(production).iter().find(|_| !keeps_operand);
        let next = loser.or_else(|| declared.winners(production).find(can_follow))?;
        let row = grammar.name(grammar[production].left()).to_owned();
        Some(Conflict::new(ConflictKind::ShiftReduce, row, next, vec![production]))
    };
    rules.rules.iter().find_map(|rule| (0..rule.parts.len()).find_map(|at| unheeded(rule, at)))
}
