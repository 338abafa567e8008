//! GLR against the slow oracles and the deterministic parsers.

use std::collections::BTreeSet;

use fastrand::Rng;
use parselab_grammar::{Grammar, OnConflict, ParseError, Parser, StepKind, TerminalId, Trace};
use parselab_lr::glr::GlrParser;
use parselab_lr::{LrMethod, LrParser};
use parselab_testkit::{
    Input, count_trees, grammar, is_sentence, mutate, random_grammar, random_sentence,
};

fn count(text: &str, names: &str) -> String {
    let grammar = grammar(text);
    let input = Input::named(&grammar, names);
    GlrParser::new(&grammar).unwrap().parse_and_count(input.stream()).unwrap().1.to_string()
}

fn trees(parser: &GlrParser, input: &Input, most: usize) -> Vec<String> {
    let forest = parser.forest(input.stream()).unwrap();
    forest.trees(most).map(|tree| tree.unwrap().to_string()).collect()
}

/// Short sentences of `grammar`, and strings that are nearly sentences.
fn inputs(grammar: &Grammar, rng: &mut Rng) -> Vec<Vec<TerminalId>> {
    let pair = |choices| {
        let sentence = random_sentence(grammar, rng, choices);
        [mutate(grammar, &sentence, rng), sentence]
    };
    (2..7).flat_map(pair).filter(|input| input.len() <= 8).collect()
}

#[test]
fn counts_and_trees_agree_with_the_slow_count() {
    let (mut rng, mut ambiguous, mut infinite) = (Rng::with_seed(1), 0, 0);
    for _ in 0..400 {
        let (grammar, text) = random_grammar(&mut rng);
        let parser = GlrParser::new(&grammar).unwrap();
        for terminals in inputs(&grammar, &mut rng) {
            let input = Input::new(&grammar, &terminals);
            let context = format!("{text}on {}", input.text);
            let parsed = parser.parse_and_count(input.stream());
            assert_eq!(parsed.is_ok(), is_sentence(&grammar, &terminals), "{context}");
            let Ok((first, count)) = parsed else { continue };
            let slow = count_trees(&grammar, &terminals);
            let expected = slow.map_or("infinite".to_owned(), |slow| slow.to_string());
            assert_eq!(count.to_string(), expected, "{context}");
            assert_eq!(count.ambiguity().is_some(), slow != Some(1), "{context}");

            let listed = trees(&parser, &input, 12);
            assert_eq!(listed[0], first.to_string(), "{context}");
            let distinct = listed.iter().collect::<BTreeSet<_>>().len();
            assert_eq!(distinct as u128, slow.unwrap_or(12).min(12), "{context}");
            assert_eq!(distinct, listed.len(), "{context}");
            ambiguous += usize::from(slow > Some(1));
            infinite += usize::from(count.is_infinite());
        }
    }
    assert!(ambiguous > 100 && infinite > 100, "{ambiguous} {infinite}");
}

#[test]
fn the_first_tree_is_yaccs_and_errors_come_at_the_same_token() {
    let (mut rng, mut forced) = (Rng::with_seed(2), 0);
    for _ in 0..600 {
        let (plain, text) = random_grammar(&mut rng);
        if !parselab_grammar::rewrite::derivation_cycles(&plain).is_empty() {
            continue;
        }
        let levels = ["", "", "%left a\n%right b\n", "%nonassoc b\n%left a\n"][rng.usize(..4)];
        let grammar = grammar(&format!("{levels}{text}"));
        let yacc = LrParser::new(&grammar, LrMethod::Lalr, OnConflict::Force).unwrap();
        let parser = GlrParser::new(&grammar).unwrap();
        for terminals in inputs(&grammar, &mut rng) {
            let input = Input::new(&grammar, &terminals);
            let expected = yacc.parse(input.stream());
            let is_forced = !yacc.forced_conflicts().is_empty();
            if expected.is_ok() || (!is_forced && !matches!(expected, Err(ParseError::Limit(_)))) {
                assert_eq!(parser.parse(input.stream()), expected, "{levels}{text}{}", input.text);
                forced += usize::from(is_forced);
            }
        }
    }
    assert!(forced > 300, "{forced}");
}

