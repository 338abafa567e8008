//! The worked examples of a compiler course.

use parselab_grammar::{BuildError, Parser, StepKind, Trace};
use parselab_opprec::{EdgeTerminals, Relation, Relations, operator_form};
use parselab_testkit::{Input, grammar};

use crate::{grouping, parser};

const OPERATORS: &str =
    "%left + -\n%left * /\n%right ↑\nE -> E + E | E - E | E * E | E / E | E ↑ E | id | ( E )";

fn trace(text: &str, names: &str) -> Trace {
    let (parser, mut trace) = (parser(text), Trace::new(100));
    let input = Input::named(parser.grammar(), names);
    let accepted = parser.trace(input.stream(), &mut trace).is_ok();
    assert_eq!(accepted, trace.steps().last().unwrap().kind == StepKind::Accept);
    trace
}

fn last_row(text: &str, names: &str) -> String {
    trace(text, names).steps().last().unwrap().cells.join(" | ")
}

#[test]
fn the_table_is_the_textbooks() {
    let relations = Relations::new(&grammar(OPERATORS)).unwrap();
    let sign = |row, column| relations.get(row, column).next().map_or(" ", Relation::sign);
    let rows: Vec<String> =
        (0..9).map(|row| (0..9).map(|column| sign(row, column)).collect()).collect();
    assert_eq!(relations.columns().join(" "), "+ - * / ↑ id ( ) $");
    assert_eq!(
        rows.join("|"),
        ">><<<<<>>|>><<<<<>>|>>>><<<>>|>>>><<<>>|>>>><<<>>|>>>>>  >>|<<<<<<<= |>>>>>  >>|<<<<<<<  "
    );
    assert_eq!(relations.conflicts(), []);
    let functions = relations.functions().unwrap();
    assert_eq!(functions.f(), [2, 2, 4, 4, 4, 6, 0, 6, 0]);
    assert_eq!(functions.g(), [1, 1, 3, 3, 5, 5, 5, 0, 0]);
}

#[test]
fn the_trace_is_the_textbooks() {
    assert!(!parser(OPERATORS).is_rewritten());
    let trace = trace(OPERATORS, "id + id * id");
    let rows: Vec<String> = trace.steps().iter().map(|step| step.cells.join(" | ")).collect();
    assert_eq!(
        rows,
        [
            "$ | < | id + id * id $ | shift",
            "$ id | > | + id * id $ | reduce E → id",
            "$ E | < | + id * id $ | shift",
            "$ E + | < | id * id $ | shift",
            "$ E + id | > | * id $ | reduce E → id",
            "$ E + E | < | * id $ | shift",
            "$ E + E * | < | id $ | shift",
            "$ E + E * id | > | $ | reduce E → id",
            "$ E + E * E | > | $ | reduce E → E * E",
            "$ E + E | > | $ | reduce E → E + E",
            "$ E |  | $ | accept",
        ]
    );
    assert_eq!(trace.steps()[5].table_cell, Some(("+".to_owned(), "*".to_owned())));
}

#[test]
fn a_trace_shows_where_the_method_stops() {
    let stop = |names| last_row(OPERATORS, names);
    assert_eq!(stop("id + * id"), "$ E + * E | > | $ | error: no production fits * E");
    assert_eq!(stop("( )"), "$ ( ) | > | $ | error: no production fits ( )");
    assert_eq!(stop("id id"), "$ id |  | id $ | error: no relation between id and id");
    assert_eq!(stop("id ?"), "$ id |  | invalid $ | error: no relation between id and invalid");
    assert_eq!(stop(""), "$ |  | $ | error: the input does not reduce to E");
}

#[test]
fn a_token_cannot_pose_as_the_end() {
    assert_eq!(grouping(&parser(OPERATORS), "id $"), None);
    assert_eq!(grouping(&parser(OPERATORS), "id $ id"), None);
}

#[test]
fn undeclared_operators_leave_conflicts_and_a_cycle() {
    let relations = Relations::new(&grammar("E -> E + E | id")).unwrap();
    assert!(relations.get(0, 0).eq([Relation::Yields, Relation::Takes]));
    assert_eq!(relations.conflicts().len(), 1);
    assert_eq!(relations.functions().unwrap_err().to_string(), "f(+) > g(+) > f(+)");
}

#[test]
fn a_table_without_conflicts_may_have_no_functions() {
    let relations = Relations::new(&grammar("S -> a a | a b | b b | B a\nB -> c b")).unwrap();
    assert_eq!(relations.conflicts(), []);
    let cycle = relations.functions().unwrap_err().to_string();
    assert_eq!(cycle, "f(b) > g(a) = f(a) = g(b) = f(b)");
}

#[test]
fn a_declaration_settles_only_a_real_choice() {
    let text = "%left +\nS -> A ; B\nA -> A + id | id\nB -> id + B | id";
    assert!(!Relations::new(&grammar(text)).unwrap().conflicts().is_empty());
    let tree = grouping(&parser(text), "id + id + id ; id + id + id");
    assert_eq!(tree.unwrap(), "[[[id + id] + id] ; [id + [id + id]]]");
}

#[test]
fn a_grammar_that_is_not_in_operator_form_is_named() {
    let grammar = grammar("E -> E A E | id\nA -> + | ε");
    assert!(EdgeTerminals::new(&grammar).is_none());
    let Err(BuildError::Unsuitable(error)) = Relations::new(&grammar) else { panic!() };
    assert_eq!(
        error.message(),
        "not an operator grammar: `E → E A E` has `E` and `A` side by side"
    );
    assert_eq!(error.labels().len(), 2);
}

#[test]
fn operator_form_substitutes_the_names_of_operators() {
    let rewrite =
        operator_form(&grammar("E -> E A E | ( E ) | - E | id\nA -> + | - | * | / | ↑")).unwrap();
    let [step] = rewrite.steps() else { panic!("{:?}", rewrite.steps()) };
    assert_eq!(step.explanation, "`E` has nonterminals side by side: substitute `A`.");
    assert_eq!(step.rules, ["E → E + E | E - E | E * E | E / E | E ↑ E | ( E ) | - E | id"]);
    assert_eq!(rewrite.grammar().nonterminals().len(), 1);
}

#[test]
fn operator_form_says_what_becomes_of_the_empty_sentence() {
    let rewrite = operator_form(&grammar("S -> a S b | ε")).unwrap();
    assert_eq!(rewrite.steps()[0].rules, ["S → S' | ε", "S' → a S' b | a b"]);
    assert!(rewrite.steps()[0].explanation.contains("`S → ε` stays"));
}
