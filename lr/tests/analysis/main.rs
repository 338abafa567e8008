//! Classes, examples and ambiguities against the tables and the slow oracles.

use fastrand::Rng;
use parselab_grammar::{Grammar, OnConflict, Parser, TerminalId, Trace};
use parselab_lr::analysis::{Analysis, Clash, Class, Cure};
use parselab_lr::glr::GlrParser;
use parselab_lr::{LrMethod, LrParser, LrTable};
use parselab_testkit::{Input, count_trees, grammar, is_sentence, language, random_grammar};

const METHODS: [LrMethod; 4] = [LrMethod::Lr0, LrMethod::Slr, LrMethod::Lalr, LrMethod::Lr1];

/// The first cause's sentence with two trees, if any, and its cure.
fn first_cause(text: &str) -> (Option<String>, Cure) {
    let grammar = grammar(text);
    let cause = Analysis::new(&grammar).causes()[0].clone();
    (cause.clashes[0].ambiguity.as_ref().map(|found| found.example().text(&grammar)), cause.cure)
}

#[test]
fn classes_nest_and_every_conflict_has_a_sentence() {
    let (mut rng, mut ambiguous, mut missed) = (Rng::with_seed(1), 0, Vec::new());
    for _ in 0..200 {
        let (grammar, text) = random_grammar(&mut rng);
        let analysis = Analysis::new(&grammar);
        let clashes = || analysis.causes().iter().flat_map(|cause| &cause.clashes);
        let members = METHODS.map(|method| analysis.is_member(method).unwrap());
        assert!(members.is_sorted(), "{text}");
        for (method, is_member) in METHODS.into_iter().zip(members) {
            let cells = LrTable::new(&grammar, method).unwrap().conflict_cells().len();
            let own = clashes().filter(|clash| clash.class == Class::Lr(method));
            let explained: usize = own.map(|clash| clash.cells.as_ref().unwrap().count).sum();
            assert_eq!((is_member, explained), (cells == 0, cells), "{method:?} of {text}");
        }
        for clash in clashes() {
            let example = clash.example.as_ref().unwrap_or_else(|| panic!("{clash:?} of {text}"));
            assert!(is_sentence(&grammar, &example.terminals), "{text}");
            if clash.class > Class::Lr(LrMethod::Slr) {
                assert_eq!(example.next(), clash.lookaheads[0], "{text}");
            }
            if let Some(ambiguity) = &clash.ambiguity {
                assert_ne!(
                    count_trees(&grammar, &ambiguity.example().terminals),
                    Some(1),
                    "{text}"
                );
                let [one, other] = ambiguity.trees();
                assert_ne!(one.to_string(), other.to_string(), "{text}");
            }
        }
        if clashes().any(|clash| clash.ambiguity.is_some()) {
            ambiguous += 1;
        } else if !members[3]
            && sentences(&grammar, 6).any(|each| count_trees(&grammar, &each) != Some(1))
        {
            missed.push(text);
        }
    }
    assert!(ambiguous > 30, "{ambiguous}");
    assert_eq!(missed, [""; 0], "each of these has a short sentence with two trees");
}

fn sentences(grammar: &Grammar, longest: usize) -> impl Iterator<Item = Vec<TerminalId>> {
    language(grammar, longest).into_iter().map(|names| {
        names.split_whitespace().map(|name| grammar.find_terminal(name).unwrap()).collect()
    })
}

