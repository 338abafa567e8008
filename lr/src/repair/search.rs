//! Choosing the edit that best explains one error.
//!
//! 1. Try the language's known slips, and every edit of one token (insert, delete, replace, or
//!    swap two) at the error and a little before it, and closing what is open. Keep the one that
//!    lets reading go furthest.
//! 2. If even that is stuck again at once, skip tokens and finish open constructs, as few of each
//!    as will let reading go on. This always ends, since it may skip the rest of the text.

use std::cmp::Reverse;
use std::ops::Range;

use parselab_grammar::{Shortest, TerminalId};
use parselab_lexer::Diagnostic;

use super::completion::completion;
use super::expected::Namer;
use super::stacks::{Config, Stacks};
use super::{Hints, Input, Slip};

/// How many tokens past the error an edit is tested on.
const WINDOW: usize = 40;
/// An edit has worked if this many more tokens can be read, or the start of another line.
/// Dropping a single token invents nothing, and needs one fewer.
const ENOUGH: usize = 3;
/// The most terminals that step 2 makes up while also skipping tokens.
const MOST_MADE_UP: usize = 8;
/// The shortest way to finish a sentence can be exponential in the grammar, and is cut here.
const LONGEST_ENDING: usize = 10_000;

/// The oddness of a line that begins in the middle of a construct, in levels of nesting.
const UNNATURAL: usize = 3;

/// Tokens to take out, and terminals to put in their place.
#[derive(Clone, Debug)]
pub(super) struct Edit {
    pub(super) remove: Range<usize>,
    pub(super) insert: Vec<TerminalId>,
    /// For a pure insertion: it follows the token before, rather than preceding the token after.
    pub(super) ends_line: bool,
}

impl Edit {
    fn new(remove: Range<usize>, insert: impl Into<Vec<TerminalId>>) -> Self {
        Self { remove, insert: insert.into(), ends_line: false }
    }

    /// The place in the text at which the new terminals go.
    pub(super) fn offset(&self, input: Input<'_>) -> usize {
        match self.ends_line {
            true => input.end_of_previous(self.remove.start),
            false => input.span(self.remove.start).start(),
        }
    }
}

/// An edit that has been tried.
#[derive(Clone, Debug)]
pub(super) struct Mend {
    pub(super) edit: Edit,
    pub(super) before: Config,
    pub(super) after: Config,
    /// The index of the first token that then cannot be read, up to the end of the window.
    reach: usize,
    /// How far the line breaks up to the error are from where people put them: between whole constructs.
    oddness: usize,
    /// The terminals that would have done as well as the one inserted.
    pub(super) equals: Vec<TerminalId>,
    /// The message of the slip that it comes from.
    pub(super) diagnostic: Option<Diagnostic>,
}

/// A way to finish the sentence before the token at `start`, and the configuration at each step.
struct Ending {
    start: usize,
    terminals: Vec<TerminalId>,
    configs: Vec<Config>,
}

pub(super) struct Search<'a, 'b> {
    input: Input<'a>,
    namer: Namer<'a>,
    stacks: &'a mut Stacks<'b>,
    shortest: &'a Shortest,
    /// The configuration before each token from `first` to `stuck`.
    history: &'a [Config],
    first: usize,
    stuck: usize,
}

impl<'a, 'b> Search<'a, 'b> {
    pub(super) fn new(
        input: Input<'a>,
        hints: &'a dyn Hints,
        stacks: &'a mut Stacks<'b>,
        shortest: &'a Shortest,
        history: &'a [Config],
        stuck: usize,
    ) -> Self {
        let namer = Namer { grammar: input.grammar, hints };
        Self { input, namer, stacks, shortest, history, first: stuck + 1 - history.len(), stuck }
    }

    pub(super) fn run(mut self) -> Option<Mend> {
        let (input, mut mend) = (self.input, self.best()?);
        // A run of junk is one mistake. A known slip, though, explains only more of the same.
        let is_junk = |at: usize| input.terminal(at) == TerminalId::INVALID;
        let is_more = |at: usize| {
            is_junk(at - 1)
                && is_junk(at)
                && (mend.diagnostic.is_none() || input.text(at) == input.text(at - 1))
        };
        while !mend.edit.remove.is_empty() && is_more(mend.edit.remove.end) {
            mend.edit.remove.end += 1;
        }
        Some(mend)
    }

    fn best(&mut self) -> Option<Mend> {
        let (certain, likely): (Vec<Slip>, Vec<Slip>) = self
            .namer
            .hints
            .slips(self.input, self.stuck)
            .into_iter()
            .partition(|slip| slip.is_certain);
        if let Some(mend) = self.best_slip(certain) {
            return Some(mend);
        }
        let small = self.best_small_edit();
        let slip = self.best_slip(likely).filter(|slip| match &small {
            Some(small) => slip.reach >= small.reach,
            None => slip.reach > self.stuck,
        });
        slip.or(small).or_else(|| self.skip_and_complete())
    }

