//! Operator-precedence parsing with Floyd's relations, for whole programs and natural grammars.
//!
//! | file | job |
//! | --- | --- |
//! | `edges` | operator grammars; LEADING and TRAILING |
//! | `floyd`, `table`, `relations` | the relations `<`, `=` and `>` |
//! | `declarations` | which clashes `%left` and its kin may settle |
//! | `functions` | precedence functions f and g |
//! | `driver`, `trace` | the shift/reduce loop |
//! | `handles`, `readings`, `restore` | rejecting what the grammar rejects; the author's tree |
//! | `search`, `rules`, `rewrite`, `roles`, `guide` | making a natural grammar fit the method |
//! | `operator_form` | any grammar as a plain operator grammar |
//!
//! This crate knows no other parsing method and no particular language.

mod declarations;
mod driver;
mod edges;
mod floyd;
mod functions;
mod guide;
mod handles;
mod matrix;
mod names;
mod operator_form;
mod parser;
mod readings;
mod relations;
mod restore;
mod rewrite;
mod roles;
mod rules;
mod search;
mod table;
mod trace;

pub use edges::EdgeTerminals;
pub use floyd::Relation;
pub use functions::{Cycle, Functions};
pub use operator_form::operator_form;
pub use parser::OpPrecParser;
pub use relations::Relations;
