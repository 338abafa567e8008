//! A grammar that is being rewritten.
//!
//! A [`Draft`] is plain for the textbook's rewrites, and *marked* for a parser's: each production
//! then ends with a marker that names it. A rewrite moves markers about as it does terminals, so
//! any derivation still spells out the tokens and nodes of the original tree, in postorder.
//!
//! ```text
//! E → E + id #1 | id #2      becomes      E → id #2 E'      E' → + id #1 E' | ε
//! ```

use std::ops::Index;

use parselab_lexer::{Limit, LimitError};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Rewrite, RewriteStep};
use crate::sets::deriving;
use crate::{
    Grammar, GrammarBuilder, GrammarError, NonterminalId, Production, ProductionId, Symbol,
    TerminalId,
};

const GROWTH: Limit = Limit::new(
    "symbols written by a rewrite",
    4_000_000,
    "rewrite the most tangled rules by hand, or use an LR parser, which needs no rewrite",
);
/// More primes than this are hard to count, so further names are numbered.
const MOST_PRIMES: usize = 3;

/// One place in an [`Alternative`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    /// A terminal.
    Terminal(TerminalId),
    /// A rule of the draft.
    Rule(NonterminalId),
    /// Here this production of the original grammar is complete.
    Marker(ProductionId),
}

impl Item {
    /// The rule, if this is one.
    pub fn rule(self) -> Option<NonterminalId> {
        self.symbol()?.nonterminal()
    }

    /// The grammar symbol, unless this is a marker.
    pub fn symbol(self) -> Option<Symbol> {
        match self {
            Item::Terminal(terminal) => Some(terminal.into()),
            Item::Rule(rule) => Some(rule.into()),
            Item::Marker(_) => None,
        }
    }
}

impl From<Symbol> for Item {
    fn from(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Terminal(terminal) => Item::Terminal(terminal),
            Symbol::Nonterminal(rule) => Item::Rule(rule),
        }
    }
}

/// One right side of a rule of a [`Draft`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Alternative {
    /// The right side.
    pub items: Vec<Item>,
    /// The original production that it comes from.
    pub source: ProductionId,
    /// Whether it ends where `source` does, and so has its precedence.
    pub(super) ends_source: bool,
}

impl Alternative {
    /// An alternative that was put together from `source`.
    pub fn new(items: Vec<Item>, source: ProductionId) -> Self {
        Self { items, source, ends_source: false }
    }

    /// The rule that it begins with, if any.
    pub fn leading_rule(&self) -> Option<NonterminalId> {
        self.items.first()?.rule()
    }
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub(super) name: String,
    /// The original rule that this one is, or was made for.
    pub(super) family: NonterminalId,
    pub(super) hidden: bool,
    pub(super) alternatives: Vec<Alternative>,
}

/// Rules that can be changed. It begins with the original's, under the same ids.
#[derive(Clone, Debug)]
pub struct Draft {
    pub(super) original: Grammar,
    pub(super) rules: Vec<Rule>,
    pub(super) start: NonterminalId,
    pub(super) marked: bool,
    pub(super) keeps_declarations: bool,
    names: FxHashSet<String>,
    last_numbers: FxHashMap<String, usize>,
    steps: Vec<RewriteStep>,
    spent: usize,
}

impl Index<NonterminalId> for Draft {
    type Output = [Alternative];

    fn index(&self, rule: NonterminalId) -> &[Alternative] {
        &self.rules[rule.index()].alternatives
    }
}

impl Draft {
    /// The rules of `grammar`, each production ending with its marker.
    pub fn marked(grammar: &Grammar) -> Self {
        Self::new(grammar, true)
    }

    /// The rules of `grammar` as they are.
    pub fn plain(grammar: &Grammar) -> Self {
        Self::new(grammar, false)
    }

    fn new(grammar: &Grammar, marked: bool) -> Self {
        let alternative = |&source: &ProductionId| {
            let symbols = grammar[source].right().iter().map(|&symbol| symbol.into());
            let items = symbols.chain(marked.then_some(Item::Marker(source))).collect();
            Alternative { items, source, ends_source: true }
        };
        let rule = |family: NonterminalId| Rule {
            name: grammar.name(family).to_owned(),
            family,
            hidden: !marked && grammar[family].is_hidden(),
            alternatives: grammar[family].productions().iter().map(alternative).collect(),
        };
        let names = (grammar.terminals().map(|terminal| grammar.name(terminal)))
            .chain(grammar.nonterminals().map(|rule| grammar.name(rule)))
            .chain(
                grammar.levels().iter().flat_map(|level| level.names.iter().map(|name| &**name)),
            );
        Self {
            original: grammar.clone(),
            rules: grammar.nonterminals().map(rule).collect(),
            start: grammar.start(),
            marked,
            keeps_declarations: !marked,
            names: names.map(str::to_owned).collect(),
            last_numbers: FxHashMap::default(),
            steps: Vec::new(),
            spent: 0,
        }
    }

