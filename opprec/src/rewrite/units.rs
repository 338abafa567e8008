//! Substituting into a unit rule that has a precedence of its own.
//!
//! A unit rule is never a handle, so the table cannot say that it gives way to a terminal. With its
//! operand written out wherever that is used, it ends a handle like any other rule:
//!
//! ```text
//! S → H %prec low | H else S     H → if c S     become     S → if c S | if c S else S
//! ```

use parselab_lexer::LimitError;

use super::Growth;
use crate::declarations::Declarations;
use crate::rules::{Part, Rule, Rules, final_markers};

pub(crate) fn expose_declared_units(
    rules: &mut Rules,
    declared: &Declarations,
) -> Result<(), LimitError> {
    let gives_way = |rule: &&Rule| {
        rule.symbols().count() == 1
            && final_markers(&rule.parts).any(|unit| declared.winners(unit).next().is_some())
    };
    let operands: Vec<_> =
        rules.rules.iter().filter(gives_way).filter_map(Rule::first_operand).collect();
    let mut spent = 0;
    for operand in operands {
        let (own, mut pending): (Vec<Rule>, Vec<Rule>) =
            rules.rules.iter().rev().cloned().partition(|rule| rule.left == operand);
        let place =
            |rule: &Rule| rule.parts.iter().position(|&part| part == Part::Operand(operand));
        if operand == rules.grammar.start() || own.iter().any(|rule| place(rule).is_some()) {
            continue;
        }
        let mut growth = Growth { copies: spent, ..Growth::default() };
        while let Some(rule) = pending.pop() {
            let Some(at) = place(&rule) else {
                growth.push(rule)?;
                continue;
            };
            for inner in &own {
                let whole = rule.replaced(at..=at, &inner.parts);
                growth.spend(&whole.parts)?;
                pending.push(whole);
            }
        }
        spent = growth.copies;
        growth.finish(rules);
    }
    Ok(())
}
