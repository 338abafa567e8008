//! Nullable, FIRST and FOLLOW.
//!
//! Each textbook rule either puts a terminal in a set or makes one set include another. One pass
//! over the productions collects both, and [`TerminalSet::propagate`] does the rest, so the cost
//! is one set union per symbol in the grammar.

use crate::{Grammar, NonterminalId, Production, Symbol, TerminalId, TerminalSet};

/// The nullable, FIRST and FOLLOW sets of a grammar. FIRST holds no ε: ask for nullable instead.
///
/// ```
/// use parselab_grammar::Grammar;
///
/// let grammar = Grammar::parse("S -> a A B b\nA -> c | ε\nB -> d | ε")?;
/// let a = grammar.find_nonterminal("A").unwrap();
/// assert!(grammar.sets().is_nullable(a));
/// assert_eq!(grammar.symbols_text(grammar.sets().first(a).iter()), "c");
/// assert_eq!(grammar.symbols_text(grammar.sets().follow(a).iter()), "b d");
/// # Ok::<(), parselab_grammar::GrammarError>(())
/// ```
#[derive(Debug)]
pub struct Sets {
    nullable: Vec<bool>,
    first: Vec<TerminalSet>,
    follow: Vec<TerminalSet>,
}

impl Sets {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let nullable = deriving(&grammar.0.productions, grammar.nonterminals().len(), |_| false);
        let mut sets = Self { nullable, first: Vec::new(), follow: Vec::new() };
        sets.first = sets.compute_first(grammar);
        sets.follow = sets.compute_follow(grammar);
        sets
    }

    /// For `A → α X β` with `α` nullable, FIRST(A) includes FIRST(X).
    fn compute_first(&self, grammar: &Grammar) -> Vec<TerminalSet> {
        let mut first = vec![TerminalSet::new(grammar); self.nullable.len()];
        let mut inclusions = Vec::new();
        for Production { left, right, .. } in &grammar.0.productions {
            for &symbol in self.leading(right) {
                match symbol {
                    Symbol::Terminal(terminal) => _ = first[left.index()].insert(terminal),
                    Symbol::Nonterminal(part) => inclusions.push((left.index(), part.index())),
                }
            }
        }
        TerminalSet::propagate(&mut first, inclusions);
        first
    }

    /// For `A → α B β`, FOLLOW(B) includes FIRST(β), and FOLLOW(A) too if `β` is nullable.
    fn compute_follow(&self, grammar: &Grammar) -> Vec<TerminalSet> {
        let mut follow = vec![TerminalSet::new(grammar); self.nullable.len()];
        follow[grammar.start().index()].insert(TerminalId::END);
        let mut inclusions = Vec::new();
        for Production { left, right, .. } in &grammar.0.productions {
            let (mut first_of_rest, mut rest_is_nullable) = (TerminalSet::new(grammar), true);
            for &symbol in right.iter().rev() {
                if let Symbol::Nonterminal(inner) = symbol {
                    follow[inner.index()].extend_from(&first_of_rest);
                    inclusions.extend(rest_is_nullable.then_some((inner.index(), left.index())));
                }
                if !self.is_nullable(symbol) {
                    (first_of_rest, rest_is_nullable) = (TerminalSet::new(grammar), false);
                }
                self.add_first(&[symbol], &mut first_of_rest);
            }
        }
        TerminalSet::propagate(&mut follow, inclusions);
        follow
    }

    /// Whether `symbol` derives the empty string.
    pub fn is_nullable(&self, symbol: impl Into<Symbol>) -> bool {
        symbol.into().nonterminal().is_some_and(|id| self.nullable[id.index()])
    }

    /// The terminals that can begin what `nonterminal` derives.
    pub fn first(&self, nonterminal: NonterminalId) -> &TerminalSet {
        &self.first[nonterminal.index()]
    }

    /// The terminals that can come right after `nonterminal`, the end marker among them.
    pub fn follow(&self, nonterminal: NonterminalId) -> &TerminalSet {
        &self.follow[nonterminal.index()]
    }

    /// Adds FIRST of a string of symbols to `set`, and says whether the string is nullable.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TerminalSet) -> bool {
        let leading = self.leading(symbols);
        for &symbol in leading {
            match symbol {
                Symbol::Terminal(terminal) => _ = set.insert(terminal),
                Symbol::Nonterminal(nonterminal) => set.extend_from(self.first(nonterminal)),
            }
        }
        leading.last().is_none_or(|&last| self.is_nullable(last))
    }

    /// The symbols that can supply the first terminal: all up to the first that is not nullable.
    #[doc(hidden)]
    pub fn leading<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        solid.map_or(symbols, |last| &symbols[..=last])
    }
}

/// Which nonterminals derive a string of `allowed` terminals: with none allowed, the nullable
/// ones; with all, the productive ones. Each production counts down its unproven symbols.
pub(crate) fn deriving(
    productions: &[Production],
    nonterminals: usize,
    allowed: fn(TerminalId) -> bool,
) -> Vec<bool> {
    let mut unproven: Vec<usize> = vec![0; productions.len()];
    let mut used_in: Vec<Vec<usize>> = vec![Vec::new(); nonterminals];
    let mut pending: Vec<NonterminalId> = Vec::new();
    for (index, production) in productions.iter().enumerate() {
        for symbol in
            production.right.iter().filter(|symbol| !symbol.terminal().is_some_and(allowed))
        {
            unproven[index] += 1;
            if let Symbol::Nonterminal(nonterminal) = symbol {
                used_in[nonterminal.index()].push(index);
            }
        }
        pending.extend((unproven[index] == 0).then_some(production.left));
    }
    let mut derives = vec![false; nonterminals];
    while let Some(nonterminal) = pending.pop() {
        if !std::mem::replace(&mut derives[nonterminal.index()], true) {
            for &index in &used_in[nonterminal.index()] {
                unproven[index] -= 1;
                pending.extend((unproven[index] == 0).then_some(productions[index].left));
            }
        }
    }
    derives
}
