//! How well mistakes are reported: `recovery [--show] PROGRAM...`.
//!
//! Each valid ASL program is broken many times, by dropping, replacing or inserting a random
//! token. Mutants that are still valid are thrown away. `--show` prints the ones that miss.

use std::error::Error;
use std::ops::Range;

use fastrand::Rng;
use parselab::{Language, Method, Parser, Source, Token};

const MUTANTS_PER_PROGRAM: usize = 100;
/// Mistakes count as well separated if this many lines lie between them.
const LINES_APART: usize = 5;
/// One text for each of ASL's terminals.
const WORDS: &str = r#"Begin End Print Input If Else integer char real string zed 42 "hi" + - * / = ( ) , : . < > <= >= == <>"#;

/// Text to put in place of some bytes, and the line where that happens.
struct Mistake {
    bytes: Range<usize>,
    text: String,
    line: usize,
}

struct Program<'a> {
    language: &'a Language,
    parser: &'a dyn Parser,
    source: Source,
    tokens: Vec<Token>,
}

impl Program<'_> {
    /// A random mistake that makes the program invalid.
    fn mistake(&self, rng: &mut Rng) -> Result<Mistake, Box<dyn Error>> {
        let words: Vec<&str> = WORDS.split(' ').collect();
        loop {
            let span = self.tokens[rng.usize(..self.tokens.len())].span();
            let word = format!(" {} ", words[rng.usize(..words.len())]);
            let (bytes, text) = match rng.usize(..3) {
                0 => (span.range(), " ".to_owned()),
                1 => (span.range(), word),
                _ => (span.start()..span.start(), word),
            };
            let mistake = Mistake { bytes, text, line: self.source.line_of(span.start()) };
            let mutant = self.with(&[&mistake]);
            if self.parser.parse(self.language.lexer()?.tokens(mutant.text())).is_err() {
                return Ok(mistake);
            }
        }
    }

    /// The program with `mistakes`, which are in order.
    fn with(&self, mistakes: &[&Mistake]) -> Source {
        let mut text = self.source.text().to_owned();
        for mistake in mistakes.iter().rev() {
            text.replace_range(mistake.bytes.clone(), &mistake.text);
        }
        Source::new("mutant", text)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let (flags, paths): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|arg| arg == "--show");
    let shows_misses = !flags.is_empty();
    let language = Language::asl();
    let parser = language.parser(Method::Slr)?;
    let mut rng = Rng::with_seed(1);
    let (mut trials, mut one_error, mut right_line, mut three_errors, mut trees) = (0, 0, 0, 0, 0);
    for path in &paths {
        let source = Source::new(path, std::fs::read_to_string(path)?);
        let tokens = language.lexer()?.tokens(source.text()).collect();
        let program = Program { language: &language, parser: parser.as_ref(), source, tokens };
        for _ in 0..MUTANTS_PER_PROGRAM {
            let mistake = program.mistake(&mut rng)?;
            let mutant = program.with(&[&mistake]);
            let parsed = language.parse(program.parser, &mutant)?;
            let is_one = parsed.diagnostics().len() == 1;
            let is_on_line = parsed.diagnostics()[0]
                .span()
                .is_some_and(|span| mutant.line_of(span.start()) == mistake.line);
            if shows_misses && !(is_one && is_on_line) {
                let original =
                    &program.source.text()[program.source.line_span(mistake.line).range()];
                println!("line {} was: {original}\n{}", mistake.line, parsed.report());
            }

            let three = loop {
                let mut three = [
                    program.mistake(&mut rng)?,
                    program.mistake(&mut rng)?,
                    program.mistake(&mut rng)?,
                ];
                three.sort_by_key(|mistake| mistake.line);
                if three.windows(2).all(|pair| pair[1].line - pair[0].line > LINES_APART) {
                    break program.with(&three.each_ref());
                }
            };
            trials += 1;
            one_error += usize::from(is_one);
            right_line += usize::from(is_on_line);
            trees += usize::from(parsed.tree().is_some());
            three_errors +=
                usize::from(language.parse(program.parser, &three)?.diagnostics().len() == 3);
        }
    }
    println!("| of {trials} trials | share |\n| --- | --- |");
    for (measure, count) in [
        ("one mistake gives exactly one error", one_error),
        ("the first error is on the line of the mistake", right_line),
        ("three separate mistakes give three errors", three_errors),
        ("a tree is still built", trees),
    ] {
        println!("| {measure} | {:.1}% |", 100.0 * count as f64 / trials as f64);
    }
    Ok(())
}
