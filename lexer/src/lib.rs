//! Source text, tokens, and scanners built from regular expressions.
//!
//! This is the bottom crate: it knows nothing of grammars. It holds what every later phase
//! shares ([`Source`], [`Span`], [`Diagnostic`]) and the [`TokenStream`] that every parser takes.

mod decode;
mod diagnostic;
mod id;
mod limit;
mod scanner;
mod source;
mod span;
mod stream;
mod token;

pub use diagnostic::{Diagnostic, Label, Severity, Suggestion};
pub use limit::{Limit, LimitError};
pub use scanner::Scanner;
pub use source::{Position, SOURCE_BYTES, Source};
pub use span::Span;
pub use stream::{Lexer, TokenStream};
pub use token::{TerminalId, Token};
