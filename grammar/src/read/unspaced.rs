//! Finding the symbols in unspaced textbook notation.
//!
//! A word that is a rule's name, or is declared, stays whole. Any other is cut in three steps:
//!
//! | step | example | result |
//! | --- | --- | --- |
//! | names from punctuation | `(TE')*id` | `(` `TE'` `)*` `id` |
//! | rule names from the letters around them | `TE'`, `abA` | `T` `E'`, `ab` `A` |
//! | what is left into characters, unless it is a word or an operator | `ab`, `id`, `)*` | `a` `b`, `id`, `)` `*` |
//!
//! The last step needs evidence that the file runs symbols together, and is where the guesses are.

use parselab_lexer::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use super::Guesses;
use super::characters::{is_empty_string, is_letter};
use super::layout::{self, Layout, Rule, WORDS};
use super::vocabulary::{
    OPERATORS, is_exercise_letters, is_pronounceable, is_short_name, is_usual_word,
};
use super::words::{Cursor, Gap, Word};

/// The longest name, in bytes, that is looked for inside a word.
const LONGEST_NAME: usize = 32;
/// The most guesses that the warning spells out.
const GUESSES_SHOWN: usize = 8;

/// Cuts every word into symbols, and says whether any was cut. With `forced`, for
/// `%notation unspaced`, each character outside a known name is a symbol.
pub(super) fn split(
    layout: &mut Layout,
    forced: bool,
    guesses: &mut Guesses,
) -> Result<bool, Diagnostic> {
    let splitter = Splitter::new(layout);
    let (mut doubts, mut total, mut any_cut) = (Doubts::default(), 0, false);
    for rule in &mut layout.rules {
        let words = std::mem::take(&mut rule.body);
        for (at, word) in words.iter().enumerate() {
            let Some(text) =
                splitter.candidate(word).filter(|_| at == 0 || !words[at - 1].is("%prec"))
            else {
                rule.body.push(word.clone());
                continue;
            };
            WORDS.check(total + text.len() / 4)?;
            let is_apart = |word: &Word| word.gap != Gap::None && !word.is_bar();
            let among_spaces = (at > 0 && is_apart(word) && !words[at - 1].is_bar())
                || words.get(at + 1).is_some_and(is_apart);
            let mut cut = Cut {
                splitter: &splitter,
                span: word.span,
                among_spaces,
                symbols: Vec::new(),
                doubtful: false,
            };
            if forced {
                cut.characters(text)
            } else {
                cut.word(text)?
            }
            if cut.doubtful {
                doubts.add(word, &cut.symbols);
            }
            any_cut |= cut.symbols.len() > 1;
            total += cut.symbols.len();
            let mut start = 0;
            for symbol in cut.symbols {
                rule.body.push(word.part(start, start + symbol.len()));
                start += symbol.len();
            }
        }
    }
    doubts.report(guesses);
    Ok(any_cut)
}

/// What the whole file says about its style.
#[derive(Default)]
struct Splitter {
    rules: FxHashSet<String>,
    declared: FxHashSet<String>,
    /// The letters and digits that stand alone as terminals somewhere.
    single_letters: FxHashSet<char>,
    /// Whether every rule's name is one letter.
    short_names: bool,
    /// Whether some alternative has a space between two symbols.
    has_spaces: bool,
    /// Whether some word has a rule's name and more.
    runs_together: bool,
}

impl Splitter {
    fn new(layout: &Layout) -> Self {
        let is_spaced = |words: &[Word]| {
            words
                .iter()
                .take_while(|word| !word.is("%prec"))
                .skip(1)
                .any(|word| word.gap != Gap::None)
        };
        let bare_rules = layout.rules.iter().filter_map(|rule| rule.name.bare());
        let splitter = Self {
            rules: bare_rules.map(str::to_owned).collect(),
            declared: layout.directives.names().map(|name| name.text.to_string()).collect(),
            short_names: layout
                .rules
                .iter()
                .all(|rule| rule.name.bare().is_some_and(is_short_name)),
            has_spaces: layout.rules.iter().flat_map(Rule::alternatives).any(is_spaced),
            ..Self::default()
        };
        let (mut single_letters, mut runs_together) = (FxHashSet::default(), false);
        for text in
            layout.words().filter_map(Word::bare).filter(|text| !splitter.rules.contains(*text))
        {
            let runs = splitter.runs(text);
            for run in &runs {
                let is_glued = splitter.is_glued(run);
                runs_together |= is_glued
                    || (runs.len() > 1 && splitter.rules.contains(*run) && is_short_name(run));
                let parts = if is_glued { splitter.parts(run) } else { vec![*run] };
                single_letters.extend(parts.iter().filter_map(|part| part.parse::<char>().ok()));
            }
        }
        Self { single_letters, runs_together, ..splitter }
    }

