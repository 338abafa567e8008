//! Documents as plain text for a terminal.

use std::borrow::Cow;
use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::{Block, Document, Outline, Table};

/// Prose is wrapped at this many columns.
const PROSE_WIDTH: usize = 100;
/// A column is padded to at most this width, so that one huge cell does not widen every row.
const WIDEST_COLUMN: usize = 160;

/// Draws `document`, with an empty line between blocks.
pub fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let blocks = document.blocks.iter().filter(|block| !matches!(block, Block::Graph(_)));
    for (index, block) in blocks.enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        match block {
            Block::Heading(text) => {
                let text = printable(text);
                writeln!(out, "{text}\n{}", "═".repeat(text.width().min(PROSE_WIDTH)))?;
            }
            Block::Paragraph(text) => write_prose("", text, out)?,
            Block::List(items) => items.iter().try_for_each(|item| write_prose("• ", item, out))?,
            Block::Code(code) => {
                code.lines().try_for_each(|line| writeln!(out, "{}", printable(line)))?
            }
            Block::Table(table) => write_table(table, out)?,
            Block::Tree(outline) => write_outline(outline, out)?,
            Block::Graph(_) => {}
        }
    }
    Ok(())
}

/// Draws `document` into a string.
pub fn to_string(document: &Document) -> String {
    let mut bytes = Vec::new();
    write(document, &mut bytes).expect("writing to memory cannot fail");
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Whether a terminal would act on `character` rather than show it.
pub(crate) fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}')
}

/// `text` with each control character spelt out, as in `\u{1b}`.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let spell = |character: char| match is_unprintable(character) {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    Cow::Owned(text.chars().map(spell).collect())
}

/// Wraps `text` at spaces, though never between backticks.
fn write_prose(bullet: &str, text: &str, out: &mut dyn Write) -> io::Result<()> {
    let indent = bullet.width();
    write!(out, "{bullet}")?;
    for (index, line) in text.split('\n').enumerate() {
        if index > 0 {
            write!(out, "\n{:indent$}", "")?;
        }
        let (mut column, mut in_code) = (indent, false);
        let is_break = |character: char| {
            in_code ^= character == '`';
            character == ' ' && !in_code
        };
        for (index, word) in printable(line).split(is_break).enumerate() {
            if index > 0 && column + 1 + word.width() > PROSE_WIDTH {
                write!(out, "\n{:indent$}", "")?;
                column = indent;
            } else if index > 0 {
                write!(out, " ")?;
                column += 1;
            }
            write!(out, "{word}")?;
            column += word.width();
        }
    }
    writeln!(out)
}

fn write_table(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    fn lines(text: &str, conflict: bool) -> Vec<Cow<'_, str>> {
        let mark = |line| if conflict { Cow::Owned(format!("[{line}]")) } else { line };
        text.lines().map(printable).map(mark).collect()
    }
    let headings: Vec<_> =
        table.columns.iter().map(|column| lines(&column.heading, false)).collect();
    let rows = || {
        table
            .rows
            .iter()
            .map(|row| row.iter().map(|cell| lines(&cell.text, cell.conflict)).collect::<Vec<_>>())
    };
    let mut widths: Vec<usize> = vec![0; headings.len()];
    for row in rows().chain([headings.clone()]) {
        for (width, cell) in widths.iter_mut().zip(&row) {
            *width =
                cell.iter().map(|line| line.width().min(WIDEST_COLUMN)).fold(*width, usize::max);
        }
    }

    let mut write_row = |row: &[Vec<Cow<'_, str>>]| {
        for line in 0..row.iter().map(Vec::len).max().unwrap_or(0) {
            let mut text = String::new();
            for ((cell, width), column) in row.iter().zip(&widths).zip(&table.columns) {
                let content = cell.get(line).map_or("", Cow::as_ref);
                let padding = " ".repeat(width.saturating_sub(content.width()));
                text.extend(if column.right_aligned {
                    [&padding, content, "  "]
                } else {
                    [content, &padding, "  "]
                });
            }
            writeln!(out, "{}", text.trim_end())?;
        }
        io::Result::Ok(())
    };
    if headings.iter().any(|heading| !heading.is_empty()) {
        write_row(&headings)?;
        write_row(
            &widths.iter().map(|&width| vec![Cow::Owned("─".repeat(width))]).collect::<Vec<_>>(),
        )?;
    }
    rows().try_for_each(|row| write_row(&row))
}

fn write_outline(outline: &Outline, out: &mut dyn Write) -> io::Result<()> {
    // Backwards, a node is its parent's last child if no sibling has been seen yet.
    let mut is_last = vec![false; outline.nodes.len()];
    let mut sibling_seen: Vec<bool> = Vec::new();
    for (index, node) in outline.nodes.iter().enumerate().rev() {
        sibling_seen.resize(node.depth + 1, false);
        is_last[index] = !std::mem::replace(&mut sibling_seen[node.depth], true);
    }
    let mut branches = Branches::default();
    outline
        .nodes
        .iter()
        .zip(is_last)
        .try_for_each(|(node, is_last)| branches.line(node.depth, is_last, &node.label, out))
}

/// Draws a tree line by line, in preorder.
#[derive(Default)]
pub(crate) struct Branches {
    /// The upright lines of the ancestors that have more children to come.
    margin: String,
    /// The margin's length at each depth.
    lengths: Vec<usize>,
}

impl Branches {
    pub(crate) fn line(
        &mut self,
        depth: usize,
        is_last: bool,
        label: &str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        self.lengths.truncate(depth);
        self.margin.truncate(self.lengths.last().copied().unwrap_or(0));
        let (branch, below) = match (depth, is_last) {
            (0, _) => ("", ""),
            (_, true) => ("└─ ", "   "),
            (_, false) => ("├─ ", "│  "),
        };
        [&self.margin, branch, &printable(label), "\n"]
            .iter()
            .try_for_each(|part| out.write_all(part.as_bytes()))?;
        self.margin.push_str(below);
        self.lengths.push(self.margin.len());
        Ok(())
    }
}
