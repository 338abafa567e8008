//! Where the time goes, inside one process and on one thread: `phases PROGRAM`.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use parselab::{Grammar, Language, Lexer, Method, OnConflict, Token, TokenStream};

const RUNS: usize = 9;

/// The median time of `work`, in milliseconds.
fn time<T>(mut work: impl FnMut() -> T) -> f64 {
    let run = |_: usize| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut times: Vec<f64> = (0..RUNS).map(run).collect();
    times.sort_by(f64::total_cmp);
    times[RUNS / 2]
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::fs::read_to_string(std::env::args().nth(1).ok_or("usage: phases PROGRAM")?)?;
    let language = Language::asl();
    let read = || Grammar::parse(parselab::asl::GRAMMAR_TEXT);
    let scan = |lexer: &dyn Lexer| {
        let mut tokens = lexer.tokens(&text);
        while !black_box(tokens.next_batch()).is_empty() {}
    };
    let (logos, scanner) = (&parselab::asl::LogosLexer::new(), language.scanner()?);
    println!("| phase | building, ms | running, ms |\n| --- | --- | --- |");
    println!("| reading ASL's grammar | {:.2} | |", time(read));
    println!("| lexer `logos` | | {:.0} |", time(|| scan(logos)));
    println!(
        "| lexer `dfa` | {:.2} | {:.0} |",
        time(|| language.grammar().scanner()),
        time(|| scan(scanner))
    );

    let tokens: Vec<Token> = logos.tokens(&text).collect();
    for method in [Method::Slr, Method::Lalr, Method::Lr1, Method::Ll1, Method::OpPrec, Method::Glr]
    {
        let parser = language.parser(method)?;
        let parse = || parser.parse(TokenStream::new(&text, tokens.iter().copied()));
        parse()?;
        let building = time(|| method.build(language.grammar(), OnConflict::Refuse));
        println!("| parser `{method}`, with its tree | {building:.2} | {:.0} |", time(parse));
    }
    Ok(())
}
