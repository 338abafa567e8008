//! Each algorithm's data, laid out as its textbook lays it out.

pub mod analysis;
pub mod derivation;
pub mod forest;
pub mod ll;
pub mod lr;
pub mod opprec;
pub mod regex;
pub mod rewrite;
pub mod sets;
pub mod tokens;
pub mod trace;

/// `1 state` or `2 states`.
pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
