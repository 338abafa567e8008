//! Precedence functions: two numbers for each terminal in place of the whole table.
//!
//! We want `f(a) < g(b)` wherever `a < b`, and likewise for `=` and `>`. Make a node for each
//! `f(a)` and each `g(b)`, with an edge from the greater to the lesser of each relation, and edges
//! both ways for `=`. Nodes that reach each other must be equal, so a strict edge among them lies
//! on a cycle that no numbers can satisfy. Otherwise the value of a node is the number of strict
//! edges on the longest path from it. The cost is linear in the table.

use std::collections::VecDeque;

use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;

use crate::{Relation, Relations};

/// The functions f, of the top terminal, and g, of the next. They cannot show empty cells.
///
/// ```
/// use parselab_grammar::Grammar;
/// use parselab_opprec::Relations;
///
/// let relations = Relations::new(&Grammar::parse("%left +\n%left *\nE -> E + E | E * E | id")?)?;
/// let functions = relations.functions().unwrap();
/// assert_eq!(relations.rows(), ["+", "*", "id", "$"]);
/// assert_eq!(functions.f(), [2, 4, 4, 0]);
/// assert_eq!(functions.g(), [1, 3, 5, 0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Functions {
    f: Vec<usize>,
    g: Vec<usize>,
}

/// Why a table has no precedence functions. It displays as `f(a) > g(b) = f(c) > g(d) > f(a)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle(String);

/// An edge's weight says whether it is strict.
type Constraints = DiGraph<(), bool>;

impl Functions {
    pub(crate) fn new(relations: &Relations) -> Result<Self, Cycle> {
        let graph = constraints(relations);
        let mut values: Vec<Option<usize>> = vec![None; graph.node_count()];
        // Components come after all that they lead to, so a node with no value yet is in this one.
        for equals in petgraph::algo::kosaraju_scc(&graph) {
            let mut value = 0;
            for edge in equals.iter().flat_map(|&node| graph.edges(node)) {
                match (values[edge.target().index()], *edge.weight()) {
                    (Some(lesser), _) => value = value.max(lesser + 1),
                    (None, true) => return Err(Cycle::through(edge, &graph, relations)),
                    (None, false) => {}
                }
            }
            equals.iter().for_each(|node| values[node.index()] = Some(value));
        }
        let mut f: Vec<usize> = values.into_iter().flatten().collect();
        let g = f.split_off(relations.rows().len());
        Ok(Self { f, g })
    }

    /// f for each row of the table.
    pub fn f(&self) -> &[usize] {
        &self.f
    }

    /// g for each column of the table.
    pub fn g(&self) -> &[usize] {
        &self.g
    }
}

/// The nodes are f of each row, then g of each column.
fn constraints(relations: &Relations) -> Constraints {
    let mut graph = Constraints::new();
    let rows: Vec<NodeIndex> = relations.rows().iter().map(|_| graph.add_node(())).collect();
    let columns: Vec<NodeIndex> = relations.columns().iter().map(|_| graph.add_node(())).collect();
    for (row, &f) in rows.iter().enumerate() {
        for (column, &g) in columns.iter().enumerate() {
            for relation in relations.get(row, column) {
                match relation {
                    Relation::Yields => graph.extend_with_edges([(g, f, true)]),
                    Relation::Equal => graph.extend_with_edges([(f, g, false), (g, f, false)]),
                    Relation::Takes => graph.extend_with_edges([(f, g, true)]),
                }
            }
        }
    }
    graph
}

impl Cycle {
    /// The shortest cycle through `first`, by a breadth-first search from its target.
    fn through(first: EdgeReference<'_, bool>, graph: &Constraints, relations: &Relations) -> Self {
        let mut reached_by = vec![None; graph.node_count()];
        let mut pending = VecDeque::from([first]);
        while let Some(edge) = pending.pop_front() {
            if reached_by[edge.target().index()].is_none() {
                reached_by[edge.target().index()] = Some(edge);
                pending.extend(graph.edges(edge.target()));
            }
        }
        let name = |node: NodeIndex| match node.index().checked_sub(relations.rows().len()) {
            None => format!("f({})", relations.rows()[node.index()]),
            Some(column) => format!("g({})", relations.columns()[column]),
        };
        let mut words = vec![name(first.source())];
        let mut last = reached_by[first.source().index()];
        while let Some(edge) = last {
            words.extend([if *edge.weight() { ">" } else { "=" }.to_owned(), name(edge.source())]);
            last = reached_by[edge.source().index()].filter(|_| edge != first);
        }
        words.reverse();
        Self(words.join(" "))
    }
}

impl std::fmt::Display for Cycle {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Cycle {}
