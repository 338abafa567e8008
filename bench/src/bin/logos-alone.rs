//! The floor: reads a program, scans it with logos, and prints the number of tokens.

use std::error::Error;

use logos::Logos;
use parselab_bench::Token;

fn main() -> Result<(), Box<dyn Error>> {
    let text =
        std::fs::read_to_string(std::env::args().nth(1).ok_or("usage: logos-alone PROGRAM")?)?;
    println!("{}", Token::lexer(&text).flatten().count());
    Ok(())
}
