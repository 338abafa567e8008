//! Every export, on documents made for the purpose. `.ci/exports` gives them to the real tools.

mod pictures;
mod texts;

use parselab_render::export::{self, Export};
use parselab_render::{Block, Document};

fn document(blocks: impl IntoIterator<Item: Into<Block>>) -> Document {
    let mut document = Document::new();
    blocks.into_iter().for_each(|block| document.push(block));
    document
}

/// The export, or the message of its refusal, which must come before any output.
fn try_export(document: &Document, format: Export) -> Result<String, String> {
    let mut out = Vec::new();
    match export::write(document, format, &mut out).unwrap() {
        Ok(()) => Ok(String::from_utf8(out).unwrap()),
        Err(error) => {
            assert!(out.is_empty());
            Err(error.message().to_owned())
        }
    }
}

#[track_caller]
fn export(document: &Document, format: Export) -> String {
    try_export(document, format).unwrap()
}
