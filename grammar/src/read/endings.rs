//! Where each rule ends: at its closing punctuation, or else with its last line.

use parselab_lexer::Diagnostic;
use rustc_hash::FxHashSet;

use super::Guesses;
use super::characters::{arrow, is_weak};
use super::layout::{Layout, Rule, not_a_rule};
use super::words::{Cursor, Gap, Kind, Word};

/// Takes off the `;`, `.` or `,` that closes a rule, where it is no terminal.
pub(super) fn remove_punctuation(layout: &mut Layout, guesses: &mut Guesses) {
    let quotes = layout.words().any(Word::is_quoted);
    let inside: FxHashSet<char> = (layout.rules.iter())
        .flat_map(|rule| rule.body.iter().rev().skip(1))
        .filter_map(closer)
        .chain(layout.directives.names().filter_map(closer))
        .collect();
    let quoted: FxHashSet<char> = (layout.words().filter(|word| word.is_quoted()))
        .filter_map(|word| word.text.parse().ok())
        .collect();
    let (mut colon_rules, mut arrow_rules): (Vec<_>, Vec<_>) =
        layout.rules.iter_mut().partition(|rule| rule.arrow == ":");
    for rules in [&mut colon_rules, &mut arrow_rules] {
        let count = rules.len();
        let ends = |rule: &&&mut Rule| rule.closed || rule.body.last().and_then(closer).is_some();
        let ended = rules.iter().filter(ends).count();
        let some_closed = rules.iter().any(|rule| rule.closed);
        for rule in rules {
            let Some((last, mark)) = rule.body.last().and_then(|last| Some((last, closer(last)?)))
            else {
                continue;
            };
            let (all, elsewhere) = (ended == count, inside.contains(&mark));
            let conventional = mark == ';' && is_weak(rule.arrow);
            let is_alternative = last.text.len() == 1
                && rule.alternatives().last().is_some_and(|words| words.len() == 1);
            let (closes, certain) = if (last.starts_line() && is_only_mark(last) && !is_alternative)
                || quoted.contains(&mark)
                || (all && (conventional || some_closed))
                || (all && quotes && !elsewhere && (count > 1 || rule.arrow != "->" || mark == ';'))
            {
                (true, true)
            } else if rule.arrow == ":" && mark == ';' {
                (2 * ended >= count || quotes, false)
            } else if elsewhere || is_alternative {
                (false, true)
            } else if count > 1 && (all || (mark == ',' && ended + 1 == count)) {
                (true, false)
            } else {
                (false, !quotes && (count > 1 || rule.alternatives().count() == 1))
            };
            if !certain {
                let reading = if closes { "the end of the rule" } else { "a terminal" };
                let help = format!("quote it for a terminal; a rule needs no `{mark}` at its end");
                guesses.add(last.span, format!("this `{mark}` is read as {reading}"), help);
            }
            if closes && let Some(last) = rule.body.pop() {
                rule.body.extend((!is_only_mark(&last)).then(|| last.part(0, last.text.len() - 1)));
                rule.closed = true;
            }
        }
    }
}

fn closer(word: &Word) -> Option<char> {
    let text = word.bare().filter(|text| !text.ends_with("..") && !text.ends_with(";;"))?;
    text.chars().last().filter(|last| ";.,".contains(*last))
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
        rule.body.iter().try_for_each(Word::check_closed)?;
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
            if bare.contains('|') {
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
