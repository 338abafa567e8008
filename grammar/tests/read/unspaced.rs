//! Unspaced textbook notation.

use parselab_grammar::Grammar;

use crate::{by_guess, plainly, refused};

#[test]
fn names_and_punctuation_come_apart_without_a_guess() {
    plainly(
        "E → TE'\nE' → +TE' | ε\nT → (E) | id",
        "E → T E' ¦ E' → + T E' ¦ E' → ε ¦ T → ( E ) ¦ T → id",
    );
    plainly(
        "S → iEtSS' | a\nS' → eS | ε\nE → b",
        "S → i E t S S' ¦ S → a ¦ S' → e S ¦ S' → ε ¦ E → b",
    );
    plainly("E → E↑E | E-E | -E | id", "E → E ↑ E ¦ E → E - E ¦ E → - E ¦ E → id");
    plainly("S → id:=E\nE → E<=E | num", "S → id := E ¦ E → E <= E ¦ E → num");
    plainly("S → SS | (S) | ()", "S → S S ¦ S → ( S ) ¦ S → ( )");
    plainly("S → A1A2\nA1 → 0A1 | 0\nA2 → x", "S → A1 A2 ¦ A1 → 0 A1 ¦ A1 → 0 ¦ A2 → x");
    plainly(
        "expr -> expr+term | term\nterm -> (expr) | id",
        "expr → expr + term ¦ expr → term ¦ term → ( expr ) ¦ term → id",
    );
}

#[test]
fn runs_of_small_letters_are_a_guess() {
    by_guess("S → cAd\nA → ab | a", "S → c A d ¦ A → a b ¦ A → a");
    by_guess("S → aABe\nA → Abc | b\nB → d", "S → a A B e ¦ A → A b c ¦ A → b ¦ B → d");
    by_guess("S → 0S1 | 01", "S → 0 S 1 ¦ S → 0 1");
    by_guess("S → ab | ba", "S → a b ¦ S → b a");
    by_guess("S → ifEthenS | a\nE → b", "S → if E then S ¦ S → a ¦ E → b");
    by_guess("E → E+E | foo", "E → E + E ¦ E → foo");
    by_guess("S -> a S b | ab", "S → a S b ¦ S → ab");
    by_guess("T → To | a", "T → T o ¦ T → a");
    by_guess("S → aS/ε", "S → a S ¦ S → ε");
    by_guess("S → aS | b.", "S → a S ¦ S → b");
    by_guess("S -> aS b | c", "S → a S b ¦ S → c");
}

#[test]
fn the_warning_says_which_symbols_were_read() {
    let grammar = Grammar::parse("S → abS | foo").unwrap();
    assert_eq!(grammar.warnings()[0].message(), "`abS` is read as `a b S`, `foo` as one terminal");
    assert!(grammar.notation().contains("unspaced"));
}

#[test]
fn words_of_a_spaced_file_stay_whole() {
    plainly("S -> if E then S | other\nE -> b", "S → if E then S ¦ S → other ¦ E → b");
    plainly("S -> IF E THEN S | ELSE\nE -> b", "S → IF E THEN S ¦ S → ELSE ¦ E → b");
    plainly("S -> If T Then S | ab\nT -> True", "S → If T Then S ¦ S → ab ¦ T → True");
    plainly(
        "if-stmt -> else-if if-stmt | end. == x",
        "if-stmt → else-if if-stmt ¦ if-stmt → end. == x",
    );
    plainly("S -> yes | no", "S → yes ¦ S → no");
}

#[test]
fn declarations_settle_it() {
    plainly("%token ab\nS → abS | ab", "S → ab S ¦ S → ab");
    plainly("%notation spaced\nS → aS | ab", "S → aS ¦ S → ab");
    plainly("%notation unspaced\n%token if\nS → ifS | foo", "S → if S ¦ S → f o o");
}

#[test]
fn a_true_ambiguity_is_an_error() {
    refused("S → iSd | id", "ambiguous-notation", "id");
    refused("S → xAB | A | B\nA → a\nB → b\nAB → c", "ambiguous-notation", "xAB");
}
