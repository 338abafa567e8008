//! From a pattern as textbooks and slides print it to standard notation.
//!
//! `(a ∣ ε)∗` becomes `(a|())*`. Each guess draws a warning, and nothing inside `[...]` or after
//! a backslash is touched, so every character can still be asked for.

use crate::{Diagnostic, Span};

/// Characters that stand for an operator in print: their standard spelling, and what that means.
const LOOK_ALIKES: [(&str, &str, &str); 6] = [
    ("∗⁎＊⋆", "*", "`*`"),
    ("⁺", "+", "`+`"),
    ("∣│｜¦∪", "|", "`|`"),
    ("·⋅∘", "", "concatenation"),
    ("λΛ∈є", "()", "`ε`"),
    ("∅", r"[^\s\S]", "the empty set"),
];

/// The bar, and all that is read as one.
const BARS: &str = "|∣│｜¦∪";

/// A pattern in standard notation, which remembers where each of its bytes came from.
pub(super) struct Standard {
    pub(super) text: String,
    pub(super) warnings: Vec<Diagnostic>,
    origins: Vec<Span>,
    place: Span,
}

impl Standard {
    /// The place in the user's text of the bytes from `start` to `end` of the standard text.
    pub(super) fn origin(&self, start: usize, end: usize) -> Span {
        let origin = |at: usize| self.origins.get(at).copied();
        let first = origin(start).unwrap_or(Span::at(self.place.end()));
        first.join(origin(end.saturating_sub(1).max(start)).unwrap_or(first))
    }

    /// Warns of each kind of guess once.
    fn warn(&mut self, span: Span, message: String, help: String) {
        if self.warnings.iter().all(|warning| warning.message() != message) {
            let warning = Diagnostic::warning("regex-reading", message);
            self.warnings.push(warning.with_label(span, "").with_help(help));
        }
    }
}

/// One character of a pattern.
#[derive(Clone, Copy)]
struct Piece {
    character: char,
    context: Context,
    span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Bare,
    Escaped,
    InClass,
}

pub(super) fn standardise(pattern: &str, place: Span) -> Standard {
    let pieces = pieces(pattern, place);
    let mut standard =
        Standard { text: String::new(), warnings: Vec::new(), origins: Vec::new(), place };
    let spaces_are_layout = has_spaced_bar(&pieces) && !pattern.starts_with("(?x");
    for (index, &Piece { character, context, span }) in pieces.iter().enumerate() {
        let mut buffer = [0; 4];
        let itself = &*character.encode_utf8(&mut buffer);
        let mut guess = |spelling: &'static str, meaning: &str| {
            let help = format!("write `[{character}]` for the character itself");
            standard.warn(span, format!("`{character}` is read as {meaning}"), help);
            spelling
        };
        let look_alike = LOOK_ALIKES.iter().find(|(forms, ..)| forms.contains(character));
        let spelling = match (context, character, look_alike) {
            (Context::Bare, 'ε' | 'ϵ' | 'ɛ' | '𝜀' | '𝜖', _) => "()",
            (Context::Bare, _, Some((_, spelling, meaning))) => guess(spelling, meaning),
            (Context::Bare, ' ' | '\u{A0}', _) if spaces_are_layout => guess("", "layout"),
            (Context::Bare, '^', _) if index > 0 && is_before(&pieces, index, "*+") => {
                guess("", "a superscript")
            }
            (Context::Bare, 'Σ', _) if is_before(&pieces, index, "*∗+⁺^") => {
                guess("Σ", "one letter, and not as any character, which is `.`")
            }
            (Context::InClass, '–' | '−', _) if joins_a_range(&pieces, index) => {
                guess("-", "`-`")
            }
            // The standard notation would refuse these escapes, or take them for anchors.
            (Context::Escaped, '<' | '>' | '\u{80}'.., _) => {
                standard.text.pop();
                standard.origins.pop();
                itself
            }
            _ => itself,
        };
        standard.text.push_str(spelling);
        standard.origins.resize(standard.text.len(), span);
    }
    if let Some(plus) = plus_as_union(&pieces) {
        let help = "write `|` for a choice, where some books write `+`".to_owned();
        standard.warn(plus, "`+` is read as \"one or more\"".to_owned(), help);
    }
    standard
}

