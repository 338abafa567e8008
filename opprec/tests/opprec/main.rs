//! The operator-precedence crate, through its public interface.

mod natural;
mod properties;
mod textbook;

use parselab_grammar::{BuildError, Grammar, NodeKind, OnConflict, Parser, Symbol, Tree};
use parselab_opprec::OpPrecParser;
use parselab_testkit::{Input, grammar};

/// The parser for a grammar that must be served.
fn parser(text: &str) -> OpPrecParser {
    OpPrecParser::new(&grammar(text), OnConflict::Refuse)
        .unwrap_or_else(|error| panic!("{error:?}, in:\n{text}"))
}

/// The tree of the terminals in `names`, with a bracket around each node of several children.
fn grouping(parser: &OpPrecParser, names: &str) -> Option<String> {
    fn show(node: parselab_grammar::Node<'_>) -> String {
        let children: Vec<String> =
            node.children().map(show).filter(|text| !text.is_empty()).collect();
        match &children[..] {
            [] => node.text().to_owned(),
            [only] => only.clone(),
            _ => format!("[{}]", children.join(" ")),
        }
    }
    let input = Input::named(parser.grammar(), names);
    parser.parse(input.stream()).ok().map(|tree| show(tree.root()))
}

/// The productions that the refusal of a grammar names.
fn clashing(text: &str) -> Vec<String> {
    let grammar = grammar(text);
    let Err(BuildError::Conflicts(conflicts)) = OpPrecParser::new(&grammar, OnConflict::Refuse)
    else {
        panic!("no conflict in:\n{text}");
    };
    conflicts[0].productions.iter().map(|&id| grammar.production_text(id)).collect()
}

/// Checks that `tree` is a derivation of `input`. Nodes over a hidden rule are not looked into.
fn assert_derives(grammar: &Grammar, tree: &Tree<'_>, input: &Input) {
    let symbol = |kind| match kind {
        NodeKind::Rule(production) => Symbol::from(grammar[production].left()),
        NodeKind::Token(terminal) => terminal.into(),
        other => panic!("{other:?} in {tree}"),
    };
    let is_hidden =
        |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| grammar[id].is_hidden());
    assert_eq!(symbol(tree.root().kind()), grammar.start().into());
    assert!(tree.postorder().filter_map(|node| node.token()).eq(input.tokens.iter().copied()));
    for node in tree.postorder() {
        if let NodeKind::Rule(production) = node.kind() {
            let (right, children) = (grammar[production].right(), node.children());
            let fits = children.map(|child| symbol(child.kind())).eq(right.iter().copied());
            assert!(fits || right.iter().any(is_hidden), "{node} in {tree}");
        }
    }
}
