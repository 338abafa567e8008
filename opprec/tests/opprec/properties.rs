//! Random grammars against slow, obvious definitions.

use fastrand::Rng;
use parselab_grammar::{OnConflict, Parser, Symbol};
use parselab_opprec::{OpPrecParser, operator_form};
use parselab_testkit::{
    Input, count_trees, is_sentence, language, mutate, random_grammar, random_sentence,
};

use crate::assert_derives;

#[test]
fn a_parser_that_is_built_is_exact() {
    let (mut rng, mut served) = (Rng::with_seed(2), 0);
    for _ in 0..600 {
        let (grammar, text) = random_grammar(&mut rng);
        let Ok(parser) = OpPrecParser::new(&grammar, OnConflict::Refuse) else { continue };
        served += 1;
        for choices in 0..8 {
            let sentence = random_sentence(&grammar, &mut rng, choices);
            for terminals in [mutate(&grammar, &sentence, &mut rng), sentence] {
                let input = Input::new(&grammar, &terminals);
                match parser.parse(input.stream()) {
                    Ok(tree) => assert_derives(&grammar, &tree, &input),
                    Err(_) => assert!(!is_sentence(&grammar, &terminals), "{text}{}", input.text),
                }
                if terminals.len() < 8 {
                    assert!(matches!(count_trees(&grammar, &terminals), Some(0 | 1)), "{text}");
                }
            }
        }
    }
    assert!(served > 300, "only {served} grammars were served");
}

#[test]
fn a_forced_parser_ends_and_gives_only_true_trees() {
    let (mut rng, mut trees) = (Rng::with_seed(3), 0);
    for _ in 0..150 {
        let (grammar, _) = random_grammar(&mut rng);
        let Ok(parser) = OpPrecParser::new(&grammar, OnConflict::Force) else { continue };
        for choices in 0..10 {
            let input = Input::new(&grammar, &random_sentence(&grammar, &mut rng, choices));
            if let Ok(tree) = parser.parse(input.stream()) {
                assert_derives(&grammar, &tree, &input);
                trees += 1;
            }
        }
    }
    assert!(trees > 1000, "only {trees} sentences were accepted");
}

#[test]
fn operator_form_keeps_the_language() {
    let (mut rng, mut rewritten) = (Rng::with_seed(4), 0);
    for _ in 0..200 {
        let (grammar, text) = random_grammar(&mut rng);
        let rewrite = operator_form(&grammar).unwrap();
        let result = rewrite.grammar();
        let start = result.start();
        for production in result.productions().map(|id| &result[id]) {
            let right = production.right();
            let is_operand = |symbol: &Symbol| symbol.nonterminal().is_some();
            assert!(!right.windows(2).any(|pair| pair.iter().all(is_operand)), "{text}");
            assert!(!right.is_empty() || production.left() == start, "{text}");
            assert!(!(result.sets().is_nullable(start) && right.contains(&start.into())), "{text}");
        }
        if result.productions().len() < 100 {
            assert_eq!(language(result, 4), language(&grammar, 4), "{text}");
            assert_eq!(operator_form(result).unwrap().steps(), [], "{text}");
            rewritten += usize::from(!rewrite.steps().is_empty());
        }
    }
    assert!(rewritten > 50, "only {rewritten} grammars were rewritten");
}
