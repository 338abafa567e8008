use fastrand::Rng;
use parselab::grammar::{ParseError, Trace};
use parselab::{Language, Method};
use parselab_testkit::{Input, is_sentence, mutate, random_grammar, random_sentence};

use crate::{example, parsers};

/// Asserts that `required` methods serve the grammar, and that all that do agree on trees and
/// verdicts. Gives the numbers of inputs accepted and rejected.
fn agree(
    language: &Language,
    required: &[Method],
    rng: &mut Rng,
    rounds: usize,
    choices: usize,
) -> (usize, usize) {
    let (grammar, mut parsers) = (language.grammar(), parsers(language));
    for method in required {
        assert!(parsers.iter().any(|(other, _)| other == method), "{method} refuses:\n{grammar}");
    }
    if !parsers.iter().any(|(method, _)| matches!(method, Method::Lr1 | Method::Lalr)) {
        // These two choose among the trees of an ambiguous grammar, each in its own way.
        parsers.retain(|(method, _)| !matches!(method, Method::Glr | Method::Backtrack));
    }
    let (mut accepted, mut rejected) = (0, 0);
    for _ in 0..rounds {
        let sentence = random_sentence(grammar, rng, choices);
        for terminals in [mutate(grammar, &sentence, rng), sentence] {
            let input = Input::new(grammar, &terminals);
            let mut verdicts = Vec::new();
            for (method, parser) in &parsers {
                let result = parser.parse(input.stream());
                assert!(
                    !matches!(result, Err(ParseError::Limit(_))),
                    "{method} on {}\n{grammar}",
                    input.text
                );
                let traced = parser.trace(input.stream(), &mut Trace::new(3));
                assert_eq!(
                    traced.as_ref().ok(),
                    result.as_ref().ok(),
                    "{method} on {}\n{grammar}",
                    input.text
                );
                verdicts.push(result.ok());
                assert_eq!(
                    verdicts.first(),
                    verdicts.last(),
                    "{method} on {}\n{grammar}",
                    input.text
                );
            }
            let Some(verdict) = verdicts.first() else { continue };
            if grammar.levels().is_empty() && terminals.len() < 10 {
                assert_eq!(
                    verdict.is_some(),
                    is_sentence(grammar, &terminals),
                    "{}\n{grammar}",
                    input.text
                );
            }
            *if verdict.is_some() { &mut accepted } else { &mut rejected } += 1;
        }
    }
    (accepted, rejected)
}

const EVERY_FAMILY: &[Method] =
    &[Method::Ll1, Method::Slr, Method::OpPrec, Method::Lalr, Method::Lr1, Method::Glr];

#[test]
fn on_asl() {
    let (accepted, rejected) =
        agree(&Language::asl(), EVERY_FAMILY, &mut Rng::with_seed(1), 500, 80);
    assert!(accepted >= 500 && rejected > 300, "{accepted} {rejected}");
}

#[test]
fn on_grammars_written_the_natural_way() {
    for name in
        ["json", "calculator", "lambda", "regex", "lisp", "blocks", "asl-bnf", "expr", "operators"]
    {
        let (accepted, rejected) =
            agree(&example(name), EVERY_FAMILY, &mut Rng::with_seed(2), 100, 30);
        assert!(accepted >= 100 && rejected > 20, "{name}: {accepted} {rejected}");
    }
}

#[test]
fn on_random_grammars() {
    let mut rng = Rng::with_seed(3);
    let mut accepted = 0;
    for _ in 0..200 {
        let language = Language::new(&random_grammar(&mut rng).1).unwrap();
        accepted += agree(&language, &[], &mut rng, 4, 5).0;
    }
    assert!(accepted > 300, "{accepted}");
}

#[test]
fn on_random_precedence_declarations() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..60 {
        let mut operators = ["+", "*", "^", "~", "!", "?"];
        rng.shuffle(&mut operators);
        let mut text = String::new();
        for level in operators.chunks(rng.usize(1..=2)) {
            text += &format!(
                "%{} {}\n",
                ["left", "right", "nonassoc"][rng.usize(..3)],
                level.join(" ")
            );
        }
        text += "E -> E + E | E * E | E ^ E | ~ E | E ! | E ? E : E %prec ? | ( E ) | n";
        let required = [Method::Slr, Method::Lalr, Method::Ll1, Method::OpPrec];
        assert!(agree(&Language::new(&text).unwrap(), &required, &mut rng, 20, 8).0 > 0, "{text}");
    }
}
