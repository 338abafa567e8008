//! Both parsers against the slow definitions, on random grammars.

use fastrand::Rng;
use parselab_grammar::{Grammar, NodeKind, OnConflict, Parser, Trace, Tree};
use parselab_ll::{Backtracker, LlParser, LlTable};
use parselab_testkit::{Input, count_trees, is_sentence, mutate, random_grammar, random_sentence};

/// Short inputs, about half of them sentences, each with its terminals.
fn inputs(grammar: &Grammar, rng: &mut Rng) -> Vec<Vec<parselab_lexer::TerminalId>> {
    let sentences: Vec<_> = (0..6).map(|choices| random_sentence(grammar, rng, choices)).collect();
    let mutants: Vec<_> = sentences.iter().map(|sentence| mutate(grammar, sentence, rng)).collect();
    sentences.into_iter().chain(mutants).filter(|input| input.len() <= 8).collect()
}

/// Whether the tree has the input as its leaves, and each node the children of its production.
fn is_derivation(tree: &Tree<'_>, input: &Input) -> bool {
    let grammar = tree.grammar();
    tree.postorder().filter_map(|node| node.token()).eq(input.tokens.iter().copied())
        && tree.root().name() == grammar.name(grammar.start())
        && tree.postorder().all(|node| match node.kind() {
            NodeKind::Rule(production) => {
                let right = grammar[production].right().iter().map(|&symbol| grammar.name(symbol));
                node.children().map(|child| child.name()).eq(right)
            }
            _ => true,
        })
}

#[test]
fn a_parser_that_is_built_gives_each_sentence_its_only_tree() {
    let (mut rng, mut rewritten) = (Rng::with_seed(1), 0);
    for _ in 0..500 {
        let (grammar, text) = random_grammar(&mut rng);
        let is_ll1 = LlTable::new(&grammar).conflicts().is_empty();
        let Ok(parser) = LlParser::new(&grammar, OnConflict::Refuse) else {
            assert!(!is_ll1, "{text}");
            continue;
        };
        assert_eq!(parser.is_rewritten(), !is_ll1, "{text}");
        rewritten += usize::from(!is_ll1);
        for terminals in inputs(&grammar, &mut rng) {
            let input = Input::new(&grammar, &terminals);
            let parsed = parser.parse(input.stream());
            assert_eq!(count_trees(&grammar, &terminals), Some(parsed.is_ok().into()), "{text}");
            assert_eq!(parsed, parser.trace(input.stream(), &mut Trace::new(5)), "{text}");
            assert!(parsed.iter().all(|tree| is_derivation(tree, &input)), "{text}");
        }
    }
    assert!(rewritten > 50);
}

#[test]
fn a_forced_parser_ends_and_gives_only_true_trees() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let (grammar, text) = random_grammar(&mut rng);
        let Ok(parser) = LlParser::new(&grammar, OnConflict::Force) else { continue };
        for terminals in inputs(&grammar, &mut rng) {
            let input = Input::new(&grammar, &terminals);
            let parsed = parser.parse(input.stream());
            assert_eq!(parsed, parser.trace(input.stream(), &mut Trace::new(0)), "{text}");
            assert!(parsed.iter().all(|tree| is_derivation(tree, &input)), "{text}");
        }
    }
}

#[test]
fn backtracking_finds_a_tree_whenever_there_is_one() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..500 {
        let (grammar, text) = random_grammar(&mut rng);
        let Ok(parser) = Backtracker::new(&grammar) else { continue };
        for terminals in inputs(&grammar, &mut rng) {
            let input = Input::new(&grammar, &terminals);
            let parsed = parser.parse(input.stream());
            assert_eq!(parsed.is_ok(), is_sentence(&grammar, &terminals), "{text}");
            assert!(parsed.iter().all(|tree| is_derivation(tree, &input)), "{text}");
        }
    }
}
