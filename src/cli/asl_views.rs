//! ASL's typed AST and its phases, for `parse --ast` and `parse --stages`.

use parselab::{Source, Tree};
use parselab_render::Document;

use crate::console::{Console, Failure};

/// The typed AST of `tree`, which may be damaged. Errors of meaning are reported on `console`.
pub(crate) fn ast(_: &Source, _: &Tree<'_>, _: &mut Console) -> Result<Document, Failure> {
    Err(Failure::usage("not written yet"))
}

/// The program through every phase. Errors of meaning are reported on `console`.
pub(crate) fn stages(_: &Source, _: &Tree<'_>, _: &mut Console) -> Result<Document, Failure> {
    Err(Failure::usage("not written yet"))
}