    fn is_known(&self, name: &str) -> bool {
        self.rules.contains(name) || self.declared.contains(name)
    }

    /// Whether the file looks like a textbook exercise, whatever its words are.
    fn is_exercise(&self) -> bool {
        self.short_names && !self.has_spaces
    }

    /// The text of `word`, if it may be several symbols.
    fn candidate<'w>(&self, word: &'w Word) -> Option<&'w str> {
        let is_directive = |text: &str| {
            text.strip_prefix('%').is_some_and(|name| {
                name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_lowercase())
            })
        };
        word.bare().filter(|text| {
            text.chars().nth(1).is_some()
                && !self.is_known(text)
                && !is_empty_string(text)
                && !is_directive(text)
        })
    }

    /// The longest rule or declared name that `text` begins with.
    fn known_prefix<'w>(&self, text: &'w str) -> Option<&'w str> {
        (1..=text.len().min(LONGEST_NAME))
            .rev()
            .filter_map(|end| text.get(..end))
            .find(|name| self.is_known(name))
    }

    /// Step one. `else-if` is one name, but `E-T` and `a.b` are not.
    fn runs<'w>(&self, text: &'w str) -> Vec<&'w str> {
        let (mut cursor, mut runs) = (Cursor { text, at: 0 }, Vec::new());
        while !cursor.rest().is_empty() {
            let Some(name) = layout::name(&mut cursor) else {
                runs.push(cursor.take_while(|character| !is_letter(character)));
                continue;
            };
            let is_operand = |part: &str| {
                self.rules.contains(part) || is_short_name(part) || matches!(part, "id" | "num")
            };
            let has_short_rule = |part: &str| {
                self.is_glued(part) || (self.rules.contains(part) && is_short_name(part))
            };
            let mut parts = name.split(['-', '.']);
            if !name.contains(['-', '.'])
                || self.is_known(name)
                || !(parts.clone().all(is_operand) || parts.any(has_short_rule))
            {
                runs.push(name);
                continue;
            }
            for part in name.split_inclusive(['-', '.']) {
                let (operand, mark) = part.split_at(part.trim_end_matches(['-', '.']).len());
                runs.extend([operand, mark].into_iter().filter(|run| !run.is_empty()));
            }
        }
        runs
    }

    /// Step two: the names that begin with a capital, and the small letters between them.
    fn parts<'w>(&self, run: &'w str) -> Vec<&'w str> {
        let (mut cursor, mut parts) = (Cursor { text: run, at: 0 }, Vec::new());
        while let Some(first) = cursor.peek() {
            let start = cursor.at;
            if first.is_uppercase() {
                cursor.at += self.known_prefix(cursor.rest()).map_or(first.len_utf8(), str::len);
                cursor.take_while(is_mark);
            } else {
                cursor.take_while(|letter| !letter.is_uppercase());
            }
            parts.push(&run[start..cursor.at]);
        }
        parts
    }

    /// Whether `run` could be rule names with letters around them.
    fn has_rule_names(&self, run: &str, most_undefined: usize) -> bool {
        if !run.contains(char::is_uppercase) || self.is_known(run) {
            return false;
        }
        let parts = self.parts(run);
        let undefined = parts
            .iter()
            .filter(|part| part.starts_with(char::is_uppercase) && !self.is_known(part))
            .count();
        let rules = parts.iter().filter(|part| self.rules.contains(**part)).count();
        let is_like_ab =
            parts.len() == 2 && parts[0].len() <= 2 && !parts[0].starts_with(char::is_uppercase);
        parts.len() > 1
            && undefined <= most_undefined
            && (rules > 0 || (is_like_ab && undefined == 1))
            && (rules == parts.len() || !is_usual_word(run))
            && !parts.iter().any(|part| part.contains(['_', '-', '.']) && !self.is_known(part))
    }

    /// Whether `run` is read so: `aSb` and `TE'` are, but `Term` is not, even if `T` is a rule.
    fn is_glued(&self, run: &str) -> bool {
        let tolerant = self.is_exercise() || (self.short_names && self.runs_together);
        if !self.has_rule_names(run, usize::from(tolerant)) {
            // With a rule `s`, `asb` is three symbols.
            let is_rule = |letter: char| {
                letter.is_lowercase() && self.rules.contains(&*letter.encode_utf8(&mut [0; 4]))
            };
            return self.is_exercise()
                && run.contains(is_rule)
                && !self.is_known(run)
                && !is_usual_word(run)
                && !is_empty_string(run);
        }
        let parts = self.parts(run);
        let has_short_name =
            parts.iter().any(|part| part.starts_with(char::is_uppercase) && is_short_name(part));
        let is_capitalised_word = match parts[..] {
            [capital, rest]
                if capital.starts_with(char::is_uppercase)
                    && !rest.starts_with(char::is_uppercase) =>
            {
                let is_number = rest.chars().all(char::is_numeric);
                let is_word = is_pronounceable(&run.to_lowercase())
                    && !is_exercise_letters(rest)
                    && !is_usual_word(rest);
                (self.has_spaces && is_number && !self.runs_together)
                    || (is_word && (self.has_spaces || run.len() > 3))
            }
            _ => false,
        };
        (has_short_name || !self.has_spaces) && !is_capitalised_word
    }
}

