//! One question of the playground, answered in a process of its own.
//!
//! A thread can be neither stopped nor kept from taking the server down with it. A process can, and
//! this command starts in a millisecond. The server runs `parselab serve --answer QUESTION`, gives
//! it the link on standard input, and ends it when time is up or nobody waits for the answer.

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use clap::ValueEnum;
use parselab::{Diagnostic, Error, Language, Method, Source};
use serde_json::{Value, json};

use super::answer::Answer;
use super::lesson::{self, Lesson};
use super::link::Link;
use super::view::{self, REGEX_VIEW, VIEWS};

/// How often a waiting server asks whether it should go on waiting.
pub(super) const PULSE: Duration = Duration::from_millis(100);

/// What the script can ask about a link. Each is a route.
#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Question {
    Diagnostics,
    Refusals,
    View,
}

/// The worker's side: the answer to `question` about `link`.
pub(crate) fn answer(question: Question, link: &[u8]) -> Value {
    let answer = Link::parse(link).and_then(|link| try_answer(question, &link));
    answer.unwrap_or_else(|error| failure(question, &error))
}

fn try_answer(question: Question, link: &Link) -> Result<Value, Error> {
    if matches!(question, Question::View) && link.view == REGEX_VIEW {
        return Ok(view::regex(&link.regex, &link.regex_input).into_json(Value::String));
    }
    let is_asl = link.grammar.lines().eq(parselab::asl::GRAMMAR_TEXT.lines());
    let language = if is_asl { Language::asl() } else { Language::new(&link.grammar)? };
    let source = Source::new("input", &link.input);
    let Link { method, on_conflict, .. } = *link;
    let lesson = Lesson::new(&language, is_asl, Some(&source), method, on_conflict);
    Ok(match question {
        Question::Diagnostics => lesson.diagnostics(&lesson.mistakes()),
        Question::Refusals => lesson.refusals(Method::ALL),
        Question::View => {
            let view = VIEWS.iter().find(|view| view.name == link.view).unwrap_or(&VIEWS[0]);
            view.answer(&lesson).into_json(Value::String)
        }
    })
}

/// An answer that holds only `error`.
pub(super) fn failure(question: Question, error: &Error) -> Value {
    match question {
        Question::Diagnostics => {
            json!({ "grammar": lesson::listed(error.file(), error.diagnostics()), "input": [] })
        }
        Question::Refusals => json!({}),
        Question::View => {
            let mut answer = Answer::default();
            answer.problem(error);
            answer.into_json(Value::String)
        }
    }
}

/// The server's side: runs `program` on the question for as long as `may_go_on` allows.
pub(super) fn ask(
    program: &Path,
    question: &str,
    link: Vec<u8>,
    may_go_on: impl Fn() -> Result<(), Diagnostic>,
) -> Result<Vec<u8>, Diagnostic> {
    let broken = |cause: &dyn std::fmt::Display| {
        Diagnostic::error("internal", format!("the work on this request broke off: {cause}"))
    };
    let mut child = Command::new(program)
        .args(["serve", "--answer", question])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(|error| broken(&error))?;
    let (pipes, (sender, receiver)) =
        (child.stdin.take().zip(child.stdout.take()), mpsc::channel());
    thread::spawn(move || {
        let (mut stdin, mut stdout) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        stdin.write_all(&link)?;
        drop(stdin);
        let mut output = Vec::new();
        stdout.read_to_end(&mut output)?;
        sender.send(output).map_err(io::Error::other)
    });
    let output = loop {
        match receiver.recv_timeout(PULSE) {
            Ok(output) => break Some(output),
            Err(RecvTimeoutError::Disconnected) => break None,
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Err(reason) = may_go_on() {
            child.kill().and_then(|()| child.wait()).map_err(|error| broken(&error))?;
            return Err(reason);
        }
    };
    let status = child.wait().map_err(|error| broken(&error))?;
    output.filter(|_| status.success()).ok_or_else(|| broken(&status))
}
