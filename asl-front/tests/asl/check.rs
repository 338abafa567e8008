use parselab_asl::{Code, LogosLexer, Program};
use parselab_grammar::{OnConflict, Parser};
use parselab_lexer::Lexer;
use parselab_lr::{LrMethod, LrParser};

use crate::{checked, output, repaired};

/// Each diagnostic as its code and the text that it points at.
fn findings(program: &Program<'_>, text: &str) -> String {
    let each = program.diagnostics().iter();
    let each =
        each.map(|found| format!("{} {}", found.code(), &text[found.span().unwrap().range()]));
    each.collect::<Vec<_>>().join("; ")
}

#[track_caller]
fn assert_finds(body: &str, expected: &str) {
    let text = format!("Begin {body} End");
    assert_eq!(findings(&checked(&text), &text), expected, "{body}");
}

#[test]
fn one_mistake_of_type_gives_one_error() {
    for (statement, place) in [
        ("i = r * 2", "r * 2"),
        ("c = \"ab\"", "\"ab\""),
        ("c = \"\"", "\"\""),
        ("c = s", "s"),
        ("s = 1", "1"),
        ("r = c", "c"),
        ("s = s + s", "s"),
        ("i = 1 + -(c * 2.5)", "c"),
        ("i = +s", "s"),
        ("If (i < s) Print 1", "i"),
    ] {
        let body = format!("i:integer r:real c:char s:string Input i, r, c, s {statement}");
        assert_finds(&body, &format!("type-mismatch {place}"));
    }
    let allowed = r#"r = i  s = c  s = "x"  c = ("é")  If (c < s) If (1 = r) If ("" < c) Print 1"#;
    assert_finds(&format!("i:integer r:real c:char s:string Input i, c {allowed}"), "");
}

#[test]
fn literals_must_fit() {
    assert_finds("Print 9223372036854775807, 1e308, 5e-324, 0e-999, 000000000000000000000001", "");
    for literal in ["9223372036854775808", "1e309", "1e-999"] {
        assert_finds(&format!("c : char  c = -{literal}"), &format!("literal-range {literal}"));
    }
}

#[test]
fn names_are_declared_once_and_before_use() {
    assert_finds("x = x + 1  Print x * \"a\"", "undeclared x; type-mismatch \"a\"");
    assert_finds("a : integer  a : string  a = \"x\"  a = 1", "declared-twice a");
    assert_finds("total : real  totl = 1  Print total", "undeclared totl");
    for (name, meant) in [("TOTAL", Some("total")), ("conut", Some("count")), ("m", None)] {
        let text = format!("Begin n, total, count : real Input n, total, count, {name} End");
        let program = checked(&text);
        let suggestion = program.diagnostics()[0].suggestions().first();
        assert_eq!(suggestion.map(|edit| &*edit.replacement), meant);
    }
}

#[test]
fn a_read_warns_only_if_no_path_has_set_the_variable() {
    for (statements, expected) in [
        ("a = a + 1  Print a", "unset-variable a"),
        ("If (1 < 2) a = 1  Print a", ""),
        ("If (1 < 2) a = 1 Else Print a", "unset-variable a"),
        ("If (1 < 2) a = 1 Else If (1 < 2) a = 2 Else Print a", "unset-variable a"),
        ("If (1 < 2) Input a  If (1 < 2) a = 1 Else Print a", ""),
        ("If (1 < 2) a = 1 Else Print 0  If (1 < 2) Print 0 Else Print a", ""),
        ("Print 1", "unused-variable a"),
        ("a = 1 / 0  Print a / (-0.0), a / 0.1", "division-by-zero 0; division-by-zero -0.0"),
    ] {
        assert_finds(&format!("a : integer {statements}"), expected);
    }
}

