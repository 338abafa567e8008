//! Wording an edit as a diagnostic: the place, what was found, what was expected, and the repair.

use std::ops::Range;

use parselab_grammar::TerminalId;
use parselab_lexer::{Diagnostic, LimitError, Span};

use super::expected::Namer;
use super::search::{Edit, Mend, is_misspelling};
use super::stacks::{Config, Stacks};
use super::{Hints, Input};

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
/// The most terminals of a repair that a message looks at.
const QUOTED: usize = 24;

pub(super) struct Wording<'a> {
    input: Input<'a>,
    namer: Namer<'a>,
    diagnostics: Vec<Diagnostic>,
    /// If the last repair made up an opening bracket: the index before which it stands, and the
    /// bracket that closes it. A missing pair is one mistake.
    made_up_opener: Option<(usize, &'static str)>,
}

impl<'a> Wording<'a> {
    pub(super) fn new(input: Input<'a>, hints: &'a dyn Hints) -> Self {
        Self {
            input,
            namer: Namer { grammar: input.grammar, hints },
            diagnostics: Vec::new(),
            made_up_opener: None,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.diagnostics.len()
    }

    pub(super) fn finish(self) -> Vec<Diagnostic> {
        self.diagnostics
    }

    pub(super) fn give_up(&mut self, error: LimitError) {
        self.diagnostics.push(error.into());
    }

    pub(super) fn explain_unrepaired(
        &mut self,
        stacks: &mut Stacks<'_>,
        config: Config,
        stuck: usize,
    ) {
        let expected = self.namer.all_expected(stacks, config);
        self.diagnostics.push(self.unexpected(stuck..stuck + 1, &expected));
    }

    pub(super) fn explain(&mut self, stacks: &mut Stacks<'_>, mend: &Mend, stuck: usize) {
        let Mend { edit, .. } = mend;
        let inserted =
            if let [terminal] = edit.insert[..] { self.input.grammar.name(terminal) } else { "" };
        if let Some((opener, closer)) = self.made_up_opener.take()
            && closer == inserted
            && self.opener_of(closer, opener..edit.remove.start).is_none()
            && let Some(first) = self.diagnostics.pop()
        {
            let place = self.place_of(edit);
            let pair = first
                .with_label(place, format!("and `{closer}` here"))
                .with_help("add the pair of brackets");
            return self.diagnostics.push(pair.with_suggestion(place, closer));
        }
        self.made_up_opener = BRACKETS
            .iter()
            .find(|(opener, _)| *opener == inserted)
            .map(|(_, closer)| (edit.remove.end, *closer));
        let diagnostic = match &mend.diagnostic {
            Some(diagnostic) => diagnostic.clone(),
            None if edit.remove.is_empty() => self.insertion(stacks, mend),
            None => self.removal(stacks, mend, stuck),
        };
        self.diagnostics.push(diagnostic);
    }

    fn insertion(&self, stacks: &mut Stacks<'_>, mend: &Mend) -> Diagnostic {
        let (input, edit) = (self.input, &mend.edit);
        let at = edit.remove.start;
        let expected = self.wanted(stacks, mend);
        let found = if edit.ends_line && input.begins_line(at) {
            "the end of the line".to_owned()
        } else {
            input.quoted(at)
        };
        let is_mid_line = edit.ends_line && at < input.end() && !input.begins_line(at);
        let place =
            if is_mid_line || !edit.ends_line { input.span(at) } else { self.place_of(edit) };
        let opener = edit
            .insert
            .iter()
            .take(QUOTED)
            .find_map(|&terminal| self.opener_of(input.grammar.name(terminal), 0..at));
        let message = format!("expected {expected}, found {found}");
        let error = match opener {
            Some(_) => Diagnostic::error("unclosed-bracket", message),
            None => Diagnostic::error("missing-token", message),
        };
        let mut error = error.with_label(place, format!("expected {expected}"));
        if let Some(opener) = opener {
            error = error.with_label(
                input.span(opener),
                format!("this `{}` is never closed", input.text(opener)),
            );
        }
        let beside = if edit.ends_line {
            format!(" after {}", input.quoted(at - 1))
        } else if at < input.end() {
            format!(" before {}", input.quoted(at))
        } else {
            String::new()
        };
        let is_spelt = edit.insert.iter().all(|&terminal| self.namer.spelling(terminal).is_some());
        let added =
            if edit.insert.len() == 1 || !is_spelt { expected } else { self.list(&edit.insert) };
        self.suggest(error.with_help(format!("add {added}{beside}")), mend)
    }

    fn removal(&self, stacks: &mut Stacks<'_>, mend: &Mend, stuck: usize) -> Diagnostic {
        let (input, Edit { remove, insert, .. }) = (self.input, &mend.edit);
        let (place, found) = (self.place_of(&mend.edit), input.quoted(remove.start));
        if let [keyword] = insert[..]
            && remove.len() == 1
            && let Some(keyword) = self
                .namer
                .spelling(keyword)
                .filter(|keyword| is_misspelling(input.text(remove.start), keyword))
        {
            let error = Diagnostic::error(
                "misspelt-keyword",
                format!("expected `{keyword}`, found {found}"),
            );
            let error = error
                .with_label(place, "this is not a keyword")
                .with_help(format!("did you mean `{keyword}`?"));
            return error.with_suggestion(place, keyword);
        }
        if remove.len() == 2
            && *insert == [input.terminal(remove.start + 1), input.terminal(remove.start)]
        {
            let (first, second) = (input.span(remove.start), input.span(remove.start + 1));
            let message =
                format!("{found} and {} are in the wrong order", input.quoted(remove.start + 1));
            let error = Diagnostic::error("unexpected-token", message)
                .with_label(place, "")
                .with_help("swap them");
            return error
                .with_suggestion(first, input.text(remove.start + 1))
                .with_suggestion(second, input.text(remove.start));
        }

        let is_replacement = remove.len() == 1 && insert.len() == 1;
        let error = if is_replacement || remove.start == stuck {
            let expected = if is_replacement {
                self.wanted(stacks, mend)
            } else {
                self.namer.all_expected(stacks, mend.before)
            };
            self.unexpected(remove.clone(), &expected)
        } else {
            let error = Diagnostic::error("unexpected-token", format!("unexpected {found}"))
                .with_label(place, "this does not fit here");
            match remove.contains(&stuck) {
                true => error.with_note(format!(
                    "expected {}",
                    self.namer.all_expected(stacks, mend.before)
                )),
                false => error.with_label(input.span(stuck), "because of it, parsing stops here"),
            }
        };
        if error.code() == "unfinished-token" && is_replacement {
            return error.with_help("finish it");
        }
        let it = if remove.len() == 1 {
            "it".to_owned()
        } else {
            format!("these {} tokens", remove.len())
        };
        let help = match insert.len() {
            0 => format!("remove {it}"),
            1 => format!("replace {it} with {}", self.wanted(stacks, mend)),
            _ => format!("replace {it} with {}", self.list(insert)),
        };
        self.suggest(error.with_help(help), mend)
    }

    /// The error for tokens that stand where `expected` should.
    fn unexpected(&self, tokens: Range<usize>, expected: &str) -> Diagnostic {
        let input = self.input;
        let error = match input.terminal(tokens.start) {
            TerminalId::INVALID => invalid_token(input, tokens.start),
            _ => Diagnostic::error(
                "unexpected-token",
                format!("expected {expected}, found {}", input.quoted(tokens.start)),
            ),
        };
        error.with_label(input.span_of(tokens), format!("expected {expected}"))
    }

    /// Words for what the edit puts in first, or for anything that would have done as well.
    fn wanted(&self, stacks: &mut Stacks<'_>, mend: &Mend) -> String {
        let first = mend.edit.insert[0];
        let is_closer =
            BRACKETS.iter().any(|&(_, closer)| closer == self.input.grammar.name(first));
        match &mend.equals[..] {
            [] if is_closer => self.namer.terminal(first),
            [] => self.namer.all_expected(stacks, mend.before),
            equals => self.namer.expected(stacks, mend.before, equals),
        }
    }

    /// Adds the edit as a suggestion, if there is just one way to type it.
    fn suggest(&self, error: Diagnostic, Mend { edit, equals, .. }: &Mend) -> Diagnostic {
        let spellings: Option<Vec<&str>> =
            edit.insert.iter().map(|&terminal| self.namer.spelling(terminal)).collect();
        let is_only_way =
            edit.insert.is_empty() || equals.iter().all(|&other| other == edit.insert[0]);
        let Some(spellings) =
            spellings.filter(|spellings| is_only_way && spellings.len() <= QUOTED)
        else {
            return error;
        };
        let (place, text) = (self.place_of(edit), spellings.join(" "));
        // Keep a new word from running into its neighbours.
        let source = self.input.source();
        let is_word = |text: &str| text.contains(char::is_alphanumeric);
        let is_new_word = is_word(&text) && !source.get(place.range()).is_some_and(is_word);
        let gap = |neighbour: Option<char>| {
            if is_new_word && neighbour.is_some_and(|c| !c.is_whitespace()) { " " } else { "" }
        };
        let before = source.get(..place.start()).and_then(|text| text.chars().next_back());
        let after = source.get(place.end()..).and_then(|text| text.chars().next());
        error.with_suggestion(place, format!("{}{text}{}", gap(before), gap(after)))
    }

    /// The text that `edit` takes out, or the place where it puts text in.
    fn place_of(&self, edit: &Edit) -> Span {
        let is_opener = |&terminal: &TerminalId| {
            BRACKETS.iter().any(|(opener, _)| *opener == self.input.grammar.name(terminal))
        };
        match edit.remove.clone().next_back() {
            Some(_) => self.input.span_of(edit.remove.clone()),
            None if edit.insert.last().is_some_and(is_opener)
                && !self.input.begins_line(edit.remove.start) =>
            {
                Span::at(self.input.span(edit.remove.start).start())
            }
            None => Span::at(edit.offset(self.input)),
        }
    }

    /// The last bracket among `tokens` that is still open, if `closer` is the kind that closes it.
    fn opener_of(&self, closer: &str, tokens: Range<usize>) -> Option<usize> {
        let &(opener, _) = BRACKETS.iter().find(|(_, other)| *other == closer)?;
        let mut closed: usize = 0;
        tokens.rev().find(|&at| {
            closed += usize::from(self.input.name(at) == closer);
            self.input.name(at) == opener
                && closed.checked_sub(1).inspect(|&fewer| closed = fewer).is_none()
        })
    }

    fn list(&self, terminals: &[TerminalId]) -> String {
        let shown = &terminals[..terminals.len().min(4)];
        let words: Vec<String> =
            shown.iter().map(|&terminal| self.namer.terminal(terminal)).collect();
        let more = terminals.len() - shown.len();
        format!(
            "{}{}",
            words.join(", then "),
            if more > 0 { format!(", and {more} more") } else { String::new() }
        )
    }
}

/// The error, without a label, for text that is no token.
pub(super) fn invalid_token(input: Input<'_>, at: usize) -> Diagnostic {
    let (found, mut characters) = (input.quoted(at), input.text(at).chars());
    let (Some(first), second) = (characters.next(), characters.next()) else {
        return Diagnostic::error("unfinished-token", "the lexer gave an empty token");
    };
    if second.is_some() {
        let cause = if "\"'".contains(first) {
            format!("it lacks a closing `{first}`, or holds something not allowed")
        } else {
            "it stops short".to_owned()
        };
        return Diagnostic::error(
            "unfinished-token",
            format!("{found} is not a complete token: {cause}"),
        );
    }
    let error = Diagnostic::error(
        "invalid-character",
        format!("invalid character {found} (U+{:04X})", u32::from(first)),
    );
    match first {
        '$' if at + 1 == input.end() => {
            error.with_note("leave out the end marker: every parser adds it by itself")
        }
        ' ' | '\t' | '\n' | '\r' => error.with_note(
            "a grammar with a `%skip` skips nothing else; for white space add `%skip /\\s+/`",
        ),
        _ => error,
    }
}
