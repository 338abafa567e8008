//! Why a member is in a set, or is not.

use fastrand::Rng;
use parselab_grammar::Grammar;
use parselab_grammar::explain::why;
use parselab_testkit::random_grammar;

use crate::EXPR_LL;

fn steps(text: &str, set: &str, member: &str) -> Vec<String> {
    why(&Grammar::parse(text).unwrap(), set, member).unwrap().steps().to_vec()
}

#[test]
fn a_chain_runs_from_the_origin() {
    assert_eq!(
        steps(EXPR_LL, "Follow(T)", "$"),
        [
            "`E` is the start symbol, so `$` is in FOLLOW(E)",
            "`E → T E'`: `E'` can be empty, so `T` can come last, and `$` passes from FOLLOW(E) to FOLLOW(T)"
        ]
    );
}

#[test]
fn the_chain_is_a_shortest_one() {
    let text = "S -> A | C\nA -> B\nB -> x\nC -> x y";
    assert_eq!(
        steps(text, "FIRST(S)", "'x'"),
        [
            "`C → x y`: `x` comes first and is in FIRST(C)",
            "`S → C`: `C` comes first, and `x` passes from FIRST(C) to FIRST(S)"
        ]
    );
}

#[test]
fn empty_is_explained_both_ways() {
    let text = "S -> A k\nA -> B B | A\nB -> ε";
    assert_eq!(
        steps(text, "FIRST(A)", "eps"),
        ["`B → ε`: `B` can be empty", "`A → B B`: `B B` can be empty, and so can `A`"]
    );
    assert_eq!(
        steps(text, "FIRST(S)", "ε"),
        ["`S → A k` does not derive ε: it has the terminal `k`"]
    );
}

#[test]
fn leading_and_trailing_look_past_a_nonterminal() {
    let text = "E -> E + T | T\nT -> ( E ) | id";
    assert_eq!(
        steps(text, "LEADING(E)", "+"),
        ["`E → E + T`: `+` is the first terminal and is in LEADING(E)"]
    );
    assert_eq!(steps(text, "TRAILING(E)", ")").len(), 2);
    assert!(!why(&Grammar::parse(text).unwrap(), "TRAILING(E)", "(").unwrap().is_member());
}

#[test]
fn unknown_names_are_errors() {
    let grammar = Grammar::parse(EXPR_LL).unwrap();
    for (set, member) in [
        ("LAST(E)", "+"),
        ("FOLLOW(X)", "+"),
        ("FOLLOW(id)", "+"),
        ("FIRST(E)", "x"),
        ("FIRST(E)", "T"),
    ] {
        assert!(why(&grammar, set, member).is_err(), "{set} {member}");
    }
}

#[test]
fn every_member_has_a_chain_that_ends_at_its_set() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let (grammar, text) = random_grammar(&mut rng);
        for rule in grammar.nonterminals() {
            for (kind, set) in
                [("FIRST", grammar.sets().first(rule)), ("FOLLOW", grammar.sets().follow(rule))]
            {
                let name = format!("{kind}({})", grammar.name(rule));
                for terminal in set.iter() {
                    let explanation = why(&grammar, &name, grammar.name(terminal)).unwrap();
                    let steps = explanation.steps();
                    assert!(
                        steps[0].contains(" is in ") && steps[steps.len() - 1].ends_with(&name),
                        "{text}{steps:?}"
                    );
                }
            }
        }
    }
}
