//! The part of a source that one diagnostic shows.
//!
//! codespan-reporting prints lines whole and raw, and only LF ends a line for it. So it is given
//! a small file of its own: just the lines pointed at, cut to windows around the labels, with
//! control characters spelt out, and numbered as in the real source.

use std::ops::Range;

use codespan_reporting::files::{Error, Files};
use parselab_lexer::{Diagnostic, Source, Span, Suggestion};

use crate::text::{is_unprintable, printable};

/// A line of up to this many bytes is shown whole.
const WHOLE_LINE: usize = 200;
/// Of a longer line, this many characters are shown on each side of each end of a label.
const CONTEXT: usize = 40;

#[derive(Default)]
pub(super) struct Excerpt {
    name: String,
    text: String,
    /// For each line of `text`, its number in the source and where it starts.
    lines: Vec<(usize, usize)>,
    /// Where each label of the diagnostic is in `text`.
    ranges: Vec<Range<usize>>,
    column: usize,
}

impl Excerpt {
    pub(super) fn new(source: &Source, diagnostic: &Diagnostic) -> Self {
        let places: Vec<(usize, Span)> =
            diagnostic.labels().iter().map(|label| on_one_line(source, label.span)).collect();
        let mut numbers: Vec<usize> = places.iter().map(|&(line, _)| line).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let mut excerpt = Self {
            name: printable(source.name()).into_owned(),
            ranges: vec![0..0; places.len()],
            column: diagnostic.span().map_or(1, |span| source.position(span.start()).column),
            ..Self::default()
        };
        for number in numbers {
            // A gap of one line is shown, and a gap of two or more is drawn as a break.
            let after_last = excerpt.lines.last().map_or(number, |&(last, _)| last + 1);
            for between in (after_last..number).take(2) {
                excerpt.push_line(source, between, &[]);
            }
            excerpt.push_line(source, number, &places);
        }
        excerpt
    }

    pub(super) fn ranges(&self) -> &[Range<usize>] {
        &self.ranges
    }

    fn push_line(&mut self, source: &Source, number: usize, places: &[(usize, Span)]) {
        self.lines.push((number, self.text.len()));
        let here = || {
            places
                .iter()
                .enumerate()
                .filter(|(_, (line, _))| *line == number)
                .map(|(index, &(_, span))| (index, span))
        };
        let points: Vec<usize> = here().flat_map(|(_, span)| [span.start(), span.end()]).collect();
        let shown = push_window(source.text(), source.line_span(number), &points, &mut self.text);
        for ((index, _), ends) in here().zip(shown.chunks(2)) {
            self.ranges[index] = ends[0]..ends[1];
        }
        self.text.push('\n');
    }
}

/// The line with the edits made, if they all fall on one line.
pub(super) fn mended_line(source: &Source, edits: &[Suggestion]) -> Option<String> {
    let mut edits: Vec<&Suggestion> = edits.iter().collect();
    edits.sort_by_key(|edit| edit.span);
    let line = source.line_span(source.line_of(edits.first()?.span.start()));
    let (mut mended, mut points, mut copied) = (String::new(), Vec::new(), line.start());
    for edit in edits {
        mended.push_str(source.text().get(copied..edit.span.start())?);
        points.push(mended.len());
        mended.push_str(&edit.replacement);
        copied = edit.span.end();
    }
    mended.push_str(source.text().get(copied..line.end())?);
    if mended.contains(['\n', '\r']) {
        return None;
    }
    let mut shown = String::new();
    push_window(&mended, Span::new(0, mended.len()), &points, &mut shown);
    Some(shown.trim().replace('\t', " ")).filter(|line| !line.is_empty())
}

/// The line on which `span` starts, and the part of `span` that lies on it.
fn on_one_line(source: &Source, span: Span) -> (usize, Span) {
    let number = source.line_of(span.start());
    let line = source.line_span(number);
    let inside = |offset: usize| {
        let offsets = (line.start()..=offset.min(line.end())).rev();
        offsets.into_iter().find(|&at| source.text().is_char_boundary(at)).unwrap_or(line.start())
    };
    (number, Span::new(inside(span.start()), inside(span.end())))
}

/// Appends the parts of `line` near `points`, and gives the place in `shown` of each point.
fn push_window(text: &str, line: Span, points: &[usize], shown: &mut String) -> Vec<usize> {
    let around = |point: usize| {
        let before =
            text[line.start()..point].char_indices().nth_back(CONTEXT).map_or(0, |(at, _)| at);
        let after = text[point..line.end()]
            .char_indices()
            .nth(CONTEXT)
            .map_or(line.end(), |(at, _)| point + at);
        line.start() + before..after
    };
    let mut windows: Vec<Range<usize>> = points.iter().copied().map(around).collect();
    if line.len() <= WHOLE_LINE {
        windows.push(line.range());
    } else if windows.is_empty() {
        windows.push(around(line.start()));
    }
    windows.sort_by_key(|window| window.start);

    let mut places = vec![shown.len(); points.len()];
    let mut copied = line.start();
    for window in windows {
        if window.start > copied {
            shown.push('…');
            copied = window.start;
        }
        let mut characters = text[copied..window.end.max(copied)].chars();
        loop {
            places
                .iter_mut()
                .zip(points)
                .filter(|&(_, &point)| point == copied)
                .for_each(|(place, _)| *place = shown.len());
            let Some(character) = characters.next() else { break };
            match character != '\t' && is_unprintable(character) {
                true => shown.extend(character.escape_default()),
                false => shown.push(character),
            }
            copied += character.len_utf8();
        }
    }
    shown.extend((copied < line.end()).then_some('…'));
    places
}

impl<'a> Files<'a> for Excerpt {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, Error> {
        Ok(self.lines.partition_point(|&(_, start)| start <= offset).saturating_sub(1))
    }

    fn line_number(&'a self, (): (), index: usize) -> Result<usize, Error> {
        Ok(self.lines.get(index).map_or(0, |&(number, _)| number))
    }

    /// Asked only about the main label.
    fn column_number(&'a self, (): (), _: usize, _: usize) -> Result<usize, Error> {
        Ok(self.column)
    }

    fn line_range(&'a self, (): (), index: usize) -> Result<Range<usize>, Error> {
        let start_of =
            |index: usize| self.lines.get(index).map_or(self.text.len(), |&(_, start)| start);
        Ok(start_of(index)..start_of(index + 1))
    }
}