    /// The grammar that the draft began as.
    pub fn original(&self) -> &Grammar {
        &self.original
    }

    /// The start symbol.
    pub fn start(&self) -> NonterminalId {
        self.start
    }

    /// Every rule, oldest first.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = NonterminalId> + Clone + use<> {
        (0..self.rules.len()).map(NonterminalId::new)
    }

    /// The name of `rule`.
    pub fn name(&self, rule: NonterminalId) -> &str {
        &self.rules[rule.index()].name
    }

    /// The original rule that `rule` is, or was made for.
    pub fn family(&self, rule: NonterminalId) -> NonterminalId {
        self.rules[rule.index()].family
    }

    /// How much has been written so far, in symbols.
    pub fn spent(&self) -> usize {
        self.spent
    }

    pub(super) fn spend(&mut self, symbols: usize) -> Result<(), LimitError> {
        self.spent += symbols;
        GROWTH.check(self.spent)
    }

    /// Gives `rule` new alternatives, leaving out any that repeats another.
    pub fn set(
        &mut self,
        rule: NonterminalId,
        mut alternatives: Vec<Alternative>,
    ) -> Result<(), LimitError> {
        self.spend(alternatives.iter().map(|alternative| alternative.items.len() + 1).sum())?;
        // Markers tell any two derivations apart.
        if !self.marked {
            let mut seen = FxHashSet::default();
            alternatives.retain(|alternative| seen.insert(alternative.items.clone()));
        }
        self.rules[rule.index()].alternatives = alternatives;
        Ok(())
    }

    /// Adds a rule with no alternatives yet, named after the family of `parent`.
    pub fn add_rule(&mut self, parent: NonterminalId) -> NonterminalId {
        let family = self.family(parent);
        let name = self.primed_name(family);
        let hidden = self.rules[parent.index()].hidden;
        self.rules.push(Rule { name, family, hidden, alternatives: Vec::new() });
        NonterminalId::new(self.rules.len() - 1)
    }

    fn primed_name(&mut self, family: NonterminalId) -> String {
        let stem = self.original.name(family).to_owned();
        let mut name = stem.clone();
        for _ in 0..MOST_PRIMES {
            name.push('\'');
            if self.names.insert(name.clone()) {
                return name;
            }
        }
        self.numbered_name(&stem)
    }

    /// A name that nothing has yet: `E1` for `E`, and `E1'` for `E'`.
    pub(super) fn numbered_name(&mut self, like: &str) -> String {
        let (stem, primes) = like.split_at(like.trim_end_matches('\'').len());
        let joint = if stem.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
        let number = self.last_numbers.entry(like.to_owned()).or_default();
        loop {
            *number += 1;
            let name = format!("{stem}{joint}{number}{primes}");
            if self.names.insert(name.clone()) {
                return name;
            }
        }
    }

    /// Replaces each alternative `B γ` of `rule` for which `chosen(B)` holds by `δ γ`, for every
    /// `B → δ`.
    pub fn substitute(
        &mut self,
        rule: NonterminalId,
        chosen: impl Fn(NonterminalId) -> bool,
    ) -> Result<(), LimitError> {
        let (mut alternatives, mut size) = (Vec::new(), 0);
        for outer in &self[rule] {
            let Some(leading) = outer.leading_rule().filter(|&leading| chosen(leading)) else {
                alternatives.push(outer.clone());
                continue;
            };
            for inner in &self[leading] {
                let items = [&inner.items[..], &outer.items[1..]].concat();
                size += items.len() + 1;
                GROWTH.check(size)?;
                alternatives.push(Alternative::new(items, inner.source));
            }
        }
        self.set(rule, alternatives)
    }

    /// Which rules derive a string with no terminal in it.
    pub(super) fn nullable(&self) -> Vec<bool> {
        let mut productions = Vec::new();
        for left in self.rules() {
            productions.extend(self[left].iter().map(|alternative| Production {
                left,
                right: alternative.items.iter().filter_map(|item| item.symbol()).collect(),
                precedence_name: None,
                ..self.original[alternative.source]
            }));
        }
        deriving(&productions, self.rules.len(), |_| false)
    }

    /// Notes a step that changed `rules`. A marked draft keeps no notes.
    pub fn note(&mut self, rules: &[NonterminalId], explanation: impl FnOnce(&Self) -> String) {
        if !self.marked {
            let rules = rules.iter().map(|&rule| self.rule_text(rule)).collect();
            self.steps.push(RewriteStep::new(explanation(self), rules));
        }
    }

    fn rule_text(&self, rule: NonterminalId) -> String {
        let texts: Vec<String> = self[rule].iter().map(|each| self.text(&each.items)).collect();
        format!("{} → {}", self.name(rule), texts.join(" | "))
    }

    pub(super) fn text(&self, items: &[Item]) -> String {
        let name = |symbol: Symbol| match symbol {
            Symbol::Terminal(id) if self.original[id].is_quoted() => {
                format!("{:?}", self.original.name(id))
            }
            Symbol::Terminal(id) => self.original.name(id).to_owned(),
            Symbol::Nonterminal(rule) => self.name(rule).to_owned(),
        };
        let names: Vec<String> = items.iter().filter_map(|item| item.symbol()).map(name).collect();
        if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
    }

    /// The rules that the start symbol leads to, oldest first.
    pub fn used_rules(&self) -> Vec<NonterminalId> {
        let mut used = vec![false; self.rules.len()];
        let mut pending = vec![self.start];
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut used[rule.index()], true) {
                let items = self[rule].iter().flat_map(|alternative| &alternative.items);
                pending.extend(items.filter_map(|item| item.rule()));
            }
        }
        self.rules().filter(|rule| used[rule.index()]).collect()
    }

    /// Drops the rules that nothing uses, and numbers the rest afresh with each family together.
    pub fn tidy(&mut self) {
        let mut order = self.used_rules();
        order.sort_by_key(|&rule| self.family(rule));
        let mut new_ids = vec![self.start; self.rules.len()];
        for (new, old) in order.iter().enumerate() {
            new_ids[old.index()] = NonterminalId::new(new);
        }
        let mut old_rules: Vec<Option<Rule>> = self.rules.drain(..).map(Some).collect();
        self.rules.extend(order.iter().filter_map(|old| old_rules[old.index()].take()));
        let alternatives = self.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
        for item in alternatives.flat_map(|alternative| &mut alternative.items) {
            if let Item::Rule(rule) = item {
                *rule = new_ids[rule.index()];
            }
        }
        self.start = new_ids[self.start.index()];
    }

    /// The rules as a grammar, without markers. If the draft is marked and [tidy](Self::tidy),
    /// rules keep their ids, and the productions are the alternatives in order.
    pub fn to_grammar(&self) -> Result<Grammar, GrammarError> {
        let mut builder = GrammarBuilder::with_terminals_of(&self.original);
        builder.keeps_duplicates = self.marked;
        if self.keeps_declarations {
            builder.levels = self.original.levels().to_vec();
        }
        for Rule { name, family, hidden, .. } in &self.rules {
            let rule = builder.nonterminal(name, self.original[*family].span());
            if *hidden {
                builder.hide(rule);
            }
        }
        for rule in self.rules() {
            for alternative in &self[rule] {
                let right = alternative.items.iter().filter_map(|item| item.symbol()).collect();
                let span = self.original[alternative.source].span();
                builder.production(rule, right, self.precedence_name(alternative), span);
            }
        }
        builder.start(self.start);
        builder.build()
    }

    /// The `%prec` that gives `alternative` the precedence of its source, if it needs one.
    fn precedence_name(&self, alternative: &Alternative) -> Option<&str> {
        let source = &self.original[alternative.source];
        if !(self.keeps_declarations && alternative.ends_source) {
            return None;
        }
        source.precedence_name().or_else(|| {
            let last = source.right().iter().rev().find_map(|symbol| symbol.terminal())?;
            let is_lost = !alternative.items.contains(&Item::Terminal(last));
            (is_lost && source.precedence().is_some()).then(|| self.original.name(last))
        })
    }

    /// The result, with the steps that were noted. With none, it is the original.
    pub fn finish(mut self) -> Result<Rewrite, GrammarError> {
        if self.steps.is_empty() {
            return Ok(Rewrite::new(self.original, self.steps));
        }
        self.tidy();
        Ok(Rewrite::new(self.to_grammar()?, self.steps))
    }
}
