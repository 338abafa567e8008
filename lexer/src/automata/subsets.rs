//! The subset construction: an NFA to a DFA, each of whose states is a set of the NFA's.
//!
//! The start state is the ε-closure of the NFA's start. From a set *T*, a character *a* leads to
//! ε-closure(move(*T*, *a*)). We look a set up by its *kernel*, the states before the closure, and
//! so take one closure for each state, where the textbook takes one for each move. The result is
//! the same, since in Thompson's NFA no ε-move enters a state that a character leads to.
//!
//! An NFA of *n* states may need 2ⁿ subsets, as `(a|b)*a(a|b){20}` does.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Dfa, DfaStateId, Nfa, NfaStateId, Work};
use crate::{Limit, LimitError};

const DFA_STATES: Limit = Limit::new(
    "DFA states",
    200_000,
    "simplify the pattern; a count after a loop, as in `.*a.{20}`, doubles the states at each step",
);
const DFA_CELLS: Limit = Limit::new("cells in a DFA's table", 20_000_000, "simplify the pattern");

/// A DFA, and the states of the NFA that each of its states stands for.
///
/// ```
/// use parselab_lexer::Regex;
/// use parselab_lexer::automata::{Dfa, Nfa, Subsets};
///
/// let nfa = Nfa::new(&Regex::parse("(a|b)*abb")?)?;
/// let subsets = Subsets::new(&nfa)?;
/// let after_a = subsets.dfa().read(Dfa::START, 'a').unwrap();
/// let subset = nfa.closure(subsets.kernel(after_a));
/// assert!(subset.iter().map(|state| state.index()).eq([1, 2, 3, 4, 6, 7, 8]));
/// # Ok::<(), parselab_lexer::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Subsets {
    dfa: Dfa,
    kernels: Vec<Arc<[NfaStateId]>>,
}

impl Subsets {
    /// Runs the subset construction.
    pub fn new(nfa: &Nfa) -> Result<Subsets, LimitError> {
        let mut dfa = Dfa { alphabet: nfa.alphabet.clone(), moves: vec![], accepts: vec![] };
        let mut kernels: Vec<Arc<[NfaStateId]>> = vec![Arc::new([Nfa::START])];
        let mut known: FxHashMap<Arc<[NfaStateId]>, DfaStateId> = FxHashMap::default();
        let mut moves = vec![Vec::new(); nfa.alphabet.classes().len()];
        let (mut seen, mut work) = (FixedBitSet::with_capacity(nfa.states.len()), Work::default());

        // The states that have no row yet are the textbook's unmarked states.
        while let Some(kernel) = kernels.get(dfa.accepts.len()) {
            let subset = nfa.closure_with(kernel, &mut seen);
            work.add(subset.len() * 2)?;
            dfa.accepts.push(subset.iter().filter_map(|&state| nfa.pattern(state)).min());
            for (label, target) in subset.iter().filter_map(|id| nfa.states[id.index()].symbol_move)
            {
                work.add(nfa.label_classes[label].len())?;
                nfa.label_classes[label].iter().for_each(|class| moves[class.index()].push(target));
            }
            for targets in &mut moves {
                if !targets.is_empty() && !known.contains_key(&targets[..]) {
                    let kernel: Arc<[NfaStateId]> = targets[..].into();
                    known.insert(kernel.clone(), DfaStateId::new(kernels.len()));
                    kernels.push(kernel);
                }
                dfa.moves.push(known.get(&targets[..]).copied());
                targets.clear();
            }
            DFA_STATES.check(kernels.len())?;
            DFA_CELLS.check(dfa.moves.len())?;
        }
        Ok(Subsets { dfa, kernels })
    }

    /// The DFA.
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// The states of the NFA whose ε-closure is `state`.
    pub fn kernel(&self, state: DfaStateId) -> &[NfaStateId] {
        &self.kernels[state.index()]
    }
}
