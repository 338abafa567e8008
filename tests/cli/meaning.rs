//! `check`, `symbols`, `ir`, `run`, and `parse --ast` and `--stages`.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::{parselab, piped};

const POSITION: &str = "examples/asl/position.asl";

#[test]
fn each_example_prints_what_it_should_with_each_parser() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/asl");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> = paths.filter(|path| path.extension() == Some("asl".as_ref())).collect();
    assert!(programs.len() >= 7);
    for program in programs {
        let beside = |ending| fs::read_to_string(program.with_extension(ending)).unwrap();
        for parser in ["ll1", "slr", "opprec"] {
            let run = piped(&["run", program.to_str().unwrap(), "--parser", parser], beside("in"));
            assert_eq!((run.expect(0), &*run.stderr), (&*beside("out"), ""), "{program:?}");
        }
    }
}

#[test]
fn the_course_translations_come_out() {
    let code = parselab(&["ir", POSITION]).expect(0).replace("    ", "");
    assert!(code.contains("t1 = inttoreal 60\nt2 = rate * t1\nt3 = initial + t2\nposition = t3\n"));
    let text = "Begin Print 9-5+2, 9-(5+2) End";
    let json = parselab(&["ir", "--text", text, "--postfix", "--format", "json"]).json(0);
    assert_eq!([0, 1].map(|index| &json["postfix"][index]["postfix"]), ["9 5 - 2 +", "9 5 2 + -"]);
}

#[test]
fn temporaries_keep_clear_of_variables() {
    let text = "Begin t1 : integer Input t1 If (t1 > 0) t1 = -t1 * 2 Else Print \"no\" End";
    let [listing, quadruples] = [&[][..], &["--quadruples"]]
        .map(|options| parselab(&[&["ir", "--text", text], options].concat()).expect(0).to_owned());
    insta::assert_snapshot!(listing + "\n" + &quadruples);
}

#[test]
fn the_stages_show_every_phase() {
    insta::assert_snapshot!(parselab(&["parse", POSITION, "--stages"]).expect(0));
    let json = parselab(&["parse", POSITION, "--stages", "--format", "json"]).json(0);
    let fields = ["tokens", "tree", "symbols", "ast", "code"];
    assert!(fields.iter().all(|field| !json[field].is_null()));
}

#[test]
fn the_ast_shows_conversions_and_survives_damage() {
    let text = "Begin x : real\nx = 1\nPrint x +\nEnd";
    let json = parselab(&["parse", "--text", text, "--ast", "--format", "json"]).json(1);
    let value = &json["ast"]["children"][1]["children"][1];
    assert_eq!([&value["node"], &value["children"][0]["type"]], ["inttoreal", "integer"]);
}

#[test]
fn symbols_have_types_declarations_and_uses() {
    let json = parselab(&["symbols", "example:sample", "--format", "json"]).json(0);
    let usage = |line, column, sets| json!({ "line": line, "column": column, "sets": sets });
    let uses = [usage(4, 7, true), usage(8, 7, false)];
    let expected = json!({ "name": "c", "type": "string", "line": 3, "column": 1, "uses": uses });
    assert_eq!(json["symbols"][2], expected);
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let broken = "Begin\ntotal, spare : integer\ntotal : integer\nTotal = 1\ntotal = 2.5\nEnd";
    let run = piped(&["check", "-", "missing.asl", POSITION], broken);
    insta::assert_snapshot!(format!("{}{}", run.stderr, run.expect(2)));
    piped(&["check", "-", POSITION], broken).expect(1);
    parselab(&["check", "--text", "Begin spare : real End"]).expect(0);
}

#[test]
fn a_run_time_error_keeps_what_was_printed() {
    let text = "Begin n : integer\nInput n\nPrint \"a\\\"\nPrint 1 / n\nEnd";
    let run = piped(&["run", "--text", text], "0");
    assert_eq!(run.expect(1), "a\\\n");
    let json = piped(&["run", "--text", text, "--format", "json"], "0").json(1);
    assert_eq!(json["output"], run.stdout);
    assert_eq!([&json["diagnostics"][0]["line"], &json["diagnostics"][0]["column"]], [4, 7]);
}

#[test]
fn a_program_with_errors_is_neither_translated_nor_run() {
    for text in ["Begin Print 1 Print x End", "Begin Print 1; End"] {
        for command in ["ir", "run"] {
            assert_eq!(parselab(&[command, "--text", text]).expect(1), "");
        }
    }
}
