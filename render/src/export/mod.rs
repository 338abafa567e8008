//! Documents for slides, exam sheets and web pages.

use std::io::{self, Write};

use crate::Document;

/// A format to export in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Export {
    /// Markdown.
    Markdown,
    /// LaTeX: a fragment, or a whole document.
    Latex {
        /// Whether to write a whole document.
        standalone: bool,
    },
    /// Graphviz's language.
    Dot,
    /// A picture.
    Svg,
}

/// Draws `document`. The inner error says why this format cannot show it.
pub fn write(
    _: &Document,
    format: Export,
    _: &mut dyn Write,
) -> io::Result<Result<(), parselab_lexer::Diagnostic>> {
    Ok(Err(parselab_lexer::Diagnostic::error("usage", format!("{format:?} is not written yet"))))
}
