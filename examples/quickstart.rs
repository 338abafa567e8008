//! Loads a grammar, chooses a parser at run time, parses, walks the tree and prints diagnostics.
//!
//! `cargo run --example quickstart -- ll1`

use parselab::{Error, Language, Method, Source};

fn main() -> Result<(), Error> {
    let language = Language::new(
        r#"settings -> setting*
                                    setting  -> id "=" num ";""#,
    )?;
    let method: Method = std::env::args().nth(1).as_deref().unwrap_or("slr").parse()?;
    let parser = language.parser(method)?;
    let source = Source::new("demo.conf", "width = 80; height = 24");
    let parsed = language.parse(parser.as_ref(), &source)?;
    for setting in parsed.tree().into_iter().flat_map(|tree| tree.root().children()) {
        println!("{}", setting.text());
    }
    eprint!("{}", parsed.report());
    Ok(())
}
