//! Yacc and Bison files.

use parselab_grammar::{Grammar, TerminalId};

use crate::{plainly, refused};

#[test]
fn code_is_passed_over_whatever_it_hides() {
    for code in [
        r#"{ f("}", '}', '\'', "\"}"); /* } ' */ // } "
        }"#,
        "{ if (a) { b } else <% c %> }",
        "{ s := `}\n\"`; r := '世' }",
        r#"{ auto s = R"x(})" )x"; n = 1'000; c = u8'}'; }"#,
        "{\n#error don't\n}",
    ] {
        let text = format!(
            "%{{\nchar *s = \"%}}\";\n%}}\n%code requires {code}\n%token A\n%%\ns: A {code};\n%%\n}} ' junk"
        );
        plainly(&text, "s → A");
    }
}

#[test]
fn options_types_and_references_are_passed_over() {
    let text = r#"
        %define api.value.type {std::variant<int>}
        %name-prefix="x"
        %union { int n; }
        %token <std::map<int, std::vector<int>>> A 300, B
        %printer { out << $$; } <*> A;
        %type <auto () -> int> s
        %glr-parser
        %%
        s[result] : A[first] B %dprec 1 %merge <pick>
                  | %empty = { old(); }
        %token C;
        s : C ; | t.u-v
        t.u-v : error
    "#;
    plainly(text, "s → A B ¦ s → ε ¦ s → C ¦ s → t.u-v ¦ t.u-v → error");
}

#[test]
fn a_mid_rule_action_is_a_hidden_empty_rule() {
    let text = "%%\ns: 'a' <int>{ x } %?{ y } 'b' { z } %prec 'a'";
    plainly(text, "action_1 → ε ¦ action_2 → ε ¦ s → a action_1 action_2 b");
    let grammar = Grammar::parse(text).unwrap();
    assert_eq!(grammar.name(grammar.start()), "s");
    assert_eq!(grammar.nonterminals().filter(|&rule| grammar[rule].is_hidden()).count(), 2);
}

#[test]
fn an_alias_is_the_same_token_and_spells_it() {
    let text =
        "%left \"+\"\n%token PLUS \"+\" NUM _(\"number\")\n%%\ne: e \"+\" e | PLUS \"number\"";
    plainly(text, "e → e PLUS e ¦ e → PLUS NUM");
    let grammar = Grammar::parse(text).unwrap();
    let plus = &grammar[grammar.find_terminal("PLUS").unwrap()];
    assert!(plus.precedence().is_some());
    assert_eq!(plus.patterns()[0].text, "+");
}

#[test]
fn literals_and_names_do_not_collide() {
    plainly(
        "%token a\n%%\ns: 'a' a \"a\" '$' '\\n' '\\012' ' '",
        "s → 'a' a \"a\" '$' \\n \\n ' '",
    );
}

#[test]
fn token_zero_is_the_end_marker() {
    let text = "%token END 0 \"end of file\"\n%%\ns: 'a' END | 'b' \"end of file\" | 'c' YYEOF";
    plainly(text, "s → a $ ¦ s → b $ ¦ s → c $");
    let grammar = Grammar::parse(text).unwrap();
    assert!(grammar.productions().all(|id| grammar[id].right()[1] == TerminalId::END.into()));
}

#[test]
fn precedence_and_expected_conflicts() {
    let rules = "%term X\n%binary '<'\n%precedence NEG\n%%\ne: e '<' e | '-' e %prec NEG | '<' e %prec X | X";
    let levels = |text: &str| {
        crate::read(text);
        let grammar = Grammar::parse(text).unwrap();
        grammar
            .productions()
            .map(|id| grammar[id].precedence().map(|each| each.level))
            .collect::<Vec<_>>()
    };
    assert_eq!(levels(rules), [Some(0), Some(1), None, None]);
    assert_eq!(levels(&format!("%no-default-prec\n{rules}")), [None, Some(1), None, None]);
    let expected =
        |head: &str| Grammar::parse(&format!("{head}\n{rules}")).unwrap().expected_conflicts();
    assert_eq!(
        [expected(""), expected("%expect 2"), expected("%expect 2\n%expect-rr 1")],
        [None, Some((2, 0)), Some((2, 1))]
    );
}

#[test]
fn a_repeated_production_is_kept() {
    assert_eq!(Grammar::parse("%%\ns: 'a' | 'a'").unwrap().productions().len(), 2);
}

#[test]
fn detection_is_by_content() {
    plainly("%token A %% s: A;", "s → A");
    plainly("%left +\n%%\nE -> E + E | id", "E → E + E ¦ E → id");
    plainly("E -> E %% E | id", "E → E %% E ¦ E → id");
}

#[test]
fn errors_point_at_their_place() {
    refused("%%\ns: 'a' { x", "yacc-syntax", "{");
    refused("%%\ns: 'a", "yacc-syntax", "'");
    refused("%%\ns: s + s", "yacc-syntax", "+");
    refused("%%\ns: 'a' %empty", "yacc-syntax", "%empty");
    refused("%token s\n%%\ns: 'a'", "bad-directive", "s");
    refused("%start t\n%%\ns: 'a'", "bad-directive", "t");
}
