//! From reduced handles to the author's tree.
//!
//! When `id` is reduced, nobody knows yet whether it is a variable or an expression. But the root
//! is the start symbol, and a handle's nonterminal picks its rule, which names the nonterminals of
//! its operands. The handles, last first, therefore spell a rightmost derivation, and the tokens
//! and markers that it derives are the tree in postorder, backwards. The cost is linear.
//!
//! To wait for the root would keep every token of a large file in memory. So now and then, if all
//! the rules that fit the stack agree about what is on it, the derivation starts from there.

use parselab_grammar::{Events, NonterminalId, Tree};
use parselab_lexer::{LimitError, Token};

use crate::floyd::SiteId;
use crate::handles::{HandleId, Handles, PrefixId};
use crate::matrix::Matrix;
use crate::rewrite::COPIES;
use crate::rules::Part;
use crate::table::Table;

/// What each handle and each prefix stands for, in tokens, markers and operands.
#[derive(Clone, Debug)]
pub(crate) struct Expansions {
    /// For a handle and a nonterminal, a range of `parts`. Chains of unit rules are written out.
    ranges: Matrix<(u32, u32)>,
    parts: Vec<Part>,
    /// For a prefix, its parts up to its next symbol, if they are the same in all its rules.
    agreed: Vec<Option<Vec<Part>>>,
}

impl Expansions {
    pub(crate) fn new(table: &Table, handles: &Handles) -> Result<Self, LimitError> {
        let rules = &table.rules;
        let mut ranges = Matrix::new(handles.readings.len(), rules.nonterminal_count(), (0, 0));
        let mut parts = Vec::new();
        for (handle, reading) in handles.readings.iter().enumerate() {
            for &(nonterminal, rule) in reading {
                let (rule, start) = (&rules.rules[rule], parts.len());
                let is_unit = rule.is_unit();
                for &part in &rule.parts {
                    match part {
                        Part::Operand(inner) if is_unit => {
                            let (from, to) = ranges[(handle, inner.index())];
                            parts.extend_from_within(from as usize..to as usize);
                        }
                        Part::Invisible => {}
                        _ => parts.push(part),
                    }
                }
                COPIES.check(parts.len())?;
                ranges[(handle, nonterminal.index())] = (start as u32, parts.len() as u32);
            }
        }

        let after_markers = rules.after_markers();
        let head = |&site: &SiteId| {
            let (rule, at) = table.sites[site].place?;
            let rule = &rules.rules[rule];
            let markers = rule.parts[at + 1..].iter().take_while(|part| !part.is_symbol()).count();
            (!after_markers[rule.left.index()]).then_some(&rule.parts[..=at + markers])
        };
        let agree = |sites: &Vec<SiteId>| {
            let first = head(sites.first()?)?;
            let visible = first.iter().copied().filter(|&part| part != Part::Invisible);
            sites.iter().all(|site| head(site) == Some(first)).then(|| visible.collect())
        };
        Ok(Self { ranges, parts, agreed: handles.prefixes.iter().map(agree).collect() })
    }

    #[inline]
    fn of(&self, handle: HandleId, nonterminal: NonterminalId) -> &[Part] {
        let (from, to) = self.ranges[(handle.index(), nonterminal.index())];
        &self.parts[from as usize..to as usize]
    }
}

/// The tree so far, and the tokens and handles that are not in it yet.
pub(crate) struct Restorer<'p, 't> {
    expansions: &'p Expansions,
    events: Events<'t>,
    pub(crate) tokens: Vec<Token>,
    pub(crate) handles: Vec<HandleId>,
    /// The part of the sentential form that is still to be expanded, and the part that has been.
    form: Vec<Part>,
    backwards: Vec<Part>,
}

impl<'p, 't> Restorer<'p, 't> {
    pub(crate) fn new(expansions: &'p Expansions, events: Events<'t>) -> Self {
        let (tokens, handles, form, backwards) = Default::default();
        Self { expansions, events, tokens, handles, form, backwards }
    }

    /// The tree of the whole input, which is what `root` derives.
    pub(crate) fn finish(mut self, root: &[Part]) -> Result<Tree<'t>, LimitError> {
        self.form = root.to_vec();
        self.derive()?;
        Ok(self.events.finish())
    }

    /// Brings the tree up to the last token, which is the top of `stack`, if that can be done yet.
    pub(crate) fn catch_up(
        &mut self,
        stack: impl Iterator<Item = PrefixId>,
    ) -> Result<(), LimitError> {
        self.form.clear();
        for prefix in stack {
            let Some(parts) = &self.expansions.agreed[prefix.index()] else { return Ok(()) };
            self.form.extend(parts);
        }
        while self.form.pop_if(|part| !part.is_symbol()).is_some() {}
        self.derive()
    }

    /// The rightmost derivation from `form`, back to the last token that is in the tree already.
    fn derive(&mut self) -> Result<(), LimitError> {
        let mut tokens = self.tokens.len();
        while let Some(part) = self.form.pop() {
            match part {
                Part::Operand(nonterminal) => {
                    let Some(handle) = self.handles.pop() else { break };
                    self.form.extend_from_slice(self.expansions.of(handle, nonterminal));
                    continue;
                }
                Part::Token(_) if tokens == 0 => break,
                Part::Token(_) => tokens -= 1,
                Part::Marker(_) | Part::Invisible => {}
            }
            self.backwards.push(part);
        }
        let mut tokens = self.tokens.drain(..);
        for part in self.backwards.drain(..).rev() {
            match part {
                Part::Marker(production) => self.events.reduce(production)?,
                _ => tokens.next().into_iter().for_each(|token| self.events.shift(token)),
            }
        }
        Ok(())
    }
}
