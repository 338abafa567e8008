//! Cutting a line into words.
//!
//! White space, bars, quotes and angle brackets end a word. Nothing else does: whether `(E)` is
//! three symbols is decided later, when the whole file has been seen.

use std::borrow::Cow;

use parselab_lexer::{Diagnostic, Span};

use super::characters::{
    LOOSE_PRIME, closing_quotes, is_bar, is_blank, is_letter, is_line_end, is_prime, is_space,
    plain,
};
use super::escapes::unescape;

/// How far a closer is sought for a quote that may be no opener, so that reading stays linear.
const LOOKAHEAD_BYTES: usize = 1000;

#[derive(Clone, Debug)]
pub(crate) struct Word<'t> {
    pub(crate) kind: Kind,
    /// Without quotes, escapes or look-alike characters.
    pub(crate) text: Cow<'t, str>,
    pub(crate) span: Span,
    pub(crate) gap: Gap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Bare,
    Quoted {
        single: bool,
    },
    Angle,
    Bar,
    /// A quote that nothing closes: an error, unless it turns out to be in a comment.
    Unclosed,
}

/// What lies between a word and the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    None,
    Space,
    /// A tab, or several spaces.
    Wide,
    /// A line break, and more indentation than the rule's name has.
    Indent,
    /// A line break, and no such indentation.
    Margin,
}

impl<'t> Word<'t> {
    /// The text, if the word is bare.
    pub(crate) fn bare(&self) -> Option<&str> {
        (self.kind == Kind::Bare).then_some(&self.text)
    }

    pub(crate) fn is(&self, bare: &str) -> bool {
        self.bare() == Some(bare)
    }

    pub(crate) fn is_bar(&self) -> bool {
        self.kind == Kind::Bar
    }

    pub(crate) fn is_quoted(&self) -> bool {
        matches!(self.kind, Kind::Quoted { .. })
    }

    pub(crate) fn starts_line(&self) -> bool {
        self.gap >= Gap::Indent
    }

    /// The bytes from `start` to `end` of a bare word, as a word of their own.
    pub(crate) fn part(&self, start: usize, end: usize) -> Word<'t> {
        let (text, span) = match &self.text {
            Cow::Borrowed(text) => {
                let offset = self.span.start();
                (text[start..end].into(), Span::new(offset + start, offset + end))
            }
            // Look-alikes were replaced, so offsets in the text are not offsets in the file.
            Cow::Owned(text) => (text[start..end].to_owned().into(), self.span),
        };
        Word { kind: self.kind, text, span, gap: if start == 0 { self.gap } else { Gap::None } }
    }

    /// Fails on an unclosed quote or a bare control character.
    pub(crate) fn check(&self) -> Result<(), Diagnostic> {
        if let Some(text) = self.bare() {
            return control_character(text, self.span).map_or(Ok(()), Err);
        }
        if self.kind != Kind::Unclosed {
            return Ok(());
        }
        Err(Diagnostic::error("unclosed-quote", "this quote is never closed")
            .with_label(self.span, "no closing quote on this line")
            .with_help("close it; a quote that is itself a terminal is written `\"'\"` or `'\"'`"))
    }
}

/// The error for a control character in `text`, such as a terminal's colour codes leave behind.
pub(super) fn control_character(text: &str, span: Span) -> Option<Diagnostic> {
    let found = text.chars().find(|&c| c.is_control() && !is_space(c))?;
    let message = format!("the grammar has the control character U+{:04X}", u32::from(found));
    let help = "take it out; a terminal writes one as an escape in quotes, such as `\"\\x1b\"`";
    Some(Diagnostic::error("grammar-syntax", message).with_label(span, "").with_help(help))
}

/// A place in a text.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'t> {
    pub(crate) text: &'t str,
    pub(crate) at: usize,
}

impl<'t> Cursor<'t> {
    pub(crate) fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub(crate) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(crate) fn at_line_end(&self) -> bool {
        self.peek().is_none_or(is_line_end)
    }

