use parselab_grammar::rewrite::{
    Rewrite, derivation_cycles, for_top_down, left_factor, left_recursion_cycles,
    precedence_into_levels, remove_left_recursion,
};
use parselab_grammar::{Grammar, GrammarError, ProductionId};
use parselab_testkit::grammar;

/// The rules that `rewrite` makes of the grammar in `text`, one to a line.
fn rules(text: &str, rewrite: fn(&Grammar) -> Result<Rewrite, GrammarError>) -> Vec<String> {
    let rewritten = rewrite(&grammar(text)).unwrap();
    let result = rewritten.grammar();
    let right = |&id: &ProductionId| result.symbols_text(result[id].right().iter().copied());
    let rule = |rule| {
        let name = result.name(parselab_grammar::Symbol::Nonterminal(rule));
        let rights: Vec<String> = result[rule].productions().iter().map(right).collect();
        format!("{name} -> {}", rights.join(" | "))
    };
    result.nonterminals().map(rule).collect()
}

#[test]
fn expr_becomes_expr_ll() {
    assert_eq!(
        rules("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", for_top_down),
        ["E -> T E'", "E' -> + T E' | ε", "T -> F T'", "T' -> * F T' | ε", "F -> ( E ) | id"]
    );
}

#[test]
fn levels_follow_each_kind_of_associativity() {
    let text = "%nonassoc <\n%left + -\n%right neg\n%right ^\n\
                E -> E < E | E + E | E - E | E ^ E | - E %prec neg | id";
    assert_eq!(
        rules(text, precedence_into_levels),
        [
            "E -> E1 < E1 | E1",
            "E1 -> E1 + E2 | E1 - E2 | E2",
            "E2 -> E3 ^ E2 | - E2 | E3",
            "E3 -> id"
        ]
    );
}

#[test]
fn a_declared_dangling_else_becomes_matched_and_open_statements() {
    let text = "%nonassoc i\n%nonassoc e\nS -> i S | i S e S | a";
    assert_eq!(
        rules(text, precedence_into_levels),
        ["S -> i S | i S1 e S | a", "S1 -> i S1 e S1 | a"]
    );
    assert!(precedence_into_levels(&grammar(text)).unwrap().grammar().levels().is_empty());
}

#[test]
fn declarations_that_levels_cannot_express_are_kept() {
    let rewritten = precedence_into_levels(&grammar("%left i e\nS -> i S | i S e S | a")).unwrap();
    assert_eq!(rewritten.grammar().levels().len(), 1);
    assert!(rewritten.steps().last().unwrap().explanation.starts_with("Keep"));
}

#[test]
fn factoring_hands_a_precedence_on_to_the_empty_ending() {
    let rewritten = left_factor(&grammar("%right i e\nS -> i S | i S e S | a")).unwrap();
    let result = rewritten.grammar();
    let empty = result.productions().find(|&id| result[id].right().is_empty()).unwrap();
    assert_eq!(result[empty].precedence_name(), Some("i"));
}

#[test]
fn factoring_goes_on_into_the_new_rules() {
    assert_eq!(
        rules("A -> a b c | a b d | a e | f", left_factor),
        ["A -> a A' | f", "A' -> b A'' | e", "A'' -> c | d"]
    );
}

#[test]
fn left_recursion_is_found_behind_a_nullable_symbol() {
    assert_eq!(
        rules("A -> B A c | d\nB -> b | ε", remove_left_recursion),
        ["A -> B' A c A' | d A'", "A' -> c A' | ε", "B' -> b"]
    );
}

#[test]
fn cycles_are_cut() {
    assert_eq!(
        rules("A -> B | a\nB -> A | b", remove_left_recursion),
        ["A -> B | a", "B -> a | b"]
    );
}

#[test]
fn new_names_avoid_rules_and_terminals() {
    let taken = rules("T -> T m | T' | T''\nT' -> a\nT'' -> b", remove_left_recursion);
    assert_eq!(taken[..2], ["T -> T' T''' | T'' T'''", "T''' -> m T''' | ε"]);
    assert_eq!(
        rules("%left +\nE -> E + E | E1", precedence_into_levels),
        ["E -> E + E2 | E2", "E2 -> E1"]
    );
}

#[test]
fn a_grammar_that_needs_nothing_takes_no_step() {
    assert!(for_top_down(&grammar("S -> a S b | ε")).unwrap().steps().is_empty());
}

#[test]
fn cycles_are_named_by_their_productions() {
    let grammar = grammar("S -> N A x | y\nA -> S | B\nB -> A N\nN -> ε | n");
    let text = |cycles: Vec<Vec<ProductionId>>| -> Vec<String> {
        cycles.concat().into_iter().map(|id| grammar.production_text(id)).collect()
    };
    assert_eq!(text(left_recursion_cycles(&grammar)), ["S → N A x", "A → S"]);
    assert_eq!(text(derivation_cycles(&grammar)), ["A → B", "B → A N"]);
}

#[test]
fn exponential_growth_meets_a_limit() {
    let rule = |at: usize| format!("A{at} -> A{0} a | A{0} b | c\n", (at + 1) % 40);
    let error =
        remove_left_recursion(&grammar(&(0..40).map(rule).collect::<String>())).unwrap_err();
    assert_eq!(error.diagnostics()[0].code(), "limit");
}
