//! The shortest string of terminals that each nonterminal derives.
//!
//! This is Dijkstra's algorithm carried over to grammars: a production becomes a candidate once
//! all its nonterminals are settled, and the shortest candidate settles its left side. It costs
//! one heap operation per production.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

/// Shortest derivations, for making up examples and repairs. Precedence is not consulted.
///
/// ```
/// use parselab_grammar::{Grammar, Shortest};
///
/// let grammar = Grammar::parse("S -> ( L )\nL -> L , S | S | x")?;
/// let shortest = Shortest::new(&grammar);
/// assert_eq!(grammar.symbols_text(shortest.terminals(&[grammar.start().into()])), "( x )");
/// # Ok::<(), parselab_grammar::GrammarError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shortest {
    grammar: Grammar,
    /// For each nonterminal, the length of its shortest string and the production to start with.
    best: Vec<(u32, ProductionId)>,
    reserved_cost: u32,
}

impl Shortest {
    /// Finds the shortest derivations of `grammar`.
    pub fn new(grammar: &Grammar) -> Self {
        Self::with_reserved_cost(grammar, 1)
    }

    /// As [`new`](Self::new), but yacc's `error`, which nobody can type, has the length `cost`.
    #[doc(hidden)]
    pub fn with_reserved_cost(grammar: &Grammar, cost: u32) -> Self {
        let count = grammar.nonterminals().len();
        let best = vec![(0, ProductionId::new(0)); count];
        let mut shortest = Self { grammar: grammar.clone(), best, reserved_cost: cost };
        let mut used_in: Vec<Vec<ProductionId>> = vec![Vec::new(); count];
        let mut unsettled: Vec<usize> = vec![0; grammar.productions().len()];
        let mut candidates = BinaryHeap::new();
        for production in grammar.productions() {
            for nonterminal in
                grammar[production].right.iter().filter_map(|symbol| symbol.nonterminal())
            {
                used_in[nonterminal.index()].push(production);
                unsettled[production.index()] += 1;
            }
            if unsettled[production.index()] == 0 {
                candidates.push(Reverse((shortest.length(&grammar[production].right), production)));
            }
        }
        let mut settled = vec![false; count];
        while let Some(Reverse((length, production))) = candidates.pop() {
            let left = grammar[production].left.index();
            if std::mem::replace(&mut settled[left], true) {
                continue;
            }
            shortest.best[left] = (length, production);
            for &user in &used_in[left] {
                unsettled[user.index()] -= 1;
                if unsettled[user.index()] == 0 {
                    candidates.push(Reverse((shortest.length(&grammar[user].right), user)));
                }
            }
        }
        shortest
    }

    /// The length of the shortest string that `symbols` derive. It can be exponential in the
    /// size of the grammar, and stops growing at `u32::MAX`.
    pub fn length(&self, symbols: &[Symbol]) -> u32 {
        let length = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(id) if self.grammar[id].is_reserved() => self.reserved_cost,
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(id) => self.best[id.index()].0,
        };
        symbols.iter().map(length).fold(0, u32::saturating_add)
    }

    /// The production that begins a shortest derivation. Following these always ends.
    pub fn production(&self, nonterminal: NonterminalId) -> ProductionId {
        self.best[nonterminal.index()].1
    }

    /// The shortest string that `symbols` derive, one terminal at a time.
    pub fn terminals(&self, symbols: &[Symbol]) -> impl Iterator<Item = TerminalId> + use<'_> {
        let mut stack: Vec<Symbol> = symbols.iter().rev().copied().collect();
        std::iter::from_fn(move || {
            loop {
                match stack.pop()? {
                    Symbol::Terminal(terminal) => return Some(terminal),
                    Symbol::Nonterminal(id) if self.best[id.index()].0 == 0 => {}
                    Symbol::Nonterminal(id) => {
                        stack.extend(self.grammar[self.production(id)].right.iter().rev())
                    }
                }
            }
        })
    }
}