    fn best_slip(&mut self, slips: Vec<Slip>) -> Option<Mend> {
        let try_slip = |Slip { remove, insert, diagnostic, .. }: Slip| {
            let mend = self.attempt(Edit::new(remove, insert))?;
            let goes_on = mend.reach > self.stuck || mend.edit.remove.end > self.stuck;
            goes_on.then_some(Mend { diagnostic: Some(diagnostic), ..mend })
        };
        slips.into_iter().filter_map(try_slip).min_by_key(|mend| Reverse(mend.reach))
    }

    /// Step 1.
    fn best_small_edit(&mut self) -> Option<Mend> {
        let input = self.input;
        let mut mends: Vec<(usize, Mend)> = Vec::new();
        for at in (self.first..=self.stuck).rev() {
            let mut edits = Vec::new();
            for terminal in input.grammar.terminals().filter(|&id| !input.grammar[id].is_reserved())
            {
                if self.stacks.feed(self.history[at - self.first], terminal).is_none() {
                    continue;
                }
                // A word is more often lost from the start of a line than from its middle.
                let is_keyword = self
                    .namer
                    .spelling(terminal)
                    .is_some_and(|text| text.starts_with(char::is_alphabetic));
                if at > 0 {
                    edits.push((
                        4 + usize::from(is_keyword),
                        Edit { ends_line: true, ..Edit::new(at..at, [terminal]) },
                    ));
                }
                if at == 0 || input.begins_line(at) {
                    edits.push((4, Edit::new(at..at, [terminal])));
                }
                if at < input.end() {
                    let cost = if is_misspelling(input.text(at), input.grammar.name(terminal)) {
                        0
                    } else {
                        6 + usize::from(is_keyword && !input.begins_line(at))
                    };
                    edits.push((cost, Edit::new(at..at + 1, [terminal])));
                }
            }
            if at < input.end() {
                edits.push((4, Edit::new(at..at + 1, [])));
            }
            if at + 1 < input.end() && !input.begins_line(at + 1) {
                edits
                    .push((7, Edit::new(at..at + 2, [input.terminal(at + 1), input.terminal(at)])));
            }
            // People mostly go wrong where the parser notices.
            let distance = usize::from(at < self.stuck);
            mends.extend(
                edits
                    .into_iter()
                    .filter_map(|(cost, edit)| Some((cost + distance, self.attempt(edit)?))),
            );
        }
        if mends.iter().all(|(_, mend)| mend.reach < usize::MAX) {
            let ending = self.ending(self.stuck);
            let closing = self
                .join(&ending, self.stuck)
                .into_iter()
                .next()
                .filter(|mend| mend.edit.insert.len() > 1);
            mends.extend(closing.map(|mend| (4 + mend.edit.insert.len().min(MOST_MADE_UP), mend)));
        }
        mends.retain(|(_, mend)| self.has_worked(mend));
        // Among close mistakes no edit goes far, and a few more tokens do not make up for odd lines.
        let shortfall = |mend: &Mend| (self.stuck + 2 * WINDOW).saturating_sub(mend.reach);
        let rank = |(cost, mend): &&(usize, Mend)| cost + 3 * mend.oddness + 2 * shortfall(mend);
        let winner @ (_, best) = mends.iter().min_by_key(rank)?;
        let ties =
            mends.iter().filter(|other| rank(other) == rank(&winner)).map(|(_, mend)| &mend.edit);
        let is_alike = |edit: &&Edit| {
            edit.remove == best.edit.remove && edit.insert.len() == 1 && best.edit.insert.len() == 1
        };
        let equals = ties.filter(is_alike).map(|edit| edit.insert[0]).collect();
        Some(Mend { equals, ..best.clone() })
    }

    /// Step 2. An edit may also begin at the start of the line, to drop a line of nonsense whole.
    fn skip_and_complete(&mut self) -> Option<Mend> {
        let input = self.input;
        let line_start = (self.first..self.stuck).rfind(|&at| input.begins_line(at));
        let starts =
            [self.stuck].into_iter().chain(line_start.filter(|_| !input.begins_line(self.stuck)));
        let endings: Vec<Ending> = starts.map(|start| self.ending(start)).collect();
        let mut best: Option<(usize, Mend)> = None;
        for end in self.stuck..=input.end() {
            if best.as_ref().is_some_and(|(cost, _)| end - self.stuck > *cost)
                || self.stacks.is_exhausted()
            {
                break;
            }
            for mend in endings.iter().flat_map(|ending| self.join(ending, end)) {
                let cost = mend.edit.remove.len() + mend.edit.insert.len().min(MOST_MADE_UP);
                if best.as_ref().is_none_or(|(least, best)| {
                    (cost, Reverse(mend.reach)) < (*least, Reverse(best.reach))
                }) {
                    best = Some((cost, mend));
                }
            }
        }
        best.map(|(_, mend)| mend)
    }

