//! `parselab regex`.

use parselab::lexer::Regex;
use parselab::{Error, Source};
use parselab_render::views::regex::{self, Options, Stage};

use crate::console::{Console, Format, Outcome};

/// Show the automata of a regular expression: NFA, DFA and minimal DFA
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  parselab regex '(a|b)*abb' --steps\n  parselab regex '[0-9]+(\\.[0-9]+)?' --stage min --match 3.14"
)]
pub(crate) struct Args {
    /// The regular expression; put it in quotes for the shell
    #[arg(allow_hyphen_values = true)]
    pattern: String,
    /// Show one automaton only [default: all three; `min` in json, dot and svg]
    #[arg(long, value_enum)]
    stage: Option<StageChoice>,
    /// Show the path that this string takes; the status is 1 unless all of it matches
    #[arg(long = "match", value_name = "S", allow_hyphen_values = true)]
    text: Option<String>,
    /// Show the working: ε-closures, subsets and rounds of the partition
    #[arg(long)]
    steps: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum StageChoice {
    Nfa,
    Dfa,
    Min,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Outcome {
    let source = Source::new("<pattern>", &args.pattern);
    let pattern = Regex::parse(source.text()).map_err(|error| Error::new(&source, [error]))?;
    console.report(Some(&source), pattern.warnings());
    let shows_one = matches!(console.format(), Format::Json | Format::Dot | Format::Svg);
    let stage = match args.stage {
        Some(StageChoice::Nfa) => Some(Stage::Nfa),
        Some(StageChoice::Dfa) => Some(Stage::Dfa),
        Some(StageChoice::Min) => Some(Stage::Minimal),
        None => shows_one.then_some(Stage::Minimal),
    };
    let options = Options { stage, steps: args.steps, text: args.text.as_deref() };
    let (document, matches) = regex::automata(&pattern, options)?;
    if matches == Some(false) {
        console.set_status(1);
    }
    console.show(&document)
}