    /// A copy that sees only a little way ahead.
    pub(crate) fn nearby(self) -> Self {
        let far = self.at + LOOKAHEAD_BYTES;
        let end = (far..self.text.len()).find(|&end| self.text.is_char_boundary(end));
        Self { text: &self.text[..end.unwrap_or(self.text.len())], at: self.at }
    }

    /// Passes one character.
    pub(crate) fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.at += character.len_utf8())
    }

    /// Passes `prefix` if it comes next.
    pub(crate) fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    pub(crate) fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'t str {
        let rest = self.rest();
        let length = rest.find(|character| !wanted(character)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub(crate) fn skip_line(&mut self) {
        self.take_while(|character| !is_line_end(character));
    }

    pub(crate) fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    /// Passes white space within the line.
    pub(crate) fn gap(&mut self) -> Gap {
        let blanks = self.take_while(is_blank);
        match blanks.chars().filter(|blank| blank.is_whitespace()).count() {
            _ if blanks.is_empty() => Gap::None,
            0 | 1 if !blanks.contains('\t') => Gap::Space,
            _ => Gap::Wide,
        }
    }

    /// Reads the word that starts here. `angles` says whether the file has `<angle>` names, and
    /// `ends_after` may end a bare word early, after a `,` `;` or `.`.
    pub(crate) fn word(
        &mut self,
        gap: Gap,
        angles: bool,
        ends_after: impl Fn(char, Cursor<'t>) -> bool,
    ) -> Word<'t> {
        let start = self.at;
        let (kind, text) = if let Some(quoted) = self.quotation() {
            quoted
        } else if let Some(name) = angles.then(|| self.angle_name()).flatten() {
            (Kind::Angle, name)
        } else if let Some(operator) = self.bar_operator(gap) {
            (Kind::Bare, operator.into())
        } else if self.peek().is_some_and(is_bar) {
            self.bump();
            (Kind::Bar, "|".into())
        } else if self.latex_bar() {
            (Kind::Bar, "|".into())
        } else {
            while let Some(last) = self.bump() {
                let is_separator = matches!(last, ',' | ';' | '.');
                if self.ends_bare_word(last, angles) || (is_separator && ends_after(last, *self)) {
                    break;
                }
            }
            (Kind::Bare, plain(&self.text[start..self.at]))
        };
        let span = self.span_from(start);
        if kind == Kind::Unclosed {
            // The rest of the line is a comment, or is wrong.
            self.skip_line();
        }
        Word { kind, text, span, gap }
    }

    fn ends_bare_word(self, last: char, angles: bool) -> bool {
        let Some(next) = self.peek() else { return true };
        if next.is_ascii_alphanumeric() || (is_letter(last) && self.rest().starts_with(LOOSE_PRIME))
        {
            return false;
        }
        if is_space(next) || is_bar(next) || (angles && { self }.angle_name().is_some()) {
            return true;
        }
        if closing_quotes(next).is_none() || !(is_letter(last) || is_prime(last)) {
            return closing_quotes(next).is_some();
        }
        // After a name a quote is a prime, as in `E'+T'`, unless it cannot be, as in `E'+'T`.
        let mut after_bar = self;
        if after_bar.eat("'|") && after_bar.rest().starts_with('\'') {
            // `R'|'R` has a quoted bar, but `E'|'a'` has a prime, a bar and a quoted `a`.
            let is_terminal = |(kind, text): (Kind, Cow<str>)| {
                kind != Kind::Unclosed && !text.contains(|c| is_space(c) || is_bar(c))
            };
            return !after_bar.nearby().quotation().is_some_and(is_terminal);
        }
        match self.nearby().quotation() {
            Some((Kind::Quoted { single: true }, text)) => {
                let ends_symbol = |c| is_prime(c) || is_space(c) || is_bar(c);
                !text.is_empty() && !text.contains(|c| is_letter(c) || ends_symbol(c))
            }
            Some((Kind::Quoted { .. }, text)) => !text.contains(is_space),
            _ => false,
        }
    }

    /// Passes LaTeX's `\mid`.
    fn latex_bar(&mut self) -> bool {
        let after = self.rest().strip_prefix("\\mid");
        after.is_some_and(|after| !after.starts_with(is_letter)) && self.eat("\\mid")
    }

    /// Passes an operator such as `||`, which is no pair of bars if it stands between two symbols.
    fn bar_operator(&mut self, gap: Gap) -> Option<&'t str> {
        let (start, mut after) = (self.at, *self);
        let operator = ["||", "|>", "|=", "<|>"].into_iter().find(|known| after.eat(known))?;
        let (end, spaced) = (after.at, after.gap() != Gap::None && gap != Gap::None);
        let has_operand = !after.at_line_end() && !after.peek().is_some_and(is_bar);
        let stands_alone = operator == "||" || (spaced && has_operand);
        (stands_alone && gap < Gap::Indent).then(|| {
            self.at = end;
            &self.text[start..end]
        })
    }

    /// Passes a quoted terminal. A quote with a space after it, as in `" chars "`, opens none.
    pub(crate) fn quotation(&mut self) -> Option<(Kind, Cow<'t, str>)> {
        let mut inside = *self;
        let opener = inside.bump()?;
        let closers = closing_quotes(opener)?;
        let (start, kind) = (inside.at, Kind::Quoted { single: closers.contains(&'\'') });
        let mut ahead = inside;
        if (ahead.gap() != Gap::None || ahead.at_line_end()) && !ahead.rest().starts_with(closers) {
            return None;
        }
        // `'''` and `'\'` can only mean the character in the middle.
        let mut ahead = inside;
        if ahead.bump().is_some_and(|middle| middle == opener || middle == '\\')
            && ahead.bump().is_some_and(|last| closers.contains(&last))
            && ahead.peek().is_none_or(|next| is_space(next) || next == ')')
        {
            *self = ahead;
            return Some((kind, self.text[start..].split_inclusive(|_| true).next()?.into()));
        }
        while !inside.at_line_end() {
            let end = inside.at;
            match inside.bump() {
                Some('\\') if !inside.at_line_end() => _ = inside.bump(),
                Some(closer) if closers.contains(&closer) => {
                    *self = inside;
                    return Some((kind, unescape(&self.text[start..end])));
                }
                _ => {}
            }
        }
        self.at = start;
        Some((Kind::Unclosed, "".into()))
    }

    /// Passes `<name>`. A name of several words keeps its brackets, so that it reads as one.
    pub(crate) fn angle_name(&mut self) -> Option<Cow<'t, str>> {
        let mut inside = *self;
        inside.bump().filter(|opener| "<⟨〈〈‹＜".contains(*opener))?;
        let name = inside
            .take_while(|c| is_letter(c) || is_prime(c) || is_blank(c) || "-‐–./".contains(c));
        inside.bump().filter(|closer| ">⟩〉〉›＞".contains(*closer))?;
        if !name.starts_with(is_letter) || name.ends_with(is_blank) {
            return None;
        }
        let mut primes = 0;
        while inside.peek().is_some_and(is_prime) && !inside.ends_bare_word('a', false) {
            // `<a>'b'` has a quoted terminal, not a prime.
            let quoted = inside.nearby().quotation().filter(|(kind, _)| *kind != Kind::Unclosed);
            if quoted.is_some_and(|(_, text)| text.starts_with(is_letter)) {
                break;
            }
            inside.bump();
            primes += 1;
        }
        *self = inside;
        let words: Vec<_> =
            name.split(is_blank).filter(|word| !word.is_empty()).map(plain).collect();
        let primes = "'".repeat(primes);
        Some(match &words[..] {
            [word] => format!("{word}{primes}").into(),
            _ => format!("<{}>{primes}", words.join(" ")).into(),
        })
    }
}
