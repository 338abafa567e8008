//! Source text, tokens, and scanners built from regular expressions.
//!
//! This is the bottom crate: it knows nothing of grammars. It holds what every later phase
//! shares ([`Source`], [`Span`], [`Diagnostic`]) and the [`TokenStream`] that every parser takes.
//! It is also a scanner generator: a [`Regex`] goes through the [`automata`] to a [`Scanner`].

pub mod automata;
mod decode;
mod diagnostic;
mod id;
mod limit;
mod positions;
mod regex;
mod scanner;
mod source;
mod span;
mod stream;
mod token;

pub use diagnostic::{Diagnostic, Label, Severity, Suggestion};
#[doc(hidden)]
pub use limit::Limit;
pub use limit::LimitError;
pub use positions::Positions;
pub use regex::Regex;
pub use scanner::{Scanner, ScannerBuilder};
#[doc(hidden)]
pub use source::SOURCE_BYTES;
pub use source::{Position, Source};
pub use span::Span;
pub use stream::{Lexer, TokenStream};
pub use token::{TerminalId, Token};
