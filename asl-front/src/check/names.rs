//! The symbol table: declaring names, and finding what a name refers to.

use parselab_lexer::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::{ExpressionId, ExpressionKind, Type, Use, Variable, VariableId};

/// Pairs of characters compared in looking for near names, after which none is suggested.
const SUGGESTION_WORK: usize = 50_000_000;

#[derive(Default)]
pub(super) struct Names<'t> {
    declared: FxHashMap<&'t str, VariableId>,
    /// Variables declared with two types, whose uses might mean either.
    contested: FxHashSet<VariableId>,
    /// The undeclared names that have had their error.
    reported: FxHashSet<&'t str>,
    /// Variables that were suggested for an undeclared name.
    pub(super) perhaps_meant: FxHashSet<VariableId>,
    work: usize,
}

impl Checker<'_> {
    /// Declares the name at `span`, unless error repair made it up.
    pub(super) fn declare(&mut self, span: Span, ty: Option<Type>) {
        let name = &self.text[span.range()];
        let ty = ty.filter(|_| !self.findings.damage.covers(span));
        if let Some(&id) = self.names.declared.get(name) {
            let first = self.program[id];
            if first.ty != ty {
                self.names.contested.insert(id);
            }
            if first.ty.is_some() {
                self.findings.error(span, || declared_twice(first, span));
            }
        } else if !name.is_empty() {
            self.names.declared.insert(name, VariableId::new(self.program.variables.len()));
            self.program.variables.push(Variable { name, ty, span });
        }
    }

    /// The expression for the name at `span`, which a statement reads or `sets`.
    pub(super) fn variable(&mut self, span: Span, sets: bool) -> ExpressionId {
        let name = &self.text[span.range()];
        if let Some(&variable) = self.names.declared.get(name) {
            let ty =
                self.program[variable].ty.filter(|_| !self.names.contested.contains(&variable));
            self.program.uses.push(Use { variable, span, sets });
            return self.expression(ExpressionKind::Variable(variable), ty, span);
        }
        if !self.findings.damage.may_declare(name) && self.names.reported.insert(name) {
            let meant = self.nearest(name);
            self.names.perhaps_meant.extend(meant);
            self.findings.error(span, || undeclared(name, span, meant.map(|id| self.program[id])));
        }
        self.expression(ExpressionKind::Error, None, span)
    }

    /// The variable that `name` may be a slip for: the same in another case, or a few keys away.
    fn nearest(&mut self, name: &str) -> Option<VariableId> {
        let (lower, reach) = (name.to_ascii_lowercase(), (name.len() / 3).max(1));
        let mut candidates = Vec::new();
        for (index, variable) in self.program.variables.iter().enumerate() {
            self.names.work += 16 + name.len() * variable.name.len();
            if self.names.work > SUGGESTION_WORK {
                break;
            }
            let distance = strsim::osa_distance(&lower, &variable.name.to_ascii_lowercase());
            // Any one letter is a single key away from any other.
            if distance <= reach && distance < name.len().max(variable.name.len()) {
                candidates.push((distance, VariableId::new(index)));
            }
        }
        candidates.into_iter().min().map(|(_, variable)| variable)
    }
}

fn declared_twice(first: Variable<'_>, again: Span) -> Diagnostic {
    Diagnostic::error("declared-twice", format!("`{}` is declared twice", first.name))
        .with_label(again, "declared again here")
        .with_label(first.span, "first declared here")
        .with_help("remove one declaration, or give it another name")
}

fn undeclared(name: &str, span: Span, meant: Option<Variable<'_>>) -> Diagnostic {
    let error = Diagnostic::error("undeclared", format!("`{name}` is not declared"))
        .with_label(span, "no variable has this name");
    let Some(meant) = meant else {
        return error.with_help(format!("declare it after `Begin`, as in `{name} : integer`"));
    };
    let why =
        if meant.name.eq_ignore_ascii_case(name) { " Letter case matters in a name" } else { "" };
    error
        .with_label(meant.span, format!("`{}` is declared here", meant.name))
        .with_help(format!("did you mean `{}`?{why}", meant.name))
        .with_suggestion(span, meant.name)
}
