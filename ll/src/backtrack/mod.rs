//! Recursive descent with full backtracking, on explicit stacks.
//!
//! A rule tries its alternatives in order. On a mismatch the parser retreats to the latest rule
//! that has an alternative left, even if that rule had already succeeded, so it finds a tree
//! whenever there is one. Time can be exponential in the input, hence the limit on steps.

mod referee;
mod search;

use parselab_grammar::rewrite::{Draft, left_recursion_cycles};
use parselab_grammar::{
    BuildError, Grammar, NonterminalId, ParseError, Parser, ProductionId, Trace, Tree,
};
use parselab_lexer::TokenStream;

use crate::refusal;

/// The backtracking descent parser. Of several trees that the precedence declarations allow, it
/// gives the one that takes the earliest alternatives.
///
/// ```
/// use parselab_grammar::{Grammar, Parser};
/// use parselab_ll::Backtracker;
/// # use parselab_testkit::Input;
///
/// let grammar = Grammar::parse("S -> c A d\nA -> a b | a")?;
/// # let input = Input::named(&grammar, "c a d");
/// # let tokens = input.stream();
/// let tree = Backtracker::new(&grammar)?.parse(tokens)?; // c a d
/// assert_eq!(tree.to_string(), r#"(S "c" (A "a") "d")"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Backtracker {
    rules: Draft,
}

impl Backtracker {
    /// The parser for `grammar`, unless that is left-recursive. EBNF repetition does not count.
    pub fn new(grammar: &Grammar) -> Result<Self, BuildError> {
        let is_written =
            |cycle: &&Vec<ProductionId>| !grammar[grammar[cycle[0]].left()].is_hidden();
        if let Some(cycle) = left_recursion_cycles(grammar).iter().find(is_written) {
            return Err(refusal::left_recursion(grammar, cycle));
        }
        refusal::refuse_end_marker(grammar)?;
        refusal::refuse_cycles(grammar)?;
        let mut rules = Draft::marked(grammar);
        if let Some(production) = rules.hidden_left_recursion() {
            return Err(refusal::hidden_left_recursion(grammar, production));
        }
        rules.remove_left_recursion()?;
        // `[ v ( , v )* ]` is lowered to two productions, which would both parse `v`, and so take
        // time exponential in the nesting. Their author wrote no such choice.
        let is_lowered = |rule: NonterminalId| {
            let spans: Vec<_> =
                grammar[rule].productions().iter().map(|&id| grammar[id].span()).collect();
            spans.windows(2).any(|pair| pair[0] == pair[1] && !pair[0].is_empty())
        };
        let lowered: Vec<bool> = grammar.nonterminals().map(is_lowered).collect();
        for rule in rules.rules() {
            if lowered[rules.family(rule).index()] {
                rules.factor_fully(rule)?;
            }
        }
        Ok(Self { rules })
    }
}

impl Parser for Backtracker {
    fn grammar(&self) -> &Grammar {
        self.rules.original()
    }

    /// A rejection names the furthest token that any attempt reached.
    fn parse<'t>(&self, tokens: TokenStream<'t>) -> Result<Tree<'t>, ParseError> {
        self.trace(tokens, &mut Trace::new(0))
    }

    fn trace<'t>(
        &self,
        tokens: TokenStream<'t>,
        trace: &mut Trace,
    ) -> Result<Tree<'t>, ParseError> {
        search::parse(&self.rules, tokens, trace)
    }
}
