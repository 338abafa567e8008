//! Nullable, FIRST and FOLLOW; why a member is there; checking answers.

mod answers;
mod why;

use std::collections::BTreeSet;

use fastrand::Rng;
use parselab_grammar::{Grammar, Symbol};
use parselab_testkit::random_grammar;

const EXPR_LL: &str = "E → TE'\nE' → +TE' | ε\nT → FT'\nT' → *FT' | ε\nF → (E) | id";

/// Each nonterminal's `FIRST / FOLLOW`, members sorted.
fn table(grammar: &Grammar) -> Vec<String> {
    let sets = grammar.sets();
    let row = |rule| {
        let first = sets
            .first(rule)
            .iter()
            .map(|id| grammar.name(id))
            .chain(sets.is_nullable(rule).then_some("ε"));
        row(
            grammar.name(rule),
            &first.collect(),
            &sets.follow(rule).iter().map(|id| grammar.name(id)).collect(),
        )
    };
    grammar.nonterminals().map(row).collect()
}

fn row(name: &str, first: &BTreeSet<&str>, follow: &BTreeSet<&str>) -> String {
    let text = |set: &BTreeSet<&str>| set.iter().copied().collect::<Vec<_>>().join(" ");
    format!("{name}: {} / {}", text(first), text(follow))
}

#[test]
fn the_worked_examples() {
    let table = |text| table(&Grammar::parse(text).unwrap());
    assert_eq!(
        table(EXPR_LL),
        [
            "E: ( id / $ )",
            "E': + ε / $ )",
            "T: ( id / $ ) +",
            "T': * ε / $ ) +",
            "F: ( id / $ ) * +"
        ]
    );
    assert_eq!(table("S → aABb\nA → c | ε\nB → d | ε"), ["S: a / $", "A: c ε / b d", "B: d ε / b"]);
    assert_eq!(
        table("S → aSb | X\nX → cXb | b\nX → bXZ\nZ → n"),
        ["S: a b c / $ b", "X: b c / $ b n", "Z: n / $ b n"]
    );
    assert_eq!(
        table("S → ABb | bc\nA → λ | abAB\nB → bc | cBS"),
        ["S: a b c / $ a b c", "A: a ε / b c", "B: b c / a b c"]
    );
}

#[test]
fn nullable_through_a_chain_does_not_make_the_whole_nullable() {
    let grammar =
        Grammar::parse("Top -> P Q k\nP -> Q2 | m\nQ2 -> Q3\nQ3 -> ε\nQ -> n | ε").unwrap();
    assert_eq!(table(&grammar)[0], "Top: k m n / $");
}

/// The textbook's loop: apply every rule until nothing changes.
fn slow_table(grammar: &Grammar) -> Vec<String> {
    type Sets<'g> = Vec<BTreeSet<&'g str>>;
    fn first_of<'g>(
        grammar: &'g Grammar,
        first: &Sets<'g>,
        symbols: &[Symbol],
    ) -> BTreeSet<&'g str> {
        let mut set = BTreeSet::from(["ε"]);
        for &symbol in symbols {
            if set.remove("ε") {
                set.extend(
                    symbol
                        .nonterminal()
                        .map_or([grammar.name(symbol)].into(), |rule| first[rule.index()].clone()),
                );
            }
        }
        set
    }
    let empty: Sets = vec![BTreeSet::new(); grammar.nonterminals().len()];
    let (mut first, mut follow) = (empty.clone(), empty);
    follow[grammar.start().index()].insert("$");
    loop {
        let (old_first, old_follow) = (first.clone(), follow.clone());
        for production in grammar.productions().map(|id| &grammar[id]) {
            let (left, right) = (production.left().index(), production.right());
            first[left].extend(first_of(grammar, &old_first, right));
            for (at, rule) in right
                .iter()
                .enumerate()
                .filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)))
            {
                let mut after = first_of(grammar, &old_first, &right[at + 1..]);
                if after.remove("ε") {
                    after.extend(&old_follow[left]);
                }
                follow[rule.index()].extend(after);
            }
        }
        if first == old_first && follow == old_follow {
            return grammar
                .nonterminals()
                .map(|id| row(grammar.name(id), &first[id.index()], &follow[id.index()]))
                .collect();
        }
    }
}

#[test]
fn random_grammars_agree_with_the_slow_definition() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..2000 {
        let (grammar, text) = random_grammar(&mut rng);
        assert_eq!(table(&grammar), slow_table(&grammar), "{text}");
    }
}
