//! Operator-precedence parsing with Floyd's relations.

#![allow(dead_code)]

mod declarations;
mod edges;
mod floyd;
mod functions;
mod names;
mod relations;
mod roles;
mod rules;
mod table;

pub use edges::EdgeTerminals;
pub use floyd::Relation;
pub use functions::{Cycle, Functions};
pub use relations::Relations;
