//! The wording that `analyze` and a parser's refusal share.

use parselab_grammar::{Grammar, Node, ProductionId, TerminalId, Visit};
use parselab_lr::analysis::{Ambiguity, Cause, Clash, Class, Cure};
use parselab_lr::{Item, LrMethod};

use crate::views::plural;
use crate::{Outline, Role};

const LOOKAHEADS_SHOWN: usize = 6;
/// Of trees with more nodes and leaves than this, only the part that differs is drawn.
const WHOLE_TREE: usize = 22;
/// A drawing stops after this many lines.
const TREE_LINES: usize = 200;

/// The first `most` of `texts`, and how many more there are.
pub(super) fn some_of(
    texts: impl ExactSizeIterator<Item = String>,
    most: usize,
    between: &str,
) -> String {
    let more = texts.len().saturating_sub(most);
    let shown = texts.take(most).collect::<Vec<_>>().join(between);
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}

/// ``shift/reduce conflict on `else` ``.
pub(super) fn conflict(grammar: &Grammar, clash: &Clash) -> String {
    let names = clash.lookaheads.iter().map(|&id| format!("`{}`", grammar.name(id)));
    format!("{} conflict on {}", clash.kind.name(), some_of(names, LOOKAHEADS_SHOWN, " "))
}

/// `SLR and LALR (state 4, and 2 more cells); LR(1) (state 7)`, for clashes that come strongest first.
pub(super) fn tables(clashes: &[Clash]) -> String {
    let alike = clashes.chunk_by(|one, other| one.row_and_cells == other.row_and_cells);
    alike.rev().map(tables_with_cell).collect::<Vec<_>>().join("; ")
}

fn tables_with_cell(clashes: &[Clash]) -> String {
    let (clash, weaker) = (&clashes[0], clashes[1..].iter().rev().map(|each| each.class.title()));
    let title = match weaker.collect::<Vec<_>>().join(", ") {
        weaker if weaker.is_empty() => clash.class.title().to_owned(),
        weaker => format!("{weaker} and {}", clash.class.title()),
    };
    let Some((row, cells)) = &clash.row_and_cells else { return title };
    let row = match clash.class {
        Class::Lr(_) => format!("state {row}"),
        _ => format!("row `{row}`"),
    };
    match cells {
        1 => format!("{title} ({row})"),
        _ => format!("{title} ({row}, and {})", plural(cells - 1, "more cell")),
    }
}

/// What the parser would do for `item`.
pub(super) fn verb(grammar: &Grammar, clash: &Clash, item: Item) -> &'static str {
    match (clash.class, item.production(), item.next(grammar)) {
        (_, None, _) => "accept",
        (Class::Ll1, ..) if item.dot() == 0 => "expand",
        (Class::Ll1, _, None) => "finish",
        (Class::Ll1, ..) => "go on with",
        (.., None) => "reduce",
        _ => "shift",
    }
}

/// `E → E • + T`.
pub(super) fn item(grammar: &Grammar, item: Item) -> String {
    let Some(production) = item.production().map(|id| &grammar[id]) else {
        return format!("{} •", grammar.name(grammar.start()));
    };
    let mut names: Vec<&str> = production.right().iter().map(|&id| grammar.name(id)).collect();
    names.insert(item.dot(), if names.is_empty() { "ε •" } else { "•" });
    format!("{} → {}", grammar.name(production.left()), names.join(" "))
}

/// What the searches found for `clash`, a sentence for each finding. If `has_drawing`, the last one
/// introduces the two trees.
pub(super) fn examples(
    grammar: &Grammar,
    cause: &Cause,
    clash: &Clash,
    has_drawing: bool,
) -> Vec<String> {
    let mut lines = Vec::new();
    let ambiguous = clash.ambiguity.as_ref().map(Ambiguity::example);
    let is_shorter = |length: usize| ambiguous.is_none_or(|other| length < other.terminals.len());
    match &clash.example {
        Some(example) if !clash.lookaheads.contains(&example.next()) => lines.push(format!(
            "no sentence has `{}` here; a shortest one that reaches the state: `{}`",
            grammar.name(clash.lookaheads[0]),
            example.text(grammar)
        )),
        Some(example) if example.terminals.is_empty() && is_shorter(0) => {
            lines.push("even the empty sentence has this choice".to_owned());
        }
        Some(example) if is_shorter(example.terminals.len()) => {
            lines
                .push(format!("a shortest sentence with this choice: `{}`", example.text(grammar)));
        }
        _ if clash.example.is_some() || ambiguous.is_some() => {}
        _ if cause.is_explored && grammar.levels().is_empty() => {
            lines.push(
                "no sentence was found that gets here, within the bounds of the search".to_owned(),
            );
        }
        _ if cause.is_explored => {
            lines.push(
                "no sentence was found that gets here; precedence may rule them all out".to_owned(),
            );
        }
        _ => lines.push("not explored: the budget of steps is spent".to_owned()),
    }
    if let Some(ambiguity) = &clash.ambiguity {
        let is_partial = has_drawing && is_drawn_in_part(ambiguity);
        let detail = if is_partial { ", which differ in this part" } else { "" };
        lines.push(format!("`{}` has two trees{detail}", ambiguity.example().text(grammar)));
    } else if cause.cure == Cure::Postpone
        && cause.is_explored
        && matches!(clash.class, Class::Lr(_))
    {
        lines.push("undecided: a bounded search found no sentence with two trees".to_owned());
    }
    lines.extend(
        clash.further_cure.map(|further| format!("besides, {}", cure(grammar, clash, further))),
    );
    lines
}

fn is_drawn_in_part(ambiguity: &Ambiguity) -> bool {
    let [one, other] = ambiguity.trees();
    drawn_parts([one.root(), other.root()])[0].to_string() != one.to_string()
}

/// The roots of small trees. Otherwise, the lowest nodes that hold all that differs.
fn drawn_parts(mut nodes: [Node<'_>; 2]) -> [Node<'_>; 2] {
    if nodes.iter().all(|root| root.descendants().count() <= WHOLE_TREE) {
        return nodes;
    }
    while nodes[0].children().len() == nodes[1].children().len() {
        let pairs = nodes[0].children().zip(nodes[1].children());
        let mut differing = pairs.filter(|(one, other)| one.to_string() != other.to_string());
        match (differing.next(), differing.next()) {
            (Some((one, other)), None) if one.name() == other.name() => nodes = [one, other],
            _ => break,
        }
    }
    nodes
}

/// The two trees, or the parts of them that differ.
pub(super) fn outlines(ambiguity: &Ambiguity) -> [Outline; 2] {
    let [one, other] = ambiguity.trees();
    drawn_parts([one.root(), other.root()]).map(|root| {
        let (mut outline, mut depth) = (Outline::new(), 0);
        for visit in root.walk() {
            if outline.nodes.len() >= TREE_LINES {
                outline.push(1, Role::Empty, "…");
                break;
            }
            match visit {
                Visit::Leaf(leaf) => outline.push(depth, Role::Leaf, leaf.name()),
                Visit::Exit(_) => depth -= 1,
                Visit::Enter(node) => {
                    outline.push(depth, Role::Inner, node.name());
                    depth += 1;
                    if node.children_reversed().next().is_none() {
                        outline.push(depth, Role::Empty, "ε");
                    }
                }
            }
        }
        outline
    })
}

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
