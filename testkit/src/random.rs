//! Random grammars, sentences and mistakes.

use fastrand::Rng;
use parselab_grammar::{Grammar, Shortest, Symbol, TerminalId};

/// A small grammar over `A`..`D` and `a`..`d`, and its text. It may have empty productions, cycles,
/// left recursion and ambiguity.
pub fn random_grammar(rng: &mut Rng) -> (Grammar, String) {
    loop {
        let (rules, terminals) =
            (&["A", "B", "C", "D"][..rng.usize(1..=4)], &["a", "b", "c", "d"][..rng.usize(2..=4)]);
        let mut text = String::new();
        for rule in rules {
            for _ in 0..rng.usize(1..=3) {
                let symbols: Vec<&str> = (0..[0, 1, 1, 2, 2, 2, 3, 3, 4][rng.usize(..9)])
                    .map(|_| {
                        let names = if rng.usize(..5) < 2 { rules } else { terminals };
                        names[rng.usize(..names.len())]
                    })
                    .collect();
                let right = if symbols.is_empty() { "ε".to_owned() } else { symbols.join(" ") };
                text += &format!("{rule} -> {right}\n");
            }
        }
        if let Ok(grammar) = Grammar::parse(&text) {
            return (grammar, text);
        }
    }
}

/// A string that `grammar` derives, by `choices` random expansions and then the shortest ones.
/// Precedence is not consulted, so `%nonassoc` may still forbid it.
pub fn random_sentence(grammar: &Grammar, rng: &mut Rng, choices: usize) -> Vec<TerminalId> {
    let mut form: Vec<Symbol> = vec![grammar.start().into()];
    for _ in 0..choices {
        let open =
            form.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)));
        let Some((at, rule)) = rng.choice(open.collect::<Vec<_>>()) else { break };
        let productions = grammar[rule].productions();
        form.splice(
            at..=at,
            grammar[productions[rng.usize(..productions.len())]].right().iter().copied(),
        );
    }
    Shortest::new(grammar).terminals(&form).collect()
}

/// `sentence` with one terminal dropped, added or changed. It may still be a sentence.
pub fn mutate(grammar: &Grammar, sentence: &[TerminalId], rng: &mut Rng) -> Vec<TerminalId> {
    let mut mutant = sentence.to_vec();
    let other = rng.choice(grammar.terminals()).unwrap_or(TerminalId::INVALID);
    match rng.usize(..3) {
        0 if !sentence.is_empty() => _ = mutant.remove(rng.usize(..sentence.len())),
        1 if !sentence.is_empty() => mutant[rng.usize(..sentence.len())] = other,
        _ => mutant.insert(rng.usize(..=sentence.len()), other),
    }
    mutant
}
