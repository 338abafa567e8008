//! What each production of ASL's grammar means, worked out once so that the walk compares no names.

use parselab_grammar::{Grammar, Production};

use crate::{Arithmetic, Relation, Type};

#[derive(Clone, Copy)]
pub(super) enum Rule {
    Declaration,
    Variable,
    Type(Type),
    Assign,
    Print,
    Input,
    If {
        has_else: bool,
    },
    Condition,
    Relation(Relation),
    Arithmetic(Arithmetic),
    Plus,
    Minus,
    Number,
    Text,
    /// An expression that is just a variable.
    Value,
    /// A rule that only passes on what is inside it, such as `( expression )`.
    Transparent,
}

/// The meaning of each production, if `grammar` is ASL's.
pub(super) fn of(grammar: &Grammar) -> Option<Vec<Rule>> {
    let texts = |grammar: &Grammar| -> Vec<String> {
        grammar.productions().map(|id| grammar.production_text(id)).collect()
    };
    let rules = grammar.productions().map(|id| rule(grammar, &grammar[id]));
    (texts(grammar) == texts(crate::grammar())).then(|| rules.collect())
}

fn rule(grammar: &Grammar, production: &Production) -> Rule {
    let right: Vec<&str> = production.right().iter().map(|&symbol| grammar.name(symbol)).collect();
    match (grammar.name(production.left()), &right[..]) {
        ("declaration", _) => Rule::Declaration,
        ("variable", _) => Rule::Variable,
        ("type", ["integer"]) => Rule::Type(Type::Integer),
        ("type", ["real"]) => Rule::Type(Type::Real),
        ("type", ["char"]) => Rule::Type(Type::Char),
        ("type", ["string"]) => Rule::Type(Type::String),
        ("assign_statement", _) => Rule::Assign,
        ("print_statement", _) => Rule::Print,
        ("input_statement", _) => Rule::Input,
        ("if_statement", _) => Rule::If { has_else: right.contains(&"else") },
        ("condition", _) => Rule::Condition,
        ("relop", ["<"]) => Rule::Relation(Relation::Less),
        ("relop", ["<="]) => Rule::Relation(Relation::AtMost),
        ("relop", ["=" | "=="]) => Rule::Relation(Relation::Equal),
        ("relop", ["<>"]) => Rule::Relation(Relation::Unequal),
        ("relop", [">="]) => Rule::Relation(Relation::AtLeast),
        ("relop", [">"]) => Rule::Relation(Relation::Greater),
        ("expression", [_, "+", _]) => Rule::Arithmetic(Arithmetic::Add),
        ("expression", [_, "-", _]) => Rule::Arithmetic(Arithmetic::Subtract),
        ("expression", [_, "*", _]) => Rule::Arithmetic(Arithmetic::Multiply),
        ("expression", [_, "/", _]) => Rule::Arithmetic(Arithmetic::Divide),
        ("expression", ["+", _]) => Rule::Plus,
        ("expression", ["-", _]) => Rule::Minus,
        ("expression", ["num"]) => Rule::Number,
        ("expression", ["text"]) => Rule::Text,
        ("expression", ["variable"]) => Rule::Value,
        _ => Rule::Transparent,
    }
}
