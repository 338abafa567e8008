//! LR tables and item sets.

use parselab_grammar::{Grammar, Symbol, TerminalId, TerminalSet};
use parselab_lexer::{Limit, LimitError};
use parselab_lr::{Action, Automaton, Item, LrTable, StateId};
use serde_json::{Map, Value, json};

use super::plural;
use crate::{Cell, Document, Graph, Shape, Table};

/// A table with more columns than this is listed state by state, since nobody can read the grid.
const WIDEST_GRID: usize = 150;
const SHOWN: Limit = Limit::new(
    "table entries or item symbols shown",
    20_000_000,
    "use `table --summary`, or `analyze` for the conflicts alone",
);

/// The numbers of states and conflicts.
pub fn summary(table: &LrTable) -> Document {
    let states = table.automaton().states().len();
    let (shift_reduce, reduce_reduce) = table.conflict_counts();
    let mut document = Document::new();
    document.paragraph(format!(
        "{}: {}, {shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts.",
        table.method().title(),
        plural(states, "state"),
    ));
    document.field("states", states);
    document.field("shift_reduce", shift_reduce);
    document.field("reduce_reduce", reduce_reduce);
    document
}

/// The numbered productions, then ACTION and GOTO with every conflict in its cell.
pub fn table(table: &LrTable) -> Result<Document, LimitError> {
    let (grammar, automaton) = (table.grammar(), table.automaton());
    SHOWN.check(table.size().entries * 4)?;
    let columns: Vec<Symbol> = grammar
        .lookaheads()
        .map(Symbol::from)
        .chain(grammar.nonterminals().map(Symbol::from))
        .collect();
    let is_grid = columns.len() <= WIDEST_GRID;
    let mut cells = match is_grid {
        true => Table::new(
            ["state"].into_iter().chain(columns.iter().map(|&symbol| grammar.name(symbol))),
        ),
        false => Table::new(["state", "symbol", "entry"]),
    }
    .align_right(0);
    let (mut actions, mut gotos) = (Vec::new(), Vec::new());
    for state in automaton.states() {
        let mut row = vec![Cell::from(state.index().to_string())];
        let (mut action_row, mut goto_row) = (Map::new(), Map::new());
        for &symbol in &columns {
            let name = grammar.name(symbol);
            let cell = match (symbol, automaton.goto(state, symbol)) {
                (Symbol::Terminal(terminal), _) => action_cell(table, state, terminal),
                (_, Some(target)) => {
                    goto_row.insert(name.to_owned(), target.index().into());
                    target.index().to_string().into()
                }
                (_, None) => Cell::default(),
            };
            if symbol.terminal().is_some() && !cell.text.is_empty() {
                action_row.insert(name.to_owned(), cell.text.as_str().into());
            }
            if is_grid {
                row.push(cell);
            } else if !cell.text.is_empty() {
                cells.row([row[0].clone(), name.into(), cell]);
            }
        }
        if is_grid {
            cells.row(row);
        }
        actions.push(Value::Object(action_row));
        gotos.push(Value::Object(goto_row));
    }

    let mut document = productions(grammar);
    document.push(cells);
    document.append(summary(table));
    document.field("action", actions);
    document.field("goto", gotos);
    Ok(document)
}

fn productions(grammar: &Grammar) -> Document {
    let mut numbered = Table::new(["", ""]).align_right(0);
    let mut fields = Vec::new();
    for id in grammar.productions() {
        let production = &grammar[id];
        numbered.row([format!("({})", production.number()), grammar.production_text(id)]);
        let right: Vec<&str> =
            production.right().iter().map(|&symbol| grammar.name(symbol)).collect();
        fields.push(json!({ "number": production.number(), "left": grammar.name(production.left()), "right": right }));
    }
    let mut document = Document::new();
    document.push(numbered);
    document.field("productions", fields);
    document
}

fn action_cell(table: &LrTable, state: StateId, terminal: TerminalId) -> Cell {
    let entry = |action: Action| match action {
        Action::Shift(target) => format!("s{}", target.index()),
        Action::Reduce(production) => format!("r{}", table.grammar()[production].number()),
        Action::Accept => "acc".to_owned(),
    };
    let entries: Vec<String> = table.actions(state, terminal).map(entry).collect();
    if entries.len() > 1 { Cell::conflict(entries.join("/")) } else { entries.concat().into() }
}

