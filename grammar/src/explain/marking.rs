//! Marking a student's sets: which members are wrong or missing, and why.

use parselab_lexer::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use super::answers::{self, Answer, Question, Topic, Value};
use super::members::{self, Members};
use super::names::{Kind, Member, Names, Set};
use super::wording::Explainer;
use crate::{Grammar, NonterminalId};

/// The most mistakes reported one by one.
const MISTAKES_SHOWN: usize = 100;
/// The most steps of an explanation that a diagnostic gives.
const STEPS_SHOWN: usize = 20;

/// How a file of answers fared.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    diagnostics: Vec<Diagnostic>,
    right: Vec<String>,
    wrong: Vec<String>,
    unanswered: Vec<String>,
}

impl Marks {
    /// An error for each mistake, and any warnings. They point into the answers.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The sets that are right, by name: `FIRST(E)`.
    pub fn right(&self) -> &[String] {
        &self.right
    }

    /// The sets with a mistake.
    pub fn wrong(&self) -> &[String] {
        &self.wrong
    }

    /// The FIRST and FOLLOW sets that the file does not give. They are not mistakes.
    pub fn unanswered(&self) -> &[String] {
        &self.unanswered
    }
}

/// Marks the sets in `text`, such as `FIRST(E) = { (, id }`. Fails if it holds no answer at all.
pub fn check(grammar: &Grammar, text: &str) -> Result<Marks, Diagnostic> {
    let (answers, faults) = answers::read(text)?;
    if answers.is_empty() && !faults.iter().any(Diagnostic::is_error) {
        let error = Diagnostic::error("no-answers", "the file has no answers to check");
        return Err(error.with_help("write one set to a line, such as `FIRST(E) = { (, id }`"));
    }
    let mut marker = Marker::new(grammar, text, &answers);
    marker.marks.diagnostics = faults;
    for answer in &answers {
        if let Err(error) = marker.mark(answer) {
            marker.mistake(|_| error);
            marker.marks.wrong.push(answer.question.text(text));
        }
    }
    let Marker { mut marks, answered, mistakes, .. } = marker;
    marks.diagnostics.sort_by_key(|found| found.span().map(Span::start));
    if mistakes > MISTAKES_SHOWN {
        let message = format!("{} more mistakes are not shown", mistakes - MISTAKES_SHOWN);
        marks.diagnostics.push(Diagnostic::warning("more-mistakes", message));
    }
    let sets = [Kind::First, Kind::Follow]
        .into_iter()
        .flat_map(|kind| written_rules(grammar).map(move |rule| Set::new(kind, rule)));
    marks.unanswered =
        sets.filter(|set| !answered.contains(set)).map(|set| set.text(grammar)).collect();
    Ok(marks)
}

fn written_rules(grammar: &Grammar) -> impl Iterator<Item = NonterminalId> {
    grammar.nonterminals().filter(|&rule| !grammar[rule].is_hidden())
}

struct Marker<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    names: Names<'a>,
    explainer: Explainer<'a>,
    /// Whether a comma that may be either is a member, if the file's style tells.
    comma_is_member: Option<bool>,
    /// Some books keep ε out of FIRST, and list the nullable nonterminals instead.
    omits_empty: bool,
    answered: FxHashSet<Set>,
    mistakes: usize,
    marks: Marks,
}

impl<'a> Marker<'a> {
    fn new(grammar: &'a Grammar, text: &'a str, answers: &[Answer]) -> Self {
        let names = Names::new(grammar);
        let read = |answer: &Answer| match (answer.question.topic, answer.value) {
            (Topic::Set(_), Value::Text(span)) => members::read(text, span, &names).ok(),
            _ => None,
        };
        let sets: Vec<Members> = answers.iter().filter_map(read).collect();
        let (commas, spaces) =
            (sets.iter().any(|set| set.uses_commas), sets.iter().any(|set| set.uses_spaces));
        let is_empty = |place: &Span| names.member(&text[place.range()]) == Ok(Member::Empty);
        let omits_empty = answers.iter().any(|answer| answer.question.topic == Topic::Nullable)
            && !sets.iter().flat_map(|set| &set.places).any(is_empty);
        Self {
            grammar,
            text,
            names,
            explainer: Explainer::new(grammar),
            comma_is_member: (commas != spaces).then_some(spaces),
            omits_empty,
            answered: FxHashSet::default(),
            mistakes: 0,
            marks: Marks::default(),
        }
    }

    fn mark(&mut self, answer: &Answer) -> Result<(), Diagnostic> {
        let before = self.mistakes;
        let name = match (answer.question, answer.value) {
            (Question { topic: Topic::Nullable, subject: Some(subject) }, Value::Text(value)) => {
                self.mark_nullable(subject, value)?
            }
            (Question { topic: Topic::Nullable, subject: None }, Value::Text(value)) => {
                self.mark_nullable_list(value)?
            }
            (question, value) => self.mark_set(question, value)?,
        };
        if self.mistakes == before { &mut self.marks.right } else { &mut self.marks.wrong }
            .push(name);
        Ok(())
    }

