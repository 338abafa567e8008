//! A regular expression; after a line end, a text on which its automata must agree.
#![no_main]

use parselab::Source;
use parselab::lexer::Regex;
use parselab::lexer::automata::{Minimal, Nfa, Subsets};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (pattern, input) = text.split_once('\n').unwrap_or((text, "ab"));
    let regex = match Regex::parse(pattern) {
        Ok(regex) => regex,
        Err(error) => {
            return assert!(!parselab::report(&Source::new("regex", pattern), &[error]).is_empty());
        }
    };
    let Some(nfa) = Nfa::new(&regex).ok().filter(|nfa| nfa.states().len() < 300) else { return };
    let Ok(subsets) = Subsets::new(&nfa) else { return };
    let Ok(minimal) = Minimal::new(subsets.dfa()) else { return };
    assert_eq!(minimal.dfa().matches(input), subsets.dfa().matches(input));
});
