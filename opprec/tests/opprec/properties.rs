//! Random grammars against slow, obvious definitions.

use fastrand::Rng;
use parselab_grammar::{OnConflict, Parser};
use parselab_lexer::TokenStream;
use parselab_opprec::OpPrecParser;
use parselab_testkit::{Input, count_trees, is_sentence, mutate, random_grammar, random_sentence};

use crate::assert_derives;

/// The tokens one to a batch, so that the parser tries to bring its tree up to date after each.
fn one_by_one(input: &Input) -> TokenStream<'_> {
    let mut tokens = input.tokens.iter().copied();
    TokenStream::from_batches(&input.text, move |batch| batch.extend(tokens.next()))
}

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
                let tree = parser.parse(input.stream());
                assert_eq!(tree, parser.parse(one_by_one(&input)), "{text}");
                match tree {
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
            if let Ok(tree) = parser.parse(one_by_one(&input)) {
                assert_derives(&grammar, &tree, &input);
                trees += 1;
            }
        }
    }
    assert!(trees > 1000, "only {trees} sentences were accepted");
}
