//! `regex`, `tokens`, and files as people save them.

use serde_json::json;

use crate::{parselab, piped};

fn example(name: &str) -> String {
    let path = format!("{}/examples/regexes/{name}.regex", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap().trim_end().to_owned()
}

#[test]
fn the_course_regexes_have_their_minimal_sizes() {
    for (name, states, accepted, rejected) in [
        ("abb", 4, "babb", "abba"),
        ("starts-with-a", 2, "abba", "ba"),
        ("nested-stars", 2, "abab", ""),
        ("two-branches", 6, "bbbaa", "bab"),
        ("pairs", 5, "aabb", "aab"),
        ("optional-parts", 4, "-1a2", "-12a"),
        ("relop", 4, "<>", "=>"),
        ("identifier", 2, "x1", "1x"),
        ("number", 7, "12E25", "12."),
    ] {
        let pattern = example(name);
        assert_eq!(parselab(&["regex", &pattern, "--format", "json"]).json(0)["states"], states);
        for stage in ["nfa", "dfa", "min"] {
            parselab(&["regex", &pattern, "--stage", stage, "--match", accepted]).expect(0);
            parselab(&["regex", &pattern, "--stage", stage, "--match", rejected]).expect(1);
        }
    }
}

#[test]
fn the_working_is_the_dragon_books() {
    insta::assert_snapshot!(
        parselab(&["regex", "(a|b)*abb", "--steps", "--match", "abb"]).expect(0)
    );
}

#[test]
fn json_describes_the_chosen_stage() {
    let run = parselab(&["regex", "-?a", "--stage", "dfa", "--match", "-", "--format", "json"]);
    let json = run.json(1);
    let arrow = |from, on, to| json!({ "from": from, "on": on, "to": to });
    assert_eq!(json["transitions"], json!([arrow(0, "-", 1), arrow(0, "a", 2), arrow(1, "a", 2)]));
    assert_eq!([&json["accepting"], &json["path"]], [&json!([2]), &json!([0, 1])]);
}

#[test]
fn a_bad_regex_is_status_2() {
    let json = parselab(&["regex", "ε∗(a", "--format", "json"]).json(2);
    assert_eq!(json["diagnostics"][0]["column"], 3);
    assert_eq!(parselab(&["regex", "(a{1000}){1000}"]).expect(2), "");
}

#[test]
fn tokens_have_names_texts_and_places() {
    let text = "If (a\r\n≤ 1.5)";
    for lexer in ["logos", "dfa"] {
        let json =
            parselab(&["tokens", "--text", text, "--lexer", lexer, "--format", "json"]).json(0);
        assert_eq!(json["tokens"][3], json!({ "token": "<=", "text": "≤", "span": [7, 10] }));
        assert_eq!(json["tokens"].as_array().unwrap().len(), 6);
    }
    assert!(
        parselab(&["tokens", "--text", text]).expect(0).contains("\n2:3          num      1.5\n")
    );
}

#[test]
fn the_three_scanner_lessons_work_together() {
    let (grammar, text) = ("examples/regexes/lessons.grammar", "if iffy<=12 then 12.12 else 12E25");
    let json =
        parselab(&["tokens", "--grammar", grammar, "--text", text, "--format", "json"]).json(0);
    let names: Vec<_> = json["tokens"].as_array().unwrap().iter().map(|it| &it["token"]).collect();
    assert_eq!(names, ["if", "id", "relop", "number", "then", "number", "else", "number"]);
}

#[test]
fn invalid_tokens_are_errors_and_never_reach_the_terminal_raw() {
    let run = parselab(&["tokens", "--text", "a − b \x1B[2J"]);
    assert!(run.expect(1).contains("invalid  −") && run.stderr.contains("type `-` instead"));
    assert!(!run.stdout.contains('\x1B') && !run.stderr.contains('\x1B'));
}

#[test]
fn encodings_and_line_ends_change_no_place() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = "Begin\nPrint \"é\", x\nEnd".replace('\n', line_end);
        let marked = format!("\u{feff}{text}");
        for bytes in [
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(|latin| latin as u8).collect(),
        ] {
            let json = piped(&["check", "-", "--format", "json"], bytes).json(1);
            let error = json["diagnostics"].as_array().unwrap().last().unwrap();
            assert_eq!([&error["line"], &error["column"]], [2, 12]);
        }
    }
}