    fn mark_set(&mut self, question: Question, value: Value) -> Result<String, Diagnostic> {
        let (Value::Text(place) | Value::SameAs(_, place)) = value;
        let set = self.set(question, place)?;
        self.answered.insert(set.clone());
        let (name, truth) = (set.text(self.grammar), self.explainer.members(&set));
        let given: Vec<(Member, Span)> = match value {
            Value::SameAs(other, _) => self
                .explainer
                .members(&self.set(other, place)?)
                .into_iter()
                .map(|member| (member, place))
                .collect(),
            Value::Text(_) => self.given(place, &truth)?,
        };
        let mut unseen: FxHashSet<Member> = truth.iter().copied().collect();
        let mut seen = FxHashSet::default();
        for (member, place) in given {
            if seen.insert(member) && !unseen.remove(&member) {
                let message = format!("`{}` does not belong in {name}", member.text(self.grammar));
                let error = Diagnostic::error("wrong-member", message).with_label(place, "");
                self.mistake(|marker| marker.explained(error, &set, member));
            }
        }
        let omits_empty = self.omits_empty;
        for member in truth
            .into_iter()
            .filter(|member| unseen.contains(member) && !(omits_empty && *member == Member::Empty))
        {
            let message = format!("`{}` is missing from {name}", member.text(self.grammar));
            let error = Diagnostic::error("missing-member", message).with_label(place, "");
            self.mistake(|marker| marker.explained(error, &set, member));
        }
        Ok(name)
    }

    /// The members written at `place`. Words that name none are mistakes.
    fn given(&mut self, place: Span, truth: &[Member]) -> Result<Vec<(Member, Span)>, Diagnostic> {
        let Members { mut places, doubtful_comma, .. } =
            members::read(self.text, place, &self.names)?;
        if let Some(comma) = doubtful_comma {
            let is_member = self
                .comma_is_member
                .unwrap_or_else(|| truth.iter().any(|member| member.text(self.grammar) == ","));
            places.extend(is_member.then_some(comma));
            if self.comma_is_member.is_none() {
                let reading = if is_member { "a member" } else { "a separator" };
                let warning = Diagnostic::warning(
                    "guessed-reading",
                    format!("this comma is read as {reading}"),
                );
                self.marks
                    .diagnostics
                    .push(warning.with_label(comma, "").with_help("write the terminal as `','`"));
            }
        }
        let mut given = Vec::new();
        for place in places {
            match self.names.member(&self.text[place.range()]) {
                Ok(member) => given.push((member, place)),
                Err(error) => {
                    self.mistake(|_| error.with_label(place, "this does not belong in the set"))
                }
            }
        }
        Ok(given)
    }

    /// Marks `nullable(A) = yes`.
    fn mark_nullable(&mut self, subject: Span, value: Span) -> Result<String, Diagnostic> {
        let rule = self.nonterminal(subject)?;
        let claim = match &*self.text[value.range()]
            .trim_matches(|c: char| c.is_whitespace() || ".,;".contains(c))
            .to_lowercase()
        {
            "yes" | "true" | "y" | "t" | "1" | "✓" => true,
            "no" | "false" | "n" | "f" | "0" | "✗" | "" => false,
            _ => {
                return Err(Diagnostic::error("answer-syntax", "expected `yes` or `no`")
                    .with_label(value, ""));
            }
        };
        self.mark_claim(rule, claim, value);
        Ok(format!("nullable({})", self.grammar.name(rule)))
    }

    /// Marks `nullable = { A, B }`.
    fn mark_nullable_list(&mut self, value: Span) -> Result<String, Diagnostic> {
        let mut listed = FxHashSet::default();
        for place in members::read(self.text, value, &self.names)?.places {
            match self.nonterminal(place) {
                Ok(rule) if listed.insert(rule) => self.mark_claim(rule, true, place),
                Ok(_) => {}
                Err(error) => self.mistake(|_| error),
            }
        }
        for rule in written_rules(self.grammar).filter(|rule| !listed.contains(rule)) {
            self.mark_claim(rule, false, value);
        }
        Ok("nullable".to_owned())
    }

    fn mark_claim(&mut self, rule: NonterminalId, is_nullable: bool, place: Span) {
        let name = self.grammar.name(rule);
        let error = match (is_nullable, self.grammar.sets().is_nullable(rule)) {
            (true, false) => Diagnostic::error("wrong-member", format!("`{name}` is not nullable")),
            (false, true) => Diagnostic::error("missing-member", format!("`{name}` is nullable")),
            _ => return,
        };
        self.mistake(|marker| {
            marker.explained(
                error.with_label(place, ""),
                &Set::new(Kind::First, rule),
                Member::Empty,
            )
        });
    }

    fn set(&self, question: Question, value: Span) -> Result<Set, Diagnostic> {
        let Question { topic: Topic::Set(kind), subject: Some(subject) } = question else {
            return Err(
                Diagnostic::error("answer-syntax", "expected `yes` or `no`").with_label(value, "")
            );
        };
        self.names
            .set_of(kind, &self.text[subject.range()])
            .map_err(|error| error.with_label(subject, ""))
    }

    fn nonterminal(&self, place: Span) -> Result<NonterminalId, Diagnostic> {
        self.names
            .nonterminal(&self.text[place.range()])
            .map_err(|error| error.with_label(place, ""))
    }

    /// Counts a mistake. Its diagnostic, which takes a search, is made only if it will be shown.
    fn mistake(&mut self, diagnostic: impl FnOnce(&Self) -> Diagnostic) {
        self.mistakes += 1;
        if self.mistakes <= MISTAKES_SHOWN {
            let diagnostic = diagnostic(self);
            self.marks.diagnostics.push(diagnostic);
        }
    }

    fn explained(&self, error: Diagnostic, set: &Set, member: Member) -> Diagnostic {
        let steps = self.explainer.explain(set, member).steps;
        let more = (steps.len() > STEPS_SHOWN)
            .then(|| format!("and {} more steps", steps.len() - STEPS_SHOWN));
        steps.into_iter().take(STEPS_SHOWN).chain(more).fold(error, Diagnostic::with_note)
    }
}
