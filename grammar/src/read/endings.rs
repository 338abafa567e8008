//! Where each rule ends: at its closing punctuation, or else with its last line.

use parselab_lexer::Diagnostic;
use rustc_hash::FxHashSet;

use super::Guesses;
use super::characters::{arrow, is_empty_string, is_weak};
use super::layout::{Layout, Rule, not_a_rule};
use super::vocabulary::is_usual_word;
use super::words::{Cursor, Gap, Kind, Word};

/// Takes off the `;`, `.` or `,` that closes a rule, where it is no terminal.
pub(super) fn remove_punctuation(layout: &mut Layout, guesses: &mut Guesses) {
    // Rules with `:` have a convention of their own, even in a file that mixes arrows.
    for with_colon in [true, false] {
        let habits = Habits::new(layout, with_colon);
        for rule in layout.rules.iter_mut().filter(|rule| (rule.arrow == ":") == with_colon) {
            let Some(last) = rule.body.last().cloned() else { continue };
            let Some(mark) = closer(&last) else { continue };
            let reading = habits.read(rule, &last, mark);
            let closes = matches!(reading, Reading::Closer | Reading::LikelyCloser);
            if matches!(reading, Reading::LikelyCloser | Reading::LikelyTerminal) {
                let meaning = if closes { "the end of the rule" } else { "a terminal" };
                let help = format!("quote it for a terminal; a rule needs no `{mark}` at its end");
                guesses.add(last.span, format!("this `{mark}` is read as {meaning}"), help);
            }
            if closes {
                rule.body.pop();
                rule.body.extend((!is_only_mark(&last)).then(|| last.part(0, last.text.len() - 1)));
                rule.closed = true;
            }
        }
    }
}

/// What the mark at the end of a rule is.
enum Reading {
    Closer,
    LikelyCloser,
    LikelyTerminal,
    Terminal,
}

/// How a file uses the marks that can close a rule.
struct Habits {
    rules: usize,
    /// How many of the rules end with a mark.
    ended: usize,
    /// Whether a mark separates two rules on one line.
    separates: bool,
    quotes_terminals: bool,
    /// The marks that are terminals somewhere: bare, and in quotes.
    bare: FxHashSet<char>,
    quoted: FxHashSet<char>,
}

impl Habits {
    fn new(layout: &Layout, with_colon: bool) -> Self {
        let rules = || layout.rules.iter().filter(|rule| (rule.arrow == ":") == with_colon);
        let inner_words = layout.rules.iter().flat_map(|rule| rule.body.iter().rev().skip(1));
        let quoted = layout.words().filter(|word| word.is_quoted());
        Self {
            rules: rules().count(),
            ended: rules()
                .filter(|rule| rule.closed || rule.body.last().and_then(closer).is_some())
                .count(),
            separates: rules().any(|rule| rule.closed),
            quotes_terminals: quoted.clone().next().is_some(),
            bare: inner_words.chain(layout.directives.names()).filter_map(closer).collect(),
            quoted: quoted.filter_map(|word| word.text.parse().ok()).collect(),
        }
    }

    /// Reads the `mark` that ends `last`, the last word of `rule`.
    fn read(&self, rule: &Rule, last: &Word, mark: char) -> Reading {
        let (all_end, several) = (self.ended == self.rules, self.rules > 1);
        let is_terminal_elsewhere = self.bare.contains(&mark);
        let is_alternative =
            is_only_mark(last) && rule.alternatives().last().is_some_and(|words| words.len() == 1);
        let has_own_line = last.starts_line() && is_only_mark(last) && !is_alternative;
        let is_convention = (mark == ';' && is_weak(rule.arrow))
            || self.separates
            || (self.quotes_terminals
                && !is_terminal_elsewhere
                && (several || rule.arrow != "->" || mark == ';'));
        let is_list = several && (all_end || (mark == ',' && self.ended + 1 == self.rules));

        if has_own_line || self.quoted.contains(&mark) || (all_end && is_convention) {
            Reading::Closer
        } else if rule.arrow == ":" && mark == ';' {
            let is_usual = 2 * self.ended >= self.rules || self.quotes_terminals;
            if is_usual { Reading::LikelyCloser } else { Reading::LikelyTerminal }
        } else if is_terminal_elsewhere || is_alternative {
            Reading::Terminal
        } else if is_list || (mark == '.' && is_full_stop(last)) {
            Reading::LikelyCloser
        } else if self.quotes_terminals || (!several && rule.alternatives().count() > 1) {
            Reading::LikelyTerminal
        } else {
            Reading::Terminal
        }
    }
}

fn closer(word: &Word) -> Option<char> {
    let text = word.bare().filter(|text| !text.ends_with("..") && !text.ends_with(";;"))?;
    text.chars().last().filter(|last| ";.,".contains(*last))
}

/// Whether `word` ends a sentence, as `aB.` does, and is no terminal such as `end.`.
fn is_full_stop(word: &Word) -> bool {
    !is_only_mark(word) && !is_usual_word(word.text.trim_end_matches('.'))
}

fn is_only_mark(word: &Word) -> bool {
    word.text.len() == 1
}