    /// The edits that work by following `ending` part of the way and resuming at the token `end`.
    fn join(&mut self, Ending { start, terminals, configs }: &Ending, end: usize) -> Vec<Mend> {
        let most = if end == *start || end == self.input.end() { usize::MAX } else { MOST_MADE_UP };
        let fits =
            |&length: &usize| self.stacks.feed(configs[length], self.input.terminal(end)).is_some();
        let lengths: Vec<usize> =
            (0..configs.len().min(most)).filter(fits).take(MOST_MADE_UP).collect();
        let edit = |length: usize| Edit {
            ends_line: *start == end && end > 0,
            ..Edit::new(*start..end, &terminals[..length])
        };
        lengths
            .into_iter()
            .filter_map(|length| self.attempt(edit(length)).filter(|mend| self.has_worked(mend)))
            .collect()
    }

    fn ending(&mut self, start: usize) -> Ending {
        let mut configs = vec![self.history[start - self.first]];
        let most = LONGEST_ENDING + MOST_MADE_UP * self.stacks.depth(configs[0]);
        let terminals = completion(self.stacks, self.shortest, configs[0], most);
        for &terminal in &terminals {
            let Some(next) = self.stacks.feed(configs[configs.len() - 1], terminal) else { break };
            configs.push(next);
        }
        Ending { start, terminals, configs }
    }

    fn has_worked(&self, mend: &Mend) -> bool {
        let enough =
            ENOUGH - usize::from(mend.edit.remove.len() == 1 && mend.edit.insert.is_empty());
        let resumed = mend.edit.remove.end.max(self.stuck);
        let passes_a_line_start =
            (resumed..mend.reach).take(ENOUGH).any(|at| self.input.begins_line(at));
        let is_at_end = mend.reach > self.input.end()
            || (mend.reach == self.input.end() && self.stuck < mend.reach && mend.reach > resumed);
        mend.reach >= resumed + enough || passes_a_line_start || is_at_end
    }

    /// Makes `edit` and reads on. `None` if the edit itself does not fit.
    fn attempt(&mut self, edit: Edit) -> Option<Mend> {
        let input = self.input;
        let before = *self.history.get(edit.remove.start.checked_sub(self.first)?)?;
        let mut oddness = 0;
        for at in (self.first..edit.remove.start).filter(|&at| input.begins_line(at)) {
            oddness += self.oddness_of_break(self.history[at + 1 - self.first]);
        }
        // Line breaks that have been passed, and are charged to the next token read.
        let mut breaks =
            edit.remove.clone().take(WINDOW).filter(|&at| input.begins_line(at)).count();
        let takes_next_break = edit.remove.is_empty() && !edit.ends_line && !edit.insert.is_empty();
        breaks += usize::from(takes_next_break && input.begins_line(edit.remove.end));
        let mut config = before;
        for &terminal in &edit.insert {
            config = self.stacks.feed(config, terminal)?;
            oddness += std::mem::take(&mut breaks) * self.oddness_of_break(config);
        }

        let (after, mut reach) = (config, edit.remove.end);
        let horizon = (self.stuck + WINDOW).max(reach + ENOUGH).min(input.end() + 1);
        while reach < horizon {
            let is_taken = takes_next_break && reach == edit.remove.end;
            breaks += usize::from(reach <= self.stuck && input.begins_line(reach) && !is_taken);
            // Junk further on will have an error of its own, and says nothing about this edit.
            if input.terminal(reach) != TerminalId::INVALID || reach <= self.stuck {
                let Some(next) = self.stacks.feed(config, input.terminal(reach)) else { break };
                config = next;
                oddness += std::mem::take(&mut breaks) * self.oddness_of_break(config);
            }
            // A made-up token opens a line only if the line's first real token belongs with it.
            if is_taken && self.stacks.depth(config) <= self.stacks.depth(after) {
                oddness += UNNATURAL;
            }
            reach += 1;
        }
        // Reading further than the window tells no more than reading all of it.
        let reach = if reach == horizon { usize::MAX } else { reach };
        Some(Mend { edit, before, after, reach, oddness, equals: Vec::new(), diagnostic: None })
    }

    /// How odd it is for a line to begin with the token that led to `config`: the more constructs
    /// are open, the odder, and more so if the token begins none.
    fn oddness_of_break(&self, config: Config) -> usize {
        let automaton = self.stacks.table.automaton();
        let begins_production = self
            .stacks
            .states(config)
            .take(1)
            .flat_map(|top| automaton.kernel(top))
            .any(|item| item.dot() == 1);
        self.stacks.depth(config) + if begins_production { 0 } else { UNNATURAL }
    }
}

/// Whether `word` is probably `keyword` with a slip of the fingers.
pub(super) fn is_misspelling(word: &str, keyword: &str) -> bool {
    let is_word =
        |text: &str| (2..=32).contains(&text.len()) && text.chars().all(char::is_alphabetic);
    let allowed = if keyword.len() > 5 { 2 } else { 1 };
    is_word(word)
        && is_word(keyword)
        && word.len() + keyword.len() > 4
        && strsim::damerau_levenshtein(&word.to_lowercase(), &keyword.to_lowercase()) <= allowed
}
