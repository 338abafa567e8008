//! The lesson page and the playground: one page and one script, fed in two ways.
//!
//! The script asks questions about a [`Lesson`]: its diagnostics, which parsers apply, one of its
//! views. `report` writes every answer into the page. `serve` answers each as it is asked.

mod answer;
mod http;
mod lesson;
mod link;
pub(crate) mod page;
pub(crate) mod server;
mod stepper;
mod view;
pub(crate) mod worker;

pub(crate) use lesson::Lesson;
