//! Operator grammars, and their LEADING and TRAILING sets.
//!
//! In an *operator grammar* no right side is empty or has two nonterminals side by side. So the
//! first terminal of a right side is its first or second symbol, and LEADING(A) holds that terminal
//! for each production of A, and LEADING(B) for each production that begins with B. TRAILING is the
//! mirror image. The cost is one set union per production.

use parselab_grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use parselab_lexer::Diagnostic;

/// Productions that the error about a grammar's form points at.
const FAULTS_SHOWN: usize = 8;

/// LEADING and TRAILING: the terminals that can come first, or last, in what a nonterminal derives
/// if nonterminals are passed over.
///
/// ```
/// use parselab_grammar::Grammar;
/// use parselab_opprec::EdgeTerminals;
///
/// let grammar = Grammar::parse("E -> E + T | T\nT -> ( E ) | id")?;
/// let edges = EdgeTerminals::new(&grammar).unwrap();
/// assert_eq!(grammar.symbols_text(edges.leading(grammar.start()).iter()), "+ ( id");
/// assert_eq!(grammar.symbols_text(edges.trailing(grammar.start()).iter()), "+ ) id");
/// # Ok::<(), parselab_grammar::GrammarError>(())
/// ```
#[derive(Clone, Debug)]
pub struct EdgeTerminals {
    leading: Vec<TerminalSet>,
    trailing: Vec<TerminalSet>,
}

impl EdgeTerminals {
    /// The sets of `grammar`, or `None` if it is not an operator grammar.
    pub fn new(grammar: &Grammar) -> Option<Self> {
        is_operator_grammar(grammar).then(|| Self {
            leading: edge_sets(grammar, |right| right.iter()),
            trailing: edge_sets(grammar, |right| right.iter().rev()),
        })
    }

    /// The terminals that can come first in what `nonterminal` derives.
    pub fn leading(&self, nonterminal: NonterminalId) -> &TerminalSet {
        &self.leading[nonterminal.index()]
    }

    /// The terminals that can come last in what `nonterminal` derives.
    pub fn trailing(&self, nonterminal: NonterminalId) -> &TerminalSet {
        &self.trailing[nonterminal.index()]
    }
}

/// The sets at the edge from which `inwards` reads a right side.
fn edge_sets<'g, I: Iterator<Item = &'g Symbol>>(
    grammar: &'g Grammar,
    inwards: impl Fn(&'g [Symbol]) -> I,
) -> Vec<TerminalSet> {
    let mut sets = vec![TerminalSet::new(grammar); grammar.nonterminals().len()];
    let mut inclusions = Vec::new();
    for production in grammar.productions() {
        let left = grammar[production].left().index();
        for &symbol in inwards(grammar[production].right()) {
            match symbol {
                Symbol::Nonterminal(inner) => inclusions.push((left, inner.index())),
                Symbol::Terminal(terminal) => {
                    sets[left].insert(terminal);
                    break;
                }
            }
        }
    }
    TerminalSet::propagate(&mut sets, inclusions);
    sets
}

pub(crate) fn is_operator_grammar(grammar: &Grammar) -> bool {
    grammar.productions().all(|production| fault(grammar, production).is_none())
}

/// Fails with the productions that keep `grammar` from being an operator grammar.
pub(crate) fn require_operator_grammar(grammar: &Grammar) -> Result<(), Diagnostic> {
    let mut faults = grammar.productions().filter_map(|id| Some((id, fault(grammar, id)?)));
    let shown: Vec<(ProductionId, String)> = faults.by_ref().take(FAULTS_SHOWN).collect();
    let Some((first, cause)) = shown.first() else { return Ok(()) };
    let message = format!("not an operator grammar: `{}` {cause}", grammar.production_text(*first));
    let mut error = Diagnostic::error("not-operator-grammar", message);
    for (production, cause) in &shown {
        let label = format!("`{}` {cause}", grammar.production_text(*production));
        error = error.with_label(grammar[*production].span(), label);
    }
    if let more @ 1.. = faults.count() {
        error = error.with_note(format!("and so on, in {more} more"));
    }
    Err(error.with_help(
        "`transform --operator-form` makes an operator grammar of it; `parse` needs no such step",
    ))
}

fn fault(grammar: &Grammar, production: ProductionId) -> Option<String> {
    let right = grammar[production].right();
    if right.is_empty() {
        return Some("is empty".to_owned());
    }
    let pair = right.windows(2).find(|pair| pair.iter().all(|one| one.terminal().is_none()))?;
    Some(format!("has `{}` and `{}` side by side", grammar.name(pair[0]), grammar.name(pair[1])))
}

/// Fails if a production has the end marker in it, as one in a Bison file may.
pub(crate) fn require_no_end_marker(grammar: &Grammar) -> Result<(), Diagnostic> {
    let has_end = |&id: &ProductionId| grammar[id].right().contains(&TerminalId::END.into());
    let Some(production) = grammar.productions().find(has_end) else { return Ok(()) };
    let text = grammar.production_text(production);
    let message = format!("not an operator grammar: `{text}` has the end marker in it");
    Err(Diagnostic::error("end-marker-in-rule", message)
        .with_label(
            grammar[production].span(),
            "the end marker may stand only around the whole input",
        )
        .with_help("leave it out, or use `--parser lalr`"))
}
