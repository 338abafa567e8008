//! Top-down parsing: LL(1) and backtracking descent.

mod table;

pub use table::LlTable;