fn pieces(pattern: &str, place: Span) -> Vec<Piece> {
    let mut pieces = Vec::new();
    // The depth of `[`, and the offset at which a `]` would be a member of the class.
    let (mut depth, mut first_member, mut is_escaped) = (0_usize, 0, false);
    for (at, character) in pattern.char_indices() {
        let context = match (is_escaped, depth) {
            (true, _) => Context::Escaped,
            (false, 0) => Context::Bare,
            (false, _) => Context::InClass,
        };
        match character {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            '[' => {
                depth += 1;
                first_member = at + 1 + usize::from(pattern[at + 1..].starts_with('^'));
            }
            ']' if at != first_member => depth = depth.saturating_sub(1),
            _ => {}
        }
        // If the file spells the pattern in another way, all that is known is its whole place.
        let start = place.start() + at;
        let span = match place.len() == pattern.len() {
            true => Span::new(start, start + character.len_utf8()),
            false => place,
        };
        pieces.push(Piece { character, context, span });
    }
    pieces
}

impl Piece {
    fn is_bare(&self, characters: &str) -> bool {
        self.context == Context::Bare && characters.contains(self.character)
    }
}

fn is_before(pieces: &[Piece], index: usize, characters: &str) -> bool {
    pieces.get(index + 1).is_some_and(|next| next.is_bare(characters))
}

/// Whether some `|` has a space on both sides and something more in both of its alternatives.
fn has_spaced_bar(pieces: &[Piece]) -> bool {
    let is_space = |piece: &Piece| piece.is_bare(" \u{A0}");
    let is_spaced = |side: &mut dyn Iterator<Item = &Piece>, ends: &str| {
        side.next().is_some_and(is_space)
            && side.filter(|piece| !is_space(piece)).take(1).any(|piece| !piece.is_bare(ends))
    };
    (0..pieces.len()).any(|at| {
        pieces[at].is_bare(BARS)
            && is_spaced(&mut pieces[..at].iter().rev(), "(|")
            && is_spaced(&mut pieces[at + 1..].iter(), ")|")
    })
}

/// Whether the piece at `index`, which is in a class, stands as the dash of `a–z` does.
fn joins_a_range(pieces: &[Piece], index: usize) -> bool {
    let is_end = |piece: &Piece| piece.character.is_ascii_alphanumeric();
    is_end(&pieces[index - 1]) && pieces.get(index + 1).is_some_and(is_end)
}

/// A `+` that some books would mean as a choice, in a pattern without `|`: that of `(a+b)`, or,
/// if the pattern has only such a book's operators, those of `(ab+ba)`, `a*+b`, `a + b` and `a+ε`.
fn plus_as_union(pieces: &[Piece]) -> Option<Span> {
    if pieces.iter().any(|piece| piece.is_bare(BARS)) {
        return None;
    }
    let is_letter = |piece: &Piece| piece.character.is_alphanumeric();
    let is_textbook = pieces.iter().all(|piece| is_letter(piece) || piece.is_bare("()*∗+^·∈ "));
    let mut depth = 0_usize;
    let solid: Vec<&Piece> = pieces.iter().filter(|piece| !piece.is_bare(" ")).collect();
    for (at, three) in solid.windows(3).enumerate() {
        let [before, plus, after] = [three[0], three[1], three[2]];
        depth =
            (depth + usize::from(before.is_bare("("))).saturating_sub(before.is_bare(")").into());
        if !plus.is_bare("+") || before.is_bare("^") || !(is_letter(after) || after.is_bare("(∈"))
        {
            continue;
        }
        let is_pair = at > 0
            && solid[at - 1].is_bare("(")
            && solid.get(at + 3).is_some_and(|next| next.is_bare(")+"));
        let is_spaced = before.span.end() < plus.span.start();
        let is_odd_repeat = before.is_bare("*∗ελ∈") || after.is_bare("ελ∈") || is_spaced;
        if is_pair || (is_textbook && (depth > 0 || is_odd_repeat)) {
            return Some(plus.span);
        }
    }
    None
}
