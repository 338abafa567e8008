//! One module for each command: its arguments, and the function that carries it out.

pub(crate) mod analyze;
pub(crate) mod check;
pub(crate) mod compare;
pub(crate) mod examples;
pub(crate) mod ir;
pub(crate) mod parse;
pub(crate) mod regex;
pub(crate) mod report;
pub(crate) mod run;
pub(crate) mod serve;
pub(crate) mod sets;
pub(crate) mod states;
pub(crate) mod symbols;
pub(crate) mod table;
pub(crate) mod tokens;
pub(crate) mod transform;