#[test]
fn examples_heed_precedence() {
    const LEVELS: [&str; 4] =
        ["%left a\n%right b\n", "%nonassoc a b\n", "%left b\n%nonassoc a\n", "%left a b c\n"];
    let (mut rng, mut with, mut without) = (Rng::with_seed(2), 0, 0);
    for _ in 0..200 {
        let text = format!("{}{}", LEVELS[rng.usize(..4)], random_grammar(&mut rng).1);
        let grammar = grammar(&text);
        let parser = GlrParser::new(&grammar).unwrap();
        for clash in Analysis::new(&grammar).causes().iter().flat_map(|cause| &cause.clashes) {
            let Some(example) = &clash.example else {
                let mut accepted = sentences(&grammar, 5).map(|each| Input::new(&grammar, &each));
                let is_reached = |input: Input| reaches(&parser, &input, clash);
                let is_lalr = clash.class == Class::Lr(LrMethod::Lalr);
                assert!(!is_lalr || !accepted.any(is_reached), "{clash:?} of {text}");
                without += 1;
                continue;
            };
            with += 1;
            assert!(
                parser.parse(Input::new(&grammar, &example.terminals).stream()).is_ok(),
                "{text}"
            );
            if let Some(ambiguity) = &clash.ambiguity {
                let input = Input::new(&grammar, &ambiguity.example().terminals);
                let (_, count) = parser.parse_and_count(input.stream()).unwrap();
                assert!(count.ambiguity().is_some(), "{text}");
            }
        }
    }
    assert!(with > 300 && without > 0, "{without} conflicts without an example, {with} with");
}

/// Whether yacc's defaults accept `input` by way of the cell of `clash`.
fn reaches(parser: &GlrParser, input: &Input, clash: &Clash) -> bool {
    let grammar = parser.grammar();
    let yacc = LrParser::new(grammar, LrMethod::Lalr, OnConflict::Force).unwrap();
    let cell = (clash.cells.clone().unwrap().row, grammar.name(clash.lookaheads[0]).to_owned());
    let mut trace = Trace::new(100);
    yacc.trace(input.stream(), &mut trace).is_ok()
        && trace.steps().iter().any(|step| step.table_cell.as_ref() == Some(&cell))
}

#[test]
fn no_shorter_sentence_reaches_the_cell() {
    let (mut rng, mut checked) = (Rng::with_seed(3), 0);
    for _ in 0..100 {
        let (grammar, text) = random_grammar(&mut rng);
        let parser = GlrParser::new(&grammar).unwrap();
        for clash in Analysis::new(&grammar).causes().iter().flat_map(|cause| &cause.clashes) {
            let length = clash.example.as_ref().unwrap().terminals.len();
            if clash.class == Class::Lr(LrMethod::Lalr) && (1..=6).contains(&length) {
                let mut shorter = sentences(&grammar, length - 1);
                assert!(
                    !shorter.any(|each| reaches(&parser, &Input::new(&grammar, &each), clash)),
                    "{text}"
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 30, "{checked}");
}

#[test]
fn the_usual_ambiguities_are_found() {
    for (text, sentence, cure) in [
        ("S -> if S | if S else S | go", "if if go • else go", "AttachTail"),
        ("E -> E + E | n", "n + n • + n", "RankOperators"),
        ("E -> E E | n", "n n • n", "RankOperators"),
        ("M -> R + R | R + c\nR -> c", "c + c •", "Separate"),
        ("S -> A B x\nA -> a | ε\nB -> a | ε", "• a x", "AttachTail"),
        ("S -> T | a\nT -> S", "a •", "BreakCycle"),
        ("S -> A x y y | B x z | B x y y\nA -> a\nB -> a", "a • x y y", "Separate"),
    ] {
        let (found, advice) = first_cause(text);
        assert_eq!(found.as_deref(), Some(sentence), "{text}");
        assert!(format!("{advice:?}").starts_with(cure), "{advice:?} for {text}");
    }
}

#[test]
fn a_grammar_is_not_called_ambiguous_without_two_trees() {
    assert_eq!(first_cause("S -> a S a | b S b | ε"), (None, Cure::Postpone));
    assert_eq!(first_cause("S -> A x y | B x z\nA -> a\nB -> a"), (None, Cure::Postpone));
    assert_eq!(first_cause("S -> 'a'* 'a'*"), (None, Cure::Deduplicate));
}

#[test]
fn the_cure_is_the_weakest_method_that_works() {
    for (text, method) in [
        ("S -> a | a b", LrMethod::Slr),
        ("S -> L = R | R\nL -> * R | id\nR -> L", LrMethod::Lalr),
        ("S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c", LrMethod::Lr1),
    ] {
        assert_eq!(first_cause(text), (None, Cure::Stronger(method)));
    }
}