#[test]
fn repaired_syntax_hides_only_what_it_touches() {
    for broken in [
        "a, b integer\nInput a, b",
        "a b : intger\nInput a, b",
        "int a, b\nInput a, b",
        "Print 1\na, b : integer\nInput a, b",
        "a, naïve : integer\nnaïve = a",
        "a : integer\na = \"x\" +\nPrint a",
    ] {
        let text = format!("Begin\ns : string\n{broken}\nPrint s\ns = 1;\nPrint zebra\nEnd");
        let program = repaired(&text).unwrap();
        assert_eq!(findings(&program, &text), "type-mismatch 1; undeclared zebra", "{broken}");
        assert!(Code::new(&program).is_none());
    }
}

#[test]
fn a_slip_of_syntax_almost_never_adds_an_error_of_meaning() {
    let texts = [
        include_str!("../../../examples/asl/grades.asl"),
        include_str!("../../../examples/asl/temperature.asl"),
        include_str!("../../../examples/asl/largest.asl"),
    ];
    let (mut rng, mut broken, mut cascades) = (fastrand::Rng::with_seed(2), 0, Vec::new());
    for text in texts.into_iter().cycle().take(600) {
        let spans: Vec<_> = LogosLexer::new().tokens(text).map(|token| token.span()).collect();
        let [victim, other] = [(); 2].map(|()| spans[rng.usize(..spans.len())].range());
        let (own, other) = (&text[victim.clone()], &text[other]);
        let mut slipped = text.to_owned();
        let edits = [String::new(), format!(" {other} "), format!(" {other} {own}")];
        slipped.replace_range(victim, &edits[rng.usize(..3)]);
        if let Some(program) = repaired(&slipped) {
            broken += 1;
            cascades
                .extend(program.diagnostics().first().map(|found| format!("{found}\n{slipped}")));
        }
    }
    assert!(broken > 400 && cascades.len() * 100 < broken, "{}", cascades.join("\n"));
}

#[test]
fn diagnostics_are_capped() {
    for (statement, last) in [("Print -\"a\" ", "limit"), ("Print 1/0 ", "too-many-warnings")] {
        let text = format!("Begin {} End", statement.repeat(3000));
        let program = checked(&text);
        assert_eq!((program.diagnostics().len(), program.diagnostics()[1000].code()), (1001, last));
        assert_eq!(Code::new(&program).is_none(), last == "limit");
    }
}

#[test]
fn nesting_takes_no_stack() {
    for (before, after) in [("Print ", "-("), ("", "If (1 < 2) "), ("", "If (2 < 1) Print 0 Else ")]
    {
        let (opened, depth) = (after.repeat(30_000), after.matches("-(").count() * 30_000);
        let core = if before.is_empty() { "Print 7" } else { "7" };
        let text = format!("Begin {before}{opened}{core}{} End", ")".repeat(depth));
        assert_eq!(output(&checked(&text), b""), "7\n");
    }
}

#[test]
fn any_repaired_tree_gives_an_ast_and_no_code() {
    let words =
        "Begin End Print Input If Else real char a b 1 2.5 \"x\" + - / = < ( ) , : é \" ; \n";
    let (words, mut rng) = (Vec::from_iter(words.split(' ')), fastrand::Rng::with_seed(4));
    let mut trees = 0;
    for _ in 0..300 {
        let soup: Vec<&str> =
            (0..rng.usize(1..16)).map(|_| words[rng.usize(..words.len())]).collect();
        let text = format!("Begin a : real {} End", soup.join(" "));
        let Some(program) = repaired(&text) else { continue };
        assert!(Code::new(&program).is_none(), "{text}");
        assert!(program.uses().is_sorted_by_key(|found| found.span), "{text}");
        trees += 1;
    }
    assert!(trees > 250);
}

#[test]
fn a_tree_of_another_grammar_is_refused() {
    let other = parselab_testkit::grammar("program -> id");
    let parser = LrParser::new(&other, LrMethod::Slr, OnConflict::Refuse).unwrap();
    let program = parselab_asl::check(&parser.parse(other.scanner().unwrap().tokens("x")).unwrap());
    assert_eq!(program.diagnostics()[0].code(), "usage");
}