/// The item sets with their transitions, as a table and as a graph.
pub fn states(table: &LrTable) -> Result<Document, LimitError> {
    let (grammar, automaton) = (table.grammar(), table.automaton());
    let start_name = augmented_start(grammar);
    let mut lookaheads = table.item_lookaheads();
    let mut listing = Table::new(["state", "items", "transitions"]);
    let mut graph = Graph::new(Some(StateId::START.index()));
    let (mut fields, mut shown) = (Vec::new(), 0);
    for state in automaton.states() {
        let sets: Vec<TerminalSet> =
            lookaheads.as_mut().and_then(Iterator::next).unwrap_or_default();
        let closure = automaton.items(state);
        let mut items: Vec<String> = Vec::new();
        for (at, &item) in closure.iter().enumerate() {
            let lookaheads: Vec<&str> =
                sets.get(at).iter().flat_map(|set| set.iter()).map(|id| grammar.name(id)).collect();
            shown +=
                lookaheads.len() + item.production().map_or(1, |id| grammar[id].right().len() + 1);
            SHOWN.check(shown)?;
            let text = item_text(grammar, &start_name, item);
            items.push(if lookaheads.is_empty() {
                text
            } else {
                format!("{text},  {}", lookaheads.join(" "))
            });
        }
        let transitions = in_item_order(automaton, state, &closure);
        let arrows: Vec<String> =
            transitions.iter().map(|(name, target)| format!("{name} ⇒ I{target}")).collect();
        let title = format!("I{}", state.index());
        let has_conflict =
            grammar.lookaheads().any(|terminal| table.actions(state, terminal).nth(1).is_some());
        let heading = if has_conflict { Cell::conflict(&title) } else { Cell::from(&title) };
        listing.row([heading, items.join("\n").into(), arrows.join("\n").into()]);
        graph.node(
            Shape::Box,
            format!(
                "{title}{}\n{}",
                if has_conflict { " (conflict)" } else { "" },
                items.join("\n")
            ),
        );
        for &(name, target) in &transitions {
            graph.edge(state.index(), target, name);
        }
        let targets: Map<String, Value> = transitions
            .into_iter()
            .map(|(name, target)| (name.to_owned(), target.into()))
            .collect();
        fields.push(json!({ "state": state.index(), "items": items, "kernel": automaton.kernel(state).len(), "transitions": targets }));
    }
    let mut document = Document::new();
    document.push(graph);
    document.push(listing);
    document.append(summary(table));
    document.field("item_sets", fields);
    Ok(document)
}

/// The transitions of `state`, in the order in which their symbols follow a dot.
fn in_item_order<'a>(
    automaton: &'a Automaton,
    state: StateId,
    items: &[Item],
) -> Vec<(&'a str, usize)> {
    let mut seen = std::collections::HashSet::new();
    let symbols = items
        .iter()
        .filter_map(|item| item.next(automaton.grammar()))
        .filter(|&symbol| seen.insert(symbol));
    symbols
        .filter_map(|symbol| {
            Some((automaton.grammar().name(symbol), automaton.goto(state, symbol)?.index()))
        })
        .collect()
}

/// The start symbol with as many primes as make it a new name.
fn augmented_start(grammar: &Grammar) -> String {
    let mut name = format!("{}'", grammar.name(grammar.start()));
    while grammar.find_nonterminal(&name).is_some() || grammar.find_terminal(&name).is_some() {
        name.push('\'');
    }
    name
}

fn item_text(grammar: &Grammar, start_name: &str, item: Item) -> String {
    let start = [Symbol::from(grammar.start())];
    let (left, right) = item.production().map_or((start_name, &start[..]), |id| {
        (grammar.name(grammar[id].left()), grammar[id].right())
    });
    let mut names: Vec<&str> = right.iter().map(|&symbol| grammar.name(symbol)).collect();
    names.insert(item.dot(), "•");
    format!("{left} → {}", names.join(" "))
}
