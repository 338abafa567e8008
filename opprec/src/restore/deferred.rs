//! Building the tree once the whole input is reduced.
//!
//! The root is the start symbol; a handle's nonterminal picks its rule; and the rule names the
//! nonterminals of its operands. So the handles, last first, spell a rightmost derivation, and the
//! tokens and markers that it derives are the tree in postorder, backwards. The cost is linear.

use parselab_grammar::{Events, NonterminalId, Tree};
use parselab_lexer::{Limit, LimitError, Token};

use super::Restore;
use crate::handles::{HandleId, Handles, PrefixId};
use crate::matrix::Matrix;
use crate::readings::Reading;
use crate::rewrite::COPIES;
use crate::rules::{Part, Rules};

const EVENTS: Limit = Limit::new(
    "nodes and leaves that an operator-precedence parser holds back for the end",
    200_000_000,
    "split the input, or look for rules that multiply empty nodes",
);

/// What each handle stands for as each nonterminal, with chains of unit rules written out.
#[derive(Clone, Debug)]
pub(crate) struct Expansions {
    ranges: Matrix<(u32, u32)>,
    parts: Vec<Part>,
}

impl Expansions {
    pub(super) fn new(rules: &Rules, handles: &Handles) -> Result<Self, LimitError> {
        let mut ranges = Matrix::new(handles.readings.len(), rules.nonterminal_count(), (0, 0));
        let mut parts = Vec::new();
        for (handle, reading) in handles.readings.iter().enumerate() {
            for &Reading { nonterminal, rule } in reading {
                let (rule, start) = (&rules.rules[rule], parts.len());
                let is_unit = rule.is_unit();
                for &part in &rule.parts {
                    match part {
                        Part::Operand(inner) if is_unit => {
                            let (from, to) = ranges[(handle, inner.index())];
                            parts.extend_from_within(from as usize..to as usize);
                        }
                        _ => parts.push(part),
                    }
                }
                COPIES.check(parts.len())?;
                ranges[(handle, nonterminal.index())] = (start as u32, parts.len() as u32);
            }
        }
        Ok(Self { ranges, parts })
    }

    #[inline]
    pub(super) fn of(&self, handle: HandleId, nonterminal: NonterminalId) -> &[Part] {
        let (from, to) = self.ranges[(handle.index(), nonterminal.index())];
        &self.parts[from as usize..to as usize]
    }
}

pub(crate) struct Deferred<'p, 't> {
    expansions: &'p Expansions,
    events: Events<'t>,
    tokens: Vec<Token>,
    handles: Vec<HandleId>,
}

impl<'p, 't> Deferred<'p, 't> {
    pub(crate) fn new(expansions: &'p Expansions, events: Events<'t>) -> Self {
        Self { expansions, events, tokens: Vec::new(), handles: Vec::new() }
    }
}

impl<'t> Restore<'t> for Deferred<'_, 't> {
    #[inline]
    fn shift(&mut self, _: PrefixId, token: Option<Token>) -> Result<(), LimitError> {
        self.tokens.extend(token);
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, handle: HandleId) -> Result<(), LimitError> {
        self.handles.push(handle);
        Ok(())
    }

    fn finish(mut self, root: NonterminalId) -> Result<Tree<'t>, LimitError> {
        let (mut form, mut backwards) = (vec![Part::Operand(root)], Vec::new());
        while let Some(part) = form.pop() {
            match part {
                Part::Operand(nonterminal) => {
                    let handle = self.handles.pop().expect("each operand was a handle");
                    form.extend(self.expansions.of(handle, nonterminal));
                }
                Part::Invisible => {}
                Part::Token(_) | Part::Marker(_) => {
                    backwards.push(part);
                    EVENTS.check(backwards.len())?;
                }
            }
        }
        let mut tokens = self.tokens.into_iter();
        for part in backwards.into_iter().rev() {
            match part {
                Part::Marker(production) => self.events.reduce(production)?,
                _ => self.events.shift(tokens.next().expect("each terminal was a token")),
            }
        }
        Ok(self.events.finish())
    }
}