#[test]
fn ebnf_counts_are_counts_of_distinct_trees() {
    const PIECES: [&str; 9] =
        ["'a'*", "'a'+", "A*", "A+", "('a' | 'a' 'a')+", "(A | 'a')*", "'b'?", "A", "('a'+ 'b'?)+"];
    let mut rng = Rng::with_seed(3);
    for _ in 0..150 {
        let right: Vec<&str> = (0..rng.usize(1..=3)).map(|_| PIECES[rng.usize(..9)]).collect();
        let text = format!("S -> {}\nA -> 'a' | 'a'+ 'a'* 'b'", right.join(" "));
        let grammar = grammar(&text);
        let parser = GlrParser::new(&grammar).unwrap();
        let terminals = random_sentence(&grammar, &mut rng, 4);
        let input = Input::new(&grammar, &terminals);
        let (first, count) = parser.parse_and_count(input.stream()).unwrap();
        let listed = trees(&parser, &input, 100_000);
        assert_eq!(listed[0], first.to_string(), "{text} on {}", input.text);
        assert_eq!(listed.iter().collect::<BTreeSet<_>>().len(), listed.len(), "{text}");
        assert_eq!(count.to_string(), listed.len().to_string(), "{text} on {}", input.text);
    }
    assert_eq!(count("S -> 'a'* 'a'*", "a a a"), "1");
    assert_eq!(count("E -> E ('+' E)+ | 'a'", &["a"; 10].join(" + ")), "103049");
    assert_eq!(count("S -> (A | 'a')* 'a'*\nA -> 'a'", "a a a"), "8");
    assert_eq!(count("S -> A* 'x'\nA -> 'a'?", "a x"), "infinite");
}

#[test]
fn precedence_prunes_the_forest() {
    assert_eq!(count("%left +\nE -> E + E | E * E | a", "a + a + a"), "1");
    assert_eq!(count("%left +\nE -> E + E | E * E | a", "a * a * a"), "2");
}

#[test]
fn long_right_sides_stay_polynomial() {
    let count = count("S -> A A A A A A A A A A A A\nA -> A a | a", &"a ".repeat(60));
    assert_eq!(count, "279871768995");
}

#[test]
fn undecided_stretches_multiply() {
    let text = "L -> L E ; | ε\nE -> E + E | a";
    assert_eq!(count(text, &"a + a + a ; ".repeat(100)), 2_u128.pow(100).to_string());
}

#[test]
fn depth_needs_no_recursion() {
    let names = format!("{}a + a + a{}", "( ".repeat(50_000), " )".repeat(50_000));
    for text in ["E -> ( E ) | E + E | a", "E -> N ( E ) | N E x | E + E | a\nN -> ε"] {
        assert_eq!(count(text, &names), "2");
    }
}

#[test]
fn foreign_tokens_are_rejected() {
    let grammar = grammar("E -> E + E | a");
    let parser = GlrParser::new(&grammar).unwrap();
    for names in ["?", "a + a + ? a", "a + a ?", "a $ + a", "a + a + a $"] {
        let input = Input::named(&grammar, names);
        let at = names.split(' ').position(|name| "?$".contains(name)).unwrap();
        assert_eq!(parser.parse(input.stream()), Err(ParseError::Rejected(input.tokens[at])));
    }
}

#[test]
fn an_endless_round_that_precedence_forces_is_a_rejection() {
    let grammar = grammar("%left a\n%left high\nS -> N S b | a\nN -> ε %prec high");
    let input = Input::named(&grammar, "a b");
    let parsed = GlrParser::new(&grammar).unwrap().parse(input.stream());
    assert_eq!(parsed, Err(ParseError::Rejected(input.tokens[0])));
}

#[test]
fn the_trace_shows_stacks_that_split_join_and_die() {
    let grammar = grammar("S -> A x y | B x z | S + S\nA -> a\nB -> a");
    let input = Input::named(&grammar, "a x y + a x z + a x y");
    let mut trace = Trace::new(1000);
    let tree = GlrParser::new(&grammar).unwrap().trace(input.stream(), &mut trace).unwrap();
    for word in ["split", "join the stack", "another reading", "dies"] {
        assert!(trace.steps().iter().any(|step| step.cells[2].contains(word)), "{word}");
    }
    assert!(trace.steps().iter().all(|step| step.table_cell.is_some()));
    let last = trace.steps().last().unwrap();
    assert_eq!(last.kind, StepKind::Accept);
    assert_eq!(last.built, Some(tree.node_count() + tree.leaf_count()));
}
