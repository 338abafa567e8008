//! The grammar that the parser runs: the author's productions, rewritten, with markers.
//!
//! Each production starts as a rule that ends in a marker naming it. Rewrites move markers about
//! like any other symbol, so a sentence always derives the same string of tokens and markers, and
//! that string is the author's tree in postorder:
//!
//! ```text
//! C → E relop E {1}   and   relop → < {2}     become     C → E < {2} E {1}
//! ```

use std::ops::RangeInclusive;

use fixedbitset::FixedBitSet;
use parselab_grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use parselab_lexer::{Limit, LimitError};

pub(crate) const SYMBOLS: Limit = Limit::new(
    "symbols in the rules of an operator-precedence parser",
    10_000,
    "use `--parser lalr`, which needs no rewrite",
);

/// The name of the operator that stands between adjacent nonterminals.
pub(crate) const INVISIBLE: &str = "∘";

/// One place in the right side of a [`Rule`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Token(TerminalId),
    /// The invisible operator.
    Invisible,
    Operand(NonterminalId),
    /// Here the author's production is complete.
    Marker(ProductionId),
}

impl Part {
    pub(crate) fn operand(self) -> Option<NonterminalId> {
        if let Part::Operand(nonterminal) = self { Some(nonterminal) } else { None }
    }

    pub(crate) fn marker(self) -> Option<ProductionId> {
        if let Part::Marker(production) = self { Some(production) } else { None }
    }

    pub(crate) fn is_symbol(self) -> bool {
        self.marker().is_none()
    }

    pub(crate) fn is_terminal(self) -> bool {
        matches!(self, Part::Token(_) | Part::Invisible)
    }
}

/// A production of the rewritten grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rule {
    pub(crate) left: NonterminalId,
    pub(crate) parts: Vec<Part>,
    /// The author's production that it came from.
    pub(crate) origin: ProductionId,
}

impl Rule {
    /// The right side without its markers.
    pub(crate) fn symbols(&self) -> impl DoubleEndedIterator<Item = Part> + Clone + '_ {
        self.parts.iter().copied().filter(|part| part.is_symbol())
    }

    /// The nonterminal that it begins with.
    pub(crate) fn first_operand(&self) -> Option<NonterminalId> {
        self.symbols().next()?.operand()
    }

    /// The nonterminal that it ends with.
    pub(crate) fn last_operand(&self) -> Option<NonterminalId> {
        self.symbols().next_back()?.operand()
    }

    /// A copy with `parts` in place of those in `range`.
    pub(crate) fn replaced(&self, range: RangeInclusive<usize>, parts: &[Part]) -> Self {
        let parts = [&self.parts[..*range.start()], parts, &self.parts[range.end() + 1..]].concat();
        Self { parts, ..*self }
    }

    /// Whether it has no terminal, which in operator form leaves one nonterminal.
    pub(crate) fn is_unit(&self) -> bool {
        !self.parts.iter().any(|part| part.is_terminal())
    }
}

/// The author's productions that are complete at the end of `parts`, innermost first.
pub(crate) fn final_markers(parts: &[Part]) -> impl Iterator<Item = ProductionId> + Clone + '_ {
    let end = parts.iter().rposition(|part| part.is_symbol()).map_or(0, |last| last + 1);
    parts[end..].iter().filter_map(|part| part.marker())
}

/// The rewritten grammar. The author's nonterminals keep their ids, and helpers follow them.
#[derive(Clone, Debug)]
pub(crate) struct Rules {
    pub(crate) grammar: Grammar,
    pub(crate) rules: Vec<Rule>,
    /// The markers of the empty sentence, if the language has it.
    pub(crate) empty_sentence: Option<Vec<Part>>,
    /// For each helper, the author's nonterminal that it is named after.
    helpers: Vec<NonterminalId>,
}

