//! What commands take in: files, grammars and the choice of a lexer and a parser.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use parselab::asl::LogosLexer;
use parselab::grammar::PatternKind;
use parselab::lexer::SOURCE_BYTES;
use parselab::{Diagnostic, Error, Language, Method, Source};

use crate::commands::examples;
use crate::console::{Console, Failure};

/// The name of the built-in grammar.
const ASL: &str = "asl";

// A text and its language: `[FILE | --text S] [--grammar GRAMMAR] [--lexer L]`.
#[derive(clap::Args)]
pub(crate) struct InputArgs {
    /// The file to read: a path, `-` for standard input, or `example:NAME`
    file: Option<PathBuf>,
    /// The text itself, in place of a file
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    text: Option<String>,
    /// A grammar file, `asl` for the built-in one, or `example:NAME`
    #[arg(long, default_value = ASL)]
    grammar: PathBuf,
    /// The scanner [default: logos for ASL under 1 MiB, else dfa]
    #[arg(long, value_enum)]
    lexer: Option<LexerChoice>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum LexerChoice {
    Logos,
    Dfa,
}

impl InputArgs {
    pub(crate) fn is_asl(&self) -> bool {
        self.grammar == Path::new(ASL)
    }

    /// Whether a file or a text was named.
    pub(crate) fn has_text(&self) -> bool {
        self.file.is_some() || self.text.is_some()
    }

    /// The grammar with the chosen lexer. Its warnings are reported.
    pub(crate) fn language(&self, console: &mut Console) -> Result<Language, Failure> {
        if self.grammar == Path::new("-") && self.file.as_deref() == Some(Path::new("-")) {
            return Err(Failure::usage(
                "standard input can hold the grammar or the text, not both",
            ));
        }
        if let (Some(file), Some(_)) = (&self.file, &self.text) {
            let file = file.display();
            return Err(Failure::usage(format!(
                "both a file and `--text` give the text; if `{file}` is the grammar, write `--grammar {file}`"
            )));
        }
        let language = read_grammar(&self.grammar, console)?;
        match (self.lexer, self.is_asl()) {
            (Some(LexerChoice::Logos), false) => Err(Failure::usage(
                "`--lexer logos` scans only the built-in `asl`; use `--lexer dfa`",
            )),
            (Some(LexerChoice::Logos), true) => Ok(language.with_lexer(LogosLexer::new())),
            (Some(LexerChoice::Dfa), true) => {
                let scanner = language.scanner()?.clone();
                Ok(language.with_lexer(scanner))
            }
            _ => Ok(language),
        }
    }

    /// The text. With neither a file nor `--text`, it comes from a pipe on standard input.
    pub(crate) fn source(&self, console: &mut Console) -> Result<Source, Failure> {
        match (&self.text, &self.file) {
            (Some(text), _) => Ok(Source::new("<text>", text)),
            (None, Some(path)) => Ok(read_source(path, console)?),
            (None, None) if io::IsTerminal::is_terminal(&io::stdin()) => {
                Err(Failure::usage("name a FILE, or give the text with `--text`"))
            }
            (None, None) => Ok(read_source(Path::new("-"), console)?),
        }
    }
}

/// Reads `--parser P`.
pub(crate) fn method_parser() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(
        Method::ALL.iter().map(|method| PossibleValue::new(method.name()).alias(method.title())),
    )
    .try_map(|name| name.parse::<Method>())
}

/// Reads a GRAMMAR argument, and reports its warnings.
pub(crate) fn read_grammar(path: &Path, console: &mut Console) -> Result<Language, Error> {
    if path == Path::new(ASL) {
        return Ok(Language::asl());
    }
    let language = Language::from_source(read_source(path, console)?)?;
    let grammar = language.grammar();
    console.report(Some(language.file()), grammar.warnings());
    // Only a regex can be malformed or never win, so without one the scanner can wait.
    let mut patterns =
        grammar.terminals().flat_map(|id| grammar[id].patterns()).chain(grammar.skips());
    if patterns.any(|pattern| pattern.kind == PatternKind::Regex) {
        console.report(Some(language.file()), language.scanner()?.warnings());
    }
    Ok(language)
}

/// Reads and decodes a file, standard input for `-`, or a built-in example.
pub(crate) fn read_source(path: &Path, console: &mut Console) -> Result<Source, Error> {
    if let Some(name) = path.to_str().and_then(|path| path.strip_prefix(examples::PREFIX)) {
        return Ok(examples::find(name)?.source());
    }
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
    let unreadable = |error: io::Error| {
        Diagnostic::error("unreadable-file", format!("cannot read `{name}`: {}", cause(&error)))
    };
    console.destination.protect(if is_stdin { Path::new("/dev/stdin") } else { path });

    let mut bytes = Vec::new();
    let reader: Box<dyn Read> = if is_stdin {
        Box::new(io::stdin())
    } else {
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        let size = usize::try_from(size).unwrap_or(usize::MAX);
        SOURCE_BYTES.check(size)?;
        bytes.reserve_exact(size);
        Box::new(file)
    };
    reader.take(SOURCE_BYTES.max() as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    SOURCE_BYTES.check(bytes.len())?;
    let (source, warning) = Source::decode(name, bytes)?;
    console.report(Some(&source), &warning);
    Ok(source)
}

/// An operating system's error in a person's words.
pub(crate) fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder, not a file".to_owned(),
        io::ErrorKind::PermissionDenied => "permission denied".to_owned(),
        _ => error.to_string(),
    }
}
