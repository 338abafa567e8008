//! A calculator: evaluates a tree from the leaves up, with a stack and no recursion.
//!
//! `cargo run --example calculator -- '2 ^ 3 ^ 2 - (1 + 1) * -6'`

use std::process::ExitCode;

use parselab::{Error, Language, Method, Node, Source, Tree};

const GRAMMAR: &str = "
    %left  + -
    %left  * /
    %right neg
    %right ^
    E -> E + E | E - E | E * E | E / E | E ^ E | - E %prec neg | ( E ) | num";

fn main() -> Result<ExitCode, Error> {
    let text: String =
        std::env::args().nth(1).unwrap_or_else(|| "2 ^ 3 ^ 2 - (1 + 1) * -6".to_owned());
    let (language, source) = (Language::new(GRAMMAR)?, Source::new("<argument>", text));
    let parsed = language.parse(language.parser(Method::OpPrec)?.as_ref(), &source)?;
    eprint!("{}", parsed.report());
    let Some(value) = parsed.tree().filter(|_| parsed.diagnostics().is_empty()).and_then(evaluate)
    else {
        return Ok(ExitCode::FAILURE);
    };
    println!("{value}");
    Ok(ExitCode::SUCCESS)
}

/// In postorder, the values of a node's operands are on top of the stack when it comes.
fn evaluate(tree: &Tree<'_>) -> Option<f64> {
    let mut values: Vec<f64> = Vec::new();
    for node in tree.postorder().filter(|node| node.name() == "E") {
        let shape: Vec<&str> = node.children().map(Node::name).collect();
        let value = match shape[..] {
            ["num"] => node.text().parse().ok()?,
            ["-", _] => -values.pop()?,
            ["E", operator, "E"] => {
                let (right, left) = (values.pop()?, values.pop()?);
                match operator {
                    "+" => left + right,
                    "-" => left - right,
                    "*" => left * right,
                    "/" => left / right,
                    _ => left.powf(right),
                }
            }
            _ => values.pop()?,
        };
        values.push(value);
    }
    values.pop()
}
