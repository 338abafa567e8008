//! Warnings about variables that are never used, or are read where no path has yet set them.
//!
//! ASL has no loops, so some path leads from a statement to every later one, with one exception:
//! from the first branch of an `If` into its `Else`. So a variable may be set if it was set earlier
//! in the text, outside the first branches of the `If`s whose `Else` we are in. One place of
//! setting for each variable is enough, which keeps the pass linear however deep the nesting.

use parselab_lexer::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use super::findings::Findings;
use crate::{ExpressionKind, Program, StatementKind, Step, Type, Variable, VariableId};

/// `excused` are the variables that a misspelt name may have meant.
pub(super) fn warn(
    program: &Program<'_>,
    excused: &FxHashSet<VariableId>,
    findings: &mut Findings<'_>,
) {
    let mut is_used = vec![false; program.variables.len()];
    let used = program.uses.iter().map(|found| &found.variable).chain(excused);
    used.for_each(|variable| is_used[variable.index()] = true);
    for (variable, _) in program.variables.iter().zip(is_used).filter(|(_, is_used)| !is_used) {
        findings.warning(variable.span, || unused(variable));
    }

    let mut flow = Flow { set_at: vec![None; program.variables.len()], not_taken: Vec::new() };
    let mut silenced = excused.clone();
    for step in program.walk() {
        let (Step::Statement(id) | Step::Else(id) | Step::EndIf(id)) = step;
        match (step, &program[id].kind) {
            (Step::Statement(_), _) => {
                for part in program[id].values().flat_map(|value| program.postorder(value)) {
                    if let ExpressionKind::Variable(variable) = program[part].kind
                        && !flow.may_be_set(variable)
                        && silenced.insert(variable)
                    {
                        let span = program[part].span;
                        findings.warning(span, || unset(&program[variable], span));
                    }
                }
                for &target in program[id].targets() {
                    if let ExpressionKind::Variable(variable) = program[target].kind {
                        flow.set(variable, program[target].span);
                    }
                }
            }
            (Step::Else(_), StatementKind::If(_, then, _)) => {
                flow.not_taken.push(program[*then].span);
            }
            (Step::EndIf(_), StatementKind::If(_, _, Some(_))) => drop(flow.not_taken.pop()),
            _ => {}
        }
    }
}

struct Flow {
    /// For each variable, the offset of a place that sets it.
    set_at: Vec<Option<usize>>,
    /// The first branches of the `If`s whose `Else` we are in, in the order of the text.
    not_taken: Vec<Span>,
}

impl Flow {
    fn may_be_set(&self, variable: VariableId) -> bool {
        self.set_at[variable.index()].is_some_and(|offset| {
            let next = self.not_taken.partition_point(|branch| branch.end() <= offset);
            self.not_taken.get(next).is_none_or(|branch| offset < branch.start())
        })
    }

    fn set(&mut self, variable: VariableId, place: Span) {
        if !self.may_be_set(variable) {
            self.set_at[variable.index()] = Some(place.start());
        }
    }
}

fn unused(variable: &Variable<'_>) -> Diagnostic {
    Diagnostic::warning("unused-variable", format!("`{}` is never used", variable.name))
        .with_label(variable.span, "declared here")
        .with_help("remove it from its declaration")
}

fn unset(variable: &Variable<'_>, span: Span) -> Diagnostic {
    let name = variable.name;
    let value = match variable.ty {
        Some(Type::Integer) => "0",
        Some(Type::Real) => "0.0",
        _ => "empty",
    };
    Diagnostic::warning("unset-variable", format!("`{name}` is read before it is set"))
        .with_label(span, format!("still {value} here"))
        .with_help(format!("give it a value first, with `{name} = …` or `Input {name}`"))
}
