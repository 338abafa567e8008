//! Bottom-up parsing: LR(0), SLR, LALR, LR(1) and GLR, with conflict examples and error repair.
//!
//! The four deterministic methods differ only in which lookaheads allow a reduction. Each fills an
//! [`LrTable`] over an [`Automaton`] of item sets, and one [`LrParser`] runs any such table.
//! This crate knows no other parser and no particular language.

pub mod analysis;
mod automaton;
mod driver;
mod fast;
pub mod glr;
mod item;
mod lalr;
mod lr1;
mod parser;
pub mod repair;
mod table;

pub use automaton::{Automaton, StateId};
pub use item::Item;
pub use parser::LrParser;
pub use table::{Action, LrMethod, LrTable};