/// Checks the lines that continue a rule without a bar, and the arrows and bars inside one.
pub(super) fn check_lines(
    text: &str,
    layout: &mut Layout,
    guesses: &mut Guesses,
) -> Result<(), Diagnostic> {
    let quotes = layout.words().any(Word::is_quoted);
    let names: FxHashSet<String> =
        layout.rules.iter().map(|rule| rule.name.text.to_string()).collect();
    let declared: FxHashSet<&str> = layout.directives.names().map(|word| &*word.text).collect();
    check_title(&layout.rules)?;
    for rule in &mut layout.rules {
        if rule.name.text == "ε" {
            let error = Diagnostic::error(
                "grammar-syntax",
                "`ε` is the empty string, and cannot have a rule",
            );
            return Err(error.with_label(rule.name.span, ""));
        }
        rule.body.iter().try_for_each(Word::check)?;
        if is_one_alternative_per_line(rule) {
            let message =
                format!("each line below `{}` is read as one alternative", rule.name.text);
            guesses.add(rule.name.span, message, "begin each further alternative with `|`");
            insert_bars(rule);
        }
        if let Some(bar) = rule.body.first().filter(|first| first.is_bar() && first.starts_line())
            && rule.arrow != ":"
        {
            let message = format!("the first alternative of `{}` is read as empty", rule.name.text);
            guesses.add(bar.span, message, "write `ε` before this bar, or take the bar away");
        }
        for (at, word) in rule.body.iter().enumerate().skip(1) {
            let before = &rule.body[at - 1];
            if word.starts_line() && !word.is_bar() && !word.is("%prec") {
                let line = rule.body[at + 1..].iter().take_while(|next| !next.starts_line());
                let has_arrow =
                    line.clone().any(|next| next.is(rule.arrow)) && !is_weak(rule.arrow);
                let expected = before.is_bar() || rule.closed;
                if (!expected && (word.gap == Gap::Margin || has_arrow))
                    || (has_arrow && word.gap == Gap::Margin)
                {
                    return Err(not_a_rule(Cursor { text, at: word.span.start() }));
                } else if !expected && !quotes {
                    let message = "this line is read as more of the alternative above it";
                    guesses.add(
                        word.span,
                        message,
                        "begin a new alternative with `|`, or join the two lines",
                    );
                }
            }
            let Some(bare) = word.bare().filter(|bare| !declared.contains(bare)) else { continue };
            if bare == "i" && word.gap == Gap::None && before.is_quoted() {
                let help = "to ignore case, declare the terminal: `%token \"begin\" \"begin\"i`";
                guesses.add(word.span, "this `i` is read as a terminal of its own", help);
            } else if bare.contains('|') {
                guesses.add(
                    word.span,
                    format!("`{bare}` is read as one terminal"),
                    "quote it, or put spaces around each bar",
                );
            } else if !is_weak(rule.arrow) && bare.contains(rule.arrow) {
                let opens_alternative = at == 1 || rule.body[at - 2].is_bar();
                let is_rule = names.contains(&*before.text);
                let is_capital =
                    before.kind == Kind::Angle || before.text.starts_with(char::is_uppercase);
                if arrow(bare) == Some(rule.arrow) && is_capital && !is_rule && !opens_alternative {
                    return Err(two_rules(before, word));
                } else if !(opens_alternative && is_rule && bare == rule.arrow) {
                    let message = format!("this `{}` is read as a terminal", rule.arrow);
                    guesses.add(
                        word.span,
                        message,
                        "quote it, or start a new rule on a line of its own",
                    );
                }
            }
        }
    }
    Ok(())
}

/// Some notes write `A → aA / ε`. In a file with no bars, a slash beside ε makes every slash one.
pub(super) fn slashes_as_bars(layout: &mut Layout, guesses: &mut Guesses) {
    let is_empty = |word: &Word| word.bare().is_some_and(is_empty_string);
    let mut pairs = layout.rules.iter().flat_map(|rule| rule.body.windows(2));
    let evidence =
        pairs.find(|pair| pair.iter().any(is_empty) && pair.iter().any(|word| word.is("/")));
    if let Some(pair) = evidence.filter(|_| !layout.words().any(Word::is_bar)) {
        guesses.add(
            pair[0].span.join(pair[1].span),
            "`/` is read as a bar between alternatives",
            "write `|`",
        );
        let words = layout.rules.iter_mut().flat_map(|rule| &mut rule.body);
        words.filter(|word| word.is("/")).for_each(|slash| slash.kind = Kind::Bar);
    }
}

/// `Grammar:` above rules with real arrows is a heading, which would become the start symbol.
fn check_title(rules: &[Rule]) -> Result<(), Diagnostic> {
    match rules {
        [first, second, ..]
            if first.arrow == ":"
                && first.body.is_empty()
                && !first.closed
                && second.arrow != ":" =>
        {
            Err(Diagnostic::error("grammar-syntax", "this looks like a heading, not a rule")
                .with_label(first.name.span.join(first.arrow_span), "")
                .with_help("begin a comment with `#`"))
        }
        _ => Ok(()),
    }
}

/// The style of the C and Java manuals: nothing after the arrow, no bars, and several lines.
fn is_one_alternative_per_line(rule: &Rule) -> bool {
    !rule.closed
        && rule.body.first().is_some_and(|first| first.gap == Gap::Indent)
        && rule.body[1..].iter().any(|word| word.gap == Gap::Indent)
        && !rule.body.iter().any(Word::is_bar)
}

fn insert_bars(rule: &mut Rule) {
    for word in std::mem::take(&mut rule.body) {
        if word.gap == Gap::Indent && !rule.body.is_empty() {
            rule.body.push(Word { kind: Kind::Bar, ..word.clone() });
        }
        rule.body.push(word);
    }
}

fn two_rules(name: &Word, arrow: &Word) -> Diagnostic {
    Diagnostic::error(
        "ambiguous-notation",
        "this arrow may be a terminal, or may start a second rule",
    )
    .with_label(arrow.span, "")
    .with_help(format!("put the rule for `{}` on a line of its own, or quote the arrow", name.text))
}