/// A prime or a subscript, which belongs to the letter before it.
fn is_mark(character: char) -> bool {
    matches!(character, '\'' | '₀'..='₉' | '\u{300}'..='\u{36f}')
}

/// One word, as it is being cut.
struct Cut<'s, 'w> {
    splitter: &'s Splitter,
    span: Span,
    /// Whether its alternative has other words, set off by spaces.
    among_spaces: bool,
    symbols: Vec<&'w str>,
    doubtful: bool,
}

impl<'w> Cut<'_, 'w> {
    fn word(&mut self, text: &'w str) -> Result<(), Diagnostic> {
        let splitter = self.splitter;
        let runs = splitter.runs(text);
        let has_rule =
            runs.iter().any(|run| splitter.rules.contains(*run) || splitter.is_glued(run));
        if runs.len() > 1 && !has_rule {
            // `#include`, `end.` and `<br>` are terminals; `id,` and `f(x)` are not.
            let is_tag = text.starts_with('<') && text.ends_with('>');
            let has_operator = text.contains(|c| "()[]{},;=+*/<>:^".contains(c))
                || text.starts_with(['-', '!'])
                || text.ends_with('$');
            if is_tag
                || !(has_operator
                    || runs.iter().filter(|run| run.starts_with(is_letter)).count() > 1)
            {
                self.symbols.push(text);
                return Ok(());
            }
            self.doubtful |= splitter.has_spaces && !splitter.runs_together;
        }
        self.doubtful |= text.starts_with('<') && text.ends_with('>') && has_rule;
        for &run in &runs {
            if splitter.is_known(run) {
                self.symbols.push(run);
            } else if !run.starts_with(is_letter) {
                self.punctuation(run, runs.len() > 1);
            } else if splitter.is_glued(run) {
                self.glued(run)?;
            } else if run.contains(char::is_uppercase) {
                self.doubtful |= splitter.has_rule_names(run, 0);
                self.symbols.push(run);
            } else {
                self.small_letters(run, false)?;
            }
        }
        Ok(())
    }

    fn glued(&mut self, run: &'w str) -> Result<(), Diagnostic> {
        let splitter = self.splitter;
        self.doubtful |= !splitter.short_names || (self.among_spaces && !run.contains('\''));
        for part in splitter.parts(run) {
            if !part.starts_with(char::is_uppercase) {
                self.small_letters(part, true)?;
                continue;
            }
            // With rules `A`, `B` and `AB`, nothing says what `xAB` is.
            for (at, next) in part.char_indices().skip(1).take(LONGEST_NAME) {
                let (head, tail) = part.split_at(at);
                if splitter.rules.contains(head) && splitter.rules.contains(tail) {
                    let help = format!(
                        "put spaces around `{part}` or between `{head}` and `{tail}`, or rename a rule"
                    );
                    return Err(self.ambiguous(part, &format!("{head} {tail}"), help));
                }
                self.doubtful |=
                    splitter.rules.contains(head) && splitter.single_letters.contains(&next);
            }
            self.symbols.push(part);
        }
        Ok(())
    }

    /// Step three, for letters and digits. `beside_rule` says that they touch a rule's name.
    fn small_letters(&mut self, run: &'w str, beside_rule: bool) -> Result<(), Diagnostic> {
        let splitter = self.splitter;
        let is_one = run.trim_end_matches(is_mark).chars().nth(1).is_none();
        let may_split = beside_rule || splitter.runs_together || splitter.is_exercise();
        if is_one
            || !may_split
            || splitter.is_known(run)
            || is_empty_string(run)
            || run.contains(['_', '-', '.'])
        {
            self.symbols.push(run);
            return Ok(());
        }
        let all_single = run.chars().all(|letter| splitter.single_letters.contains(&letter));
        let stands_alone = self.among_spaces && !beside_rule;
        let is_word = if is_usual_word(run) {
            if all_single && !stands_alone && splitter.runs_together {
                let letters: Vec<&str> = run.split_inclusive(|_| true).collect();
                let help = format!(
                    "each of its letters is also a terminal; write `{}`, or declare `%token {run}`",
                    letters.join(" ")
                );
                return Err(self.ambiguous(run, &letters.join(" "), help));
            }
            true
        } else if beside_rule || all_single || is_exercise_letters(run) {
            false
        } else {
            stands_alone
                || !splitter.runs_together
                || is_pronounceable(run)
                || run.chars().all(char::is_numeric)
        };
        let is_obvious = matches!(run, "id" | "num")
            || (!beside_rule
                && (is_usual_word(run)
                    || (!splitter.runs_together && (is_short_name(run) || is_pronounceable(run)))));
        self.doubtful |= !(is_word && is_obvious);
        if is_word {
            self.symbols.push(run)
        } else {
            self.characters(run)
        }
        Ok(())
    }

    /// Step three, for punctuation. On its own in a spaced file, only the like of `()` is cut.
    fn punctuation(&mut self, run: &'w str, beside_name: bool) {
        let splitter = self.splitter;
        let is_brackets = run.chars().all(|mark| "()[]{},;".contains(mark))
            && !run.chars().all(|mark| run.starts_with(mark));
        let may_split = beside_name
            || is_brackets
            || (splitter.runs_together && !self.among_spaces && !OPERATORS.contains(&run));
        if !may_split {
            return self.symbols.push(run);
        }
        self.doubtful |= !beside_name && !(is_brackets && splitter.runs_together);
        let mut rest = run;
        while let Some(first) = rest.chars().next() {
            let operator = OPERATORS.iter().copied().find(|operator| rest.starts_with(operator));
            let declared = splitter
                .known_prefix(rest)
                .filter(|name| operator.is_none_or(|operator| name.len() >= operator.len()));
            self.doubtful |= declared.is_none()
                && operator.is_some_and(|operator| !operator.ends_with(['=', '&', '|']));
            let length = declared.or(operator).map_or(first.len_utf8(), str::len);
            self.symbols.push(&rest[..length]);
            rest = &rest[length..];
        }
    }

    /// Cuts `text` into known names and single characters.
    fn characters(&mut self, text: &'w str) {
        let mut cursor = Cursor { text, at: 0 };
        while let Some(first) = cursor.peek() {
            let start = cursor.at;
            cursor.at +=
                self.splitter.known_prefix(cursor.rest()).map_or(first.len_utf8(), str::len);
            if is_letter(first) {
                cursor.take_while(is_mark);
            }
            self.symbols.push(&text[start..cursor.at]);
        }
    }

    fn ambiguous(&self, whole: &str, parts: &str, help: String) -> Diagnostic {
        Diagnostic::error(
            "ambiguous-notation",
            format!("`{whole}` may be one symbol, or may be `{parts}`"),
        )
        .with_label(self.span, "symbols run together here")
        .with_help(help)
    }
}

