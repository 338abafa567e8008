//! Passing over the code in a yacc file: C, C++, Java, D or Go.
//!
//! Only its end matters, so all that is recognised is what can hide a brace: comments, strings,
//! character literals and raw strings.

/// Where the braces that open at `start` close, just past the last `}`.
pub(super) fn end_of_braces(text: &str, start: usize) -> Option<usize> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), start, 0_usize);
    loop {
        match bytes[at..] {
            [b'{', ..] | [b'<', b'%', ..] => depth += 1,
            [b'}', ..] if depth <= 1 => return Some(at + 1),
            [b'}', ..] | [b'%', b'>', ..] => depth = depth.saturating_sub(1),
            _ => {}
        }
        at = step(text, at)?;
    }
}

/// Where the prologue that goes on at `at` ends, just past its `%}`.
pub(super) fn end_of_prologue(text: &str, mut at: usize) -> Option<usize> {
    while !text.as_bytes()[at..].starts_with(b"%}") {
        at = step(text, at)?;
    }
    Some(at + 2)
}

/// Passes one comment, literal or byte. There is none at the end, or if a comment never closes.
fn step(text: &str, at: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let past = |closer: &str, from: usize| {
        text[from..].find(closer).map(|offset| from + offset + closer.len())
    };
    match bytes[at..] {
        [] => None,
        [b'/', b'*', ..] => past("*/", at + 2),
        [b'/', b'/', ..] => Some(end_of_line(bytes, at, b'\n').0),
        [b'`', ..] => past("`", at + 1).or(Some(at + 1)),
        [b'\'', ..] if follows_number(&bytes[..at]) => Some(at + 1),
        // A quote that its line does not close is an apostrophe, as in `#error don't`.
        [b'"' | b'\'', ..] => match raw_delimiter(text, at) {
            Some(delimiter) => past(&format!("){delimiter}\""), at + 1),
            None => end_of_literal(bytes, at).or(Some(at + 1)),
        },
        [b'\\', b'"' | b'\'', ..] | [b'<', b'<', ..] => Some(at + 2),
        _ => Some(at + 1),
    }
}

/// Where the string or character literal that opens at `start` ends, just past its quote.
pub(super) fn end_of_literal(bytes: &[u8], start: usize) -> Option<usize> {
    let (end, closed) = end_of_line(bytes, start + 1, bytes[start]);
    closed.then_some(end + 1)
}

/// The first unescaped `stop` or line end from `at` on, and whether it is `stop`.
fn end_of_line(bytes: &[u8], mut at: usize, stop: u8) -> (usize, bool) {
    loop {
        match bytes[at..] {
            [b'\\', b'\r', b'\n', ..] => at += 3,
            [b'\\', _, ..] => at += 2,
            [byte, ..] if byte == stop => return (at, true),
            [] | [b'\n' | b'\r', ..] => return (at, false),
            _ => at += 1,
        }
    }
}

/// Whether a `'` after `before` separates digits, as in `1'000`, but not in `u8'x'`.
fn follows_number(before: &[u8]) -> bool {
    let word = before
        .iter()
        .rev()
        .take(40)
        .take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'\'');
    before.last().is_some_and(u8::is_ascii_alphanumeric)
        && word.last().is_some_and(u8::is_ascii_digit)
}

/// The `x` of a C++ raw string `R"x( ... )x"` whose quote is at `quote`.
fn raw_delimiter(text: &str, quote: usize) -> Option<&str> {
    let before = text[..quote].strip_suffix('R').filter(|_| text[quote..].starts_with('"'))?;
    let before = ["u8", "u", "U", "L"]
        .iter()
        .find_map(|prefix| before.strip_suffix(prefix))
        .unwrap_or(before);
    let length = text.as_bytes()[quote + 1..].iter().take(17).position(|&byte| byte == b'(')?;
    let delimiter = &text[quote + 1..quote + 1 + length];
    let is_raw = !before.ends_with(|c: char| c.is_alphanumeric() || c == '_')
        && !delimiter.contains([' ', '"', '\\', ')', '\n']);
    is_raw.then_some(delimiter)
}