impl Rules {
    /// The author's productions, each with its marker.
    pub(crate) fn new(grammar: &Grammar) -> Result<Self, LimitError> {
        let part = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(terminal) => Part::Token(terminal),
            Symbol::Nonterminal(nonterminal) => Part::Operand(nonterminal),
        };
        let rule = |origin: ProductionId| {
            let parts = grammar[origin].right().iter().map(part).chain([Part::Marker(origin)]);
            Rule { left: grammar[origin].left(), parts: parts.collect(), origin }
        };
        SYMBOLS.check(grammar.productions().map(|id| grammar[id].right().len().max(1)).sum())?;
        let rules = grammar.productions().map(rule).collect();
        Ok(Self { grammar: grammar.clone(), rules, empty_sentence: None, helpers: Vec::new() })
    }

    pub(crate) fn nonterminal_count(&self) -> usize {
        self.grammar.nonterminals().len() + self.helpers.len()
    }

    /// A new nonterminal, to hold a piece of the production `origin`.
    pub(crate) fn helper(&mut self, origin: ProductionId) -> NonterminalId {
        self.helpers.push(self.grammar[origin].left());
        NonterminalId::new(self.nonterminal_count() - 1)
    }

    /// The author's nonterminal that `nonterminal` is, or is named after.
    pub(crate) fn namesake(&self, nonterminal: NonterminalId) -> NonterminalId {
        let helper = nonterminal.index().checked_sub(self.grammar.nonterminals().len());
        helper.map_or(nonterminal, |helper| self.helpers[helper])
    }

    /// For each nonterminal, the positions of its rules.
    pub(crate) fn by_left(&self) -> Vec<Vec<usize>> {
        let mut by_left = vec![Vec::new(); self.nonterminal_count()];
        for (index, rule) in self.rules.iter().enumerate() {
            by_left[rule.left.index()].push(index);
        }
        by_left
    }

    /// For each nonterminal, the nonterminals that `inner` finds in its rules.
    pub(crate) fn graph<'r, I: IntoIterator<Item = NonterminalId>>(
        &'r self,
        inner: impl Fn(&'r Rule) -> I,
    ) -> Graph {
        let mut edges = vec![Vec::new(); self.nonterminal_count()];
        for rule in &self.rules {
            edges[rule.left.index()].extend(inner(rule));
        }
        Graph(edges)
    }

    /// For each nonterminal, whether it can stand at the very beginning of a rule that has markers
    /// in front of its first nonterminal: whether empty nodes may have to go before it.
    pub(crate) fn after_markers(&self) -> FixedBitSet {
        let marked = self.rules.iter().filter(|rule| !rule.parts[0].is_symbol());
        self.graph(Rule::first_operand).reach(marked.filter_map(Rule::first_operand))
    }
}

/// A directed graph on nonterminals, as the successors of each.
pub(crate) struct Graph(pub(crate) Vec<Vec<NonterminalId>>);

impl Graph {
    /// The indices of `starts` and of all that they lead to.
    pub(crate) fn reach(&self, starts: impl IntoIterator<Item = NonterminalId>) -> FixedBitSet {
        let mut reached = FixedBitSet::with_capacity(self.0.len());
        let mut pending: Vec<NonterminalId> = starts.into_iter().collect();
        while let Some(nonterminal) = pending.pop() {
            if !reached.put(nonterminal.index()) {
                pending.extend(&self.0[nonterminal.index()]);
            }
        }
        reached
    }

    /// Every index, each after those that it leads to, as far as cycles allow.
    pub(crate) fn innermost_first(&self) -> impl Iterator<Item = usize> + use<> {
        let mut graph = petgraph::graph::DiGraph::<(), ()>::new();
        let nodes: Vec<_> = self.0.iter().map(|_| graph.add_node(())).collect();
        for (&outer, inners) in nodes.iter().zip(&self.0) {
            graph.extend_with_edges(inners.iter().map(|inner| (outer, nodes[inner.index()])));
        }
        petgraph::algo::kosaraju_scc(&graph).into_iter().flatten().map(|node| node.index())
    }
}
