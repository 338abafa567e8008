//! The wording of each cure.

use parselab_grammar::{Grammar, ProductionId, TerminalId};
use parselab_lr::analysis::{Clash, Class, Cure};
use parselab_lr::{Item, LrMethod};

/// The cure as advice, without a full stop.
pub(super) fn cure(grammar: &Grammar, clash: &Clash, cure: Cure) -> String {
    let next = grammar.name(clash.lookaheads[0]);
    match cure {
        Cure::Stronger(method) => {
            let reason = match method {
                LrMethod::Slr => "which reduces only before what can follow the rule",
                LrMethod::Lalr => {
                    "which reduces only before what can follow the rule in this state"
                }
                _ => "which keeps apart the states that LALR merges",
            };
            format!("take a stronger method: `--parser {}`, {reason}", Class::Lr(method).name())
        }
        Cure::RankOperators(rule) => format!(
            "declare the precedence of the operators of `{}`, one line for each level, loosest \
             first, as in `%left {}`{}; or give each level a rule of its own",
            grammar.name(rule),
            declared(grammar, clash.lookaheads[0]),
            reduced(grammar, clash).map_or(String::new(), |id| prec_hint(grammar, id)),
        ),
        Cure::AttachTail(short) => format!(
            "to give each `{next}` to the nearest place that can take it, declare `%right {0}` and \
             put `%prec {0}` after `{1}`; or close the construct with a word of its own",
            declared(grammar, clash.lookaheads[0]),
            grammar.production_text(short),
        ),
        Cure::BreakCycle(rule) => format!(
            "`{}` derives itself, which gives a sentence endlessly many trees; remove a production \
             from that cycle, or stop what stands beside the rule from being empty",
            grammar.name(rule)
        ),
        Cure::RequireContent(rule) => format!(
            "`{}` can be empty, so the same text fits with it and without it; make it derive at \
             least one terminal, and write out the cases in which it is absent",
            grammar.name(rule)
        ),
        Cure::Declare(production) => format!(
            "declare a precedence for `{next}` and, with `%prec`, one for `{}`: if the production's \
             is higher it is finished first; or put a separator between the two readings",
            grammar.production_text(production)
        ),
        Cure::Separate => "these productions derive the same text in the same place, which \
            precedence cannot settle; remove the overlap from one of them, or merge them"
            .to_owned(),
        Cure::Deduplicate => {
            "one tree is derived in two ways, by EBNF operators that overlap or by \
            a repeated production; write each row of children in one way only"
                .to_owned()
        }
        Cure::Postpone if clash.class == Class::Lr(LrMethod::Lalr) => {
            "merging states may be to blame, \
            but the LR(1) table was not built; write the clashing rules out where they are used, \
            or take `--parser glr`"
                .to_owned()
        }
        Cure::Postpone if clash.class == Class::Ll1 => "even after the parser's own rewrites, one \
            token does not tell these apart; make them differ sooner, or parse bottom up"
            .to_owned(),
        Cure::Postpone => "one token of lookahead does not decide this; put off the choice by \
            writing the clashing rules out where they are used, or take `--parser glr`"
            .to_owned(),
        Cure::RemoveLeftRecursion(rule) if grammar[rule].is_hidden() => format!(
            "`{}` stands for an EBNF repetition, and is left-recursive; `transform \
             --left-recursion` rewrites it",
            grammar.name(rule)
        ),
        Cure::RemoveLeftRecursion(rule) => format!(
            "remove the left recursion from `{}`, as `transform --left-recursion` does",
            grammar.name(rule)
        ),
        Cure::LeftFactor if is_one_alternative(grammar, clash) => {
            "these are one EBNF alternative, \
            written out with and without its optional parts; `transform --left-factor` factors them"
                .to_owned()
        }
        Cure::LeftFactor => "factor out what these \
            alternatives begin with, as `transform --left-factor` does; if they begin with \
            different rules, write those out first"
            .to_owned(),
        Cure::SeparateFromFollow(rule) => format!(
            "`{0}` can be empty, and `{next}` can both begin it and follow it; write `{0}` out \
             where it is used and factor, or take an LR parser",
            grammar.name(rule)
        ),
        Cure::SplitTerminal => {
            "the two terminals alone do not tell the parser what to do; declare \
            their precedence, or give each use of a terminal a name of its own"
                .to_owned()
        }
        _ => "rewrite these productions, or take `--parser glr`".to_owned(),
    }
}

fn is_one_alternative(grammar: &Grammar, clash: &Clash) -> bool {
    let span = |item: &Item| item.production().map(|id| grammar[id].span());
    clash.items.windows(2).all(|pair| span(&pair[0]) == span(&pair[1]))
}

/// A terminal as a declaration must write it.
fn declared(grammar: &Grammar, terminal: TerminalId) -> String {
    let name = grammar.name(terminal);
    match grammar[terminal].is_quoted() {
        true if name.chars().count() == 1 && name != "'" => format!("'{name}'"),
        true => format!("\"{name}\""),
        false => name.to_owned(),
    }
}

/// The first production that `clash` would finish.
fn reduced(grammar: &Grammar, clash: &Clash) -> Option<ProductionId> {
    clash.items.first().filter(|item| item.next(grammar).is_none())?.production()
}

/// A production takes the level of its last terminal, so one without any needs `%prec`.
fn prec_hint(grammar: &Grammar, production: ProductionId) -> String {
    match grammar[production].right().iter().any(|symbol| symbol.terminal().is_some()) {
        true => String::new(),
        false => {
            format!(", and give `{}` a level with `%prec`", grammar.production_text(production))
        }
    }
}
