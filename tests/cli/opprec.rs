//! Operator precedence: tables, traces, and the grammar that runs.

use serde_json::json;

use crate::{parselab, piped};

const OPERATORS: &str = "example:operators";

#[test]
fn the_table_and_its_functions() {
    let run = parselab(&["table", OPERATORS, "--parser", "opprec"]);
    insta::assert_snapshot!(run.expect(0));
    let table = parselab(&["table", OPERATORS, "--parser", "opprec", "--format", "json"]).json(0);
    assert_eq!(table["relations"]["↑"]["↑"], "<");
    assert_eq!(table["relations"]["("][")"], "=");
    assert_eq!((&table["f"]["*"], &table["g"]["*"]), (&json!(4), &json!(3)));
    assert_eq!(table["conflicts"], json!([]));
}

#[test]
fn conflicts_stay_in_their_cells_and_forbid_functions() {
    let args = ["table", "-", "--parser", "opprec", "--format", "json"];
    let table = piped(&args, "E -> E + E | id").json(0);
    assert_eq!(table["relations"]["+"]["+"], "</>");
    assert_eq!(table["conflicts"][0]["productions"], json!(["E → E + E"]));
    assert_eq!(table["cycle"], "f(+) > g(+) > f(+)");
    let summary = piped(&[&args[..], &["--summary"]].concat(), "E -> E + E | id").json(0);
    assert_eq!((&summary["rows"], &summary["conflict_count"]), (&json!(3), &json!(1)));
    assert!(summary.get("relations").is_none());
}

#[test]
fn a_grammar_that_is_not_in_operator_form_has_only_a_rewritten_table() {
    let run = parselab(&["table", "asl", "--parser", "opprec"]);
    run.expect(2);
    assert!(run.stderr.contains("`condition → expression relop expression`"), "{}", run.stderr);
    let args = ["table", "-", "--parser", "opprec", "--rewritten"];
    let run = piped(
        &args,
        "%left -\n%right neg\nL -> L S | S\nS -> id = E\nE -> E - E | - E %prec neg | id",
    );
    insta::assert_snapshot!(run.expect(0));
}

#[test]
fn the_trace_has_the_textbooks_moves() {
    let parse = |text| {
        parselab(&[
            "parse",
            "--grammar",
            OPERATORS,
            "--parser",
            "opprec",
            "--trace",
            "--text",
            text,
        ])
    };
    insta::assert_snapshot!(parse("id+id*id").expect(0));
    assert!(parse("id + * id").expect(1).contains("no production fits * E"));
    assert!(parse("( )").expect(1).contains("no production fits ( )"));
}

#[test]
fn asl_gets_the_tree_that_slr_gives() {
    let tree = |parser| {
        parselab(&["parse", "examples/asl/sample.asl", "--parser", parser, "--format", "sexpr"])
    };
    assert_eq!(tree("opprec").expect(0), tree("slr").expect(0));
}

#[test]
fn an_ambiguous_grammar_is_refused_unless_forced() {
    let args =
        ["parse", "--grammar", "-", "--parser", "opprec", "--format", "sexpr", "--text", "x+x+x"];
    let run = piped(&args, "E -> E + E | x");
    run.expect(2);
    assert!(run.stderr.contains("E + E"), "{}", run.stderr);
    let forced = piped(&[&args[..], &["--force"]].concat(), "E -> E + E | x");
    assert_eq!(forced.expect(0).trim_end(), r#"(E (E "x") "+" (E (E "x") "+" (E "x")))"#);
}

#[test]
fn an_end_marker_in_a_production_is_named_as_the_fault() {
    let run = piped(&["analyze", "-"], "%token STOP 0\n%%\ns: 'a' STOP;");
    let words = run.expect(0).replace('\n', " ");
    assert!(words.contains("As written it is not an operator grammar: `s → a "), "{words}");
}
