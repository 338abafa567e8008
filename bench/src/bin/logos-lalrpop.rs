//! The logos + LALRPOP peer: prints the numbers of nodes and leaves in a program's tree.

use std::error::Error;

use logos::Logos;
use parselab_bench::{Token, Tree, asl::ProgramParser};

fn main() -> Result<(), Box<dyn Error>> {
    let text =
        std::fs::read_to_string(std::env::args().nth(1).ok_or("usage: logos-lalrpop PROGRAM")?)?;
    let tokens =
        Token::lexer(&text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    let mut tree = Tree::with_room_for(text.len());
    ProgramParser::new().parse(&mut tree, tokens).map_err(|error| format!("{error:?}"))?;
    let (nodes, leaves) = tree.size();
    println!("{nodes} {leaves}");
    Ok(())
}
