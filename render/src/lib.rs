//! Tables, trees, automata and diagnostics drawn as text, JSON, Markdown, LaTeX, DOT, SVG and HTML.

mod view;

pub use view::{Block, Cell, Document, Graph, Outline, Role, Shape, Table};