/// The words that were guessed at. One warning tells how each was read.
#[derive(Default)]
struct Doubts {
    first: Option<Span>,
    readings: Vec<String>,
    seen: FxHashSet<String>,
}

impl Doubts {
    fn add(&mut self, word: &Word, symbols: &[&str]) {
        self.first.get_or_insert(word.span);
        if self.seen.insert(word.text.to_string()) && self.readings.len() < GUESSES_SHOWN {
            let shorten = |text: &str| match text.char_indices().nth(60) {
                Some((end, _)) => format!("{}…", &text[..end]),
                None => text.to_owned(),
            };
            let verb = if self.readings.is_empty() { " is read" } else { "" };
            let reading = match symbols {
                [_] => "one terminal".to_owned(),
                _ => format!("`{}`", shorten(&symbols.join(" "))),
            };
            self.readings.push(format!("`{}`{verb} as {reading}", shorten(&word.text)));
        }
    }

    fn report(mut self, guesses: &mut Guesses) {
        let Some(span) = self.first else { return };
        if self.seen.len() > GUESSES_SHOWN {
            self.readings
                .push(format!("and {} more words likewise", self.seen.len() - GUESSES_SHOWN));
        }
        let help = "put spaces between symbols, and declare a longer terminal with `%token`; or add `%notation spaced` or `%notation unspaced`";
        guesses.add(span, self.readings.join(", "), help);
    }
}
