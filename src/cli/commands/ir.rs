//! `parselab ir`.

use crate::console::{Console, Failure, Outcome};

/// Not written yet
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parselab ir")]
pub(crate) struct Args {}

pub(crate) fn run(_: &Args, _: &mut Console) -> Outcome {
    Err(Failure::usage("not written yet"))
}
