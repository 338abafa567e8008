//! Automata and forests, laid out in layers by the graphlay crate.
//!
//! Item sets are joined by square lines and states by curves, as textbooks draw them. A crowded
//! automaton of item sets keeps only the arrow by which each set is first reached, and lists the
//! other transitions at the foot of their boxes.

use graphlay::{
    CycleStrategy, Direction, Effort, LabelReservation, LayoutError, LayoutOptions, LoopSide,
    NodeId, RankConstraint, RoutingStyle, SeedMode, Size,
};
use parselab_lexer::{Diagnostic, Limit};

use super::{
    Face, LINE_HEIGHT, MARGIN, Mark, Paint, Part, Picture, Point, Segment, Spelling, box_lines,
    merged_edges, one_line, stroke, text_width,
};
use crate::view::GraphEdge;
use crate::{Graph, Shape};

const ADVICE: &str = "use `--format dot`, which takes any size, and lay it out with Graphviz";
const NODES: Limit = Limit::new("nodes in the picture of a graph", 1_000, ADVICE);
const EDGES: Limit = Limit::new("edges in the picture of a graph", 1_500, ADVICE);
/// The layout's work grows with the number of times that an edge passes through a layer.
const PASSINGS: Limit = Limit::new("layers passed by the edges of a picture", 4_000, ADVICE);

/// With more arrows than this between item sets, nobody can follow one.
const CROWDED: usize = 60;
/// A graph with more edges than this gets a quick layout.
const SMALL: usize = 80;
const PADDING: f64 = 8.0;
const LOOP_HEIGHT: f64 = 24.0;
const RING_GAP: f64 = 4.0;

struct Node {
    shape: Shape,
    lines: Vec<String>,
    /// The transitions that are listed and not drawn.
    foot: Vec<String>,
}

pub(super) fn lay_out(graph: &Graph, spelling: Spelling) -> Result<Picture, Diagnostic> {
    NODES.check(graph.nodes.len())?;
    let lines = |shape, label: &str| match shape {
        Shape::Box => box_lines(&spelling(label)),
        _ => vec![one_line(label, spelling)],
    };
    let mut nodes: Vec<Node> = (graph.nodes.iter())
        .map(|node| Node { shape: node.shape, lines: lines(node.shape, &node.label), foot: vec![] })
        .collect();
    let mut edges = merged_edges(graph);
    edges.iter_mut().for_each(|edge| edge.label = one_line(&edge.label, spelling));
    let has_boxes = nodes.iter().any(|node| node.shape == Shape::Box);
    if has_boxes && edges.len() > CROWDED {
        list_repeated_arrivals(&mut nodes, &mut edges, graph.start);
    }
    EDGES.check(edges.len())?;

    let options = options(graph.start.is_some(), has_boxes, edges.len());
    let layout = graphlay::layout(&problem(&nodes, &edges, graph.start), &options);
    let layout = layout.map_err(|error| match error {
        LayoutError::TooLarge { .. } => PASSINGS.passed().into(),
        _ => Diagnostic::error("no-picture", format!("cannot draw this graph: {error}"))
            .with_help(ADVICE),
    })?;
    Ok(draw(&nodes, &edges, &layout, has_boxes))
}

/// Moves each edge into a node that already has one to the foot of the box that it leaves.
fn list_repeated_arrivals(nodes: &mut [Node], edges: &mut Vec<GraphEdge>, start: Option<usize>) {
    let mut is_reached: Vec<bool> = (0..nodes.len()).map(|node| Some(node) == start).collect();
    edges.retain(|edge| {
        let is_repeated = std::mem::replace(&mut is_reached[edge.to], true);
        if is_repeated {
            let title = nodes[edge.to].lines.first().and_then(|line| line.split(' ').next());
            let entry = format!("{} ⇒ {}", edge.label, title.unwrap_or_default());
            nodes[edge.from].foot.push(entry);
        }
        !is_repeated
    });
}

fn options(is_automaton: bool, has_boxes: bool, edges: usize) -> LayoutOptions {
    let mut options = LayoutOptions::layered_default();
    options.effort = if edges <= SMALL { Effort::Balanced } else { Effort::Fast };
    options.limits.max_dummies = Some(PASSINGS.max());
    options.cycles.strategy = CycleStrategy::FollowFlow;
    options.labels.reservation = LabelReservation::Always;
    options.routing.bundle_parallel = false;
    options.self_loops.side = LoopSide::CrossNegative;
    options.self_loops.size = LOOP_HEIGHT;
    options.spacing.node_gap = 36.0;
    options.spacing.layer_gap = 84.0;
    options.spacing.stub = 20.0;
    options.routing.lane_gap = 14.0;
    if !has_boxes {
        options.routing.style = RoutingStyle::Diagonal;
        options.spacing.layer_gap = 36.0;
        options.spacing.edge_label_margin = 14.0;
    }
    if !is_automaton {
        options.direction = Direction::TopBottom;
        options.seed_mode = SeedMode::Structure;
    }
    options
}

/// The sizes of everything. The start arrow is one more edge, from one more node.
fn problem(nodes: &[Node], edges: &[GraphEdge], start: Option<usize>) -> graphlay::Graph {
    let id = |index: usize| NodeId(index as u32);
    let mut builder = graphlay::GraphBuilder::new();
    let seeds = if start.is_none() { forest_seeds(nodes.len(), edges) } else { Vec::new() };
    for (index, node) in nodes.iter().enumerate() {
        let shape = match node.shape {
            Shape::Box | Shape::Plain => graphlay::Shape::default(),
            _ => graphlay::Shape::Ellipse,
        };
        let position = seeds.get(index).copied();
        builder.add_node(graphlay::Node {
            size: node.size(),
            shape,
            position,
            ..Default::default()
        });
    }
    for edge in edges {
        let label_size = (!edge.label.is_empty()).then(|| label_size(&edge.label));
        builder.add_edge(graphlay::Edge {
            label_size,
            ..graphlay::Edge::new(id(edge.from), id(edge.to))
        });
    }
    if let Some(start) = start {
        let (size, rank) = (Size::new(1.0, 1.0), RankConstraint::First);
        let outside = builder.add_node(graphlay::Node { size, rank, ..Default::default() });
        builder.connect(outside, id(start));
    }
    builder.build()
}

/// Rough places that keep a forest in reading order: the tokens in a row, as a depth-first walk
/// meets them, and every other node above the middle of its children.
fn forest_seeds(count: usize, edges: &[GraphEdge]) -> Vec<graphlay::Point> {
    const STEP: f64 = 90.0;
    let mut children = vec![Vec::new(); count];
    edges.iter().for_each(|edge| children[edge.from].push(edge.to));
    let mut places: Vec<Option<graphlay::Point>> = vec![None; count];
    let (mut is_entered, mut leaves) = (vec![false; count], 0.0);
    let is_root = |&node: &usize| edges.iter().all(|edge| edge.to != node);
    let mut pending: Vec<(usize, bool)> = (0..count)
        .rev()
        .chain((0..count).rev().filter(is_root))
        .map(|node| (node, false))
        .collect();
    while let Some((node, is_leaving)) = pending.pop() {
        if is_leaving {
            // A child without a place is an ancestor too: the forest has a cycle.
            let below: Vec<_> = children[node].iter().filter_map(|&child| places[child]).collect();
            leaves += if below.is_empty() { STEP } else { 0.0 };
            let middle = below.iter().map(|place| place.x).sum::<f64>() / below.len() as f64;
            let top = below.iter().map(|place| place.y - STEP).fold(0.0, f64::min);
            places[node] =
                Some(graphlay::Point::new(if below.is_empty() { leaves } else { middle }, top));
        } else if !std::mem::replace(&mut is_entered[node], true) {
            pending.push((node, true));
            pending.extend(children[node].iter().rev().map(|&child| (child, false)));
        }
    }
    places.into_iter().flatten().collect()
}

fn label_size(label: &str) -> Size {
    Size::new(text_width(label) + 4.0, LINE_HEIGHT - 2.0)
}

fn draw(nodes: &[Node], edges: &[GraphEdge], layout: &graphlay::Layout, square: bool) -> Picture {
    // The layout's bounds hold the middle of each label, but not its ends.
    let (mut low, mut high) = (layout.bounds.min, layout.bounds.max);
    for (edge, route) in edges.iter().zip(&layout.edges) {
        if let Some(anchor) = route.label_anchor {
            let label = graphlay::Rect::from_center(anchor, label_size(&edge.label));
            (low.x, low.y) = (low.x.min(label.min.x), low.y.min(label.min.y));
            (high.x, high.y) = (high.x.max(label.max.x), high.y.max(label.max.y));
        }
    }
    let on_page = |at: graphlay::Point| Point::new(at.x - low.x + MARGIN, at.y - low.y + MARGIN);

    let mut groups = Vec::new();
    for (index, route) in layout.edges.iter().enumerate() {
        let points: Vec<Point> = route.points.iter().copied().map(on_page).collect();
        groups.push(match edges.get(index).filter(|edge| edge.from == edge.to && !square) {
            Some(edge) => {
                let graphlay::Placement { center, size, .. } = layout.nodes[edge.from];
                let radii = Point::new(size.width / 2.0, size.height / 2.0);
                stroke::self_loop(on_page(center), radii, LOOP_HEIGHT)
            }
            None => stroke::arrow(&points, if square { 7.0 } else { 40.0 }),
        });
    }
    groups.extend(nodes.iter().zip(&layout.nodes).map(|(node, at)| node.marks(on_page(at.center))));
    for (edge, route) in edges.iter().zip(&layout.edges) {
        let Some(at) = route.label_anchor.map(on_page) else { continue };
        groups.push(vec![
            rectangle(at, label_size(&edge.label), Paint::Blank),
            Mark::Text { at, centred: true, face: Face::Upright, text: edge.label.clone() },
        ]);
    }
    let parts = groups.into_iter().map(|marks| Part { node: None, marks }).collect();
    Picture { size: on_page(high).moved(MARGIN, MARGIN), parts }
}

fn rectangle(centre: Point, Size { width, height }: Size, paint: Paint) -> Mark {
    let corner = centre.moved(-width / 2.0, -height / 2.0);
    Mark::Rectangle { corner, size: Point::new(width, height), paint }
}

impl Node {
    fn size(&self) -> Size {
        let lines = || self.lines.iter().chain(&self.foot);
        let width = lines().map(|line| text_width(line)).fold(0.0, f64::max) + 2.0 * PADDING;
        match self.shape {
            Shape::Box => Size::new(width, lines().count() as f64 * LINE_HEIGHT + PADDING),
            // A long label stretches a circle, where growing it would dwarf the other states.
            Shape::Circle | Shape::DoubleCircle => Size::new((width + RING_GAP).max(40.0), 40.0),
            Shape::Oval => Size::new(width + PADDING, 28.0),
            Shape::Plain => Size::new(width, LINE_HEIGHT + 2.0),
            Shape::Point => Size::new(9.0, 9.0),
        }
    }

    fn marks(&self, centre: Point) -> Vec<Mark> {
        let size = self.size();
        let ring = |inset: f64, paint| {
            let radii = Point::new(size.width / 2.0 - inset, size.height / 2.0 - inset);
            Mark::Ellipse { centre, radii, paint }
        };
        let label =
            |face| Mark::Text { at: centre, centred: true, face, text: self.lines.concat() };
        match self.shape {
            Shape::Circle => vec![ring(0.0, Paint::Outline), label(Face::Upright)],
            Shape::DoubleCircle => {
                vec![
                    ring(0.0, Paint::Outline),
                    ring(RING_GAP, Paint::Outline),
                    label(Face::Upright),
                ]
            }
            Shape::Oval => vec![ring(0.0, Paint::Outline), label(Face::Italic)],
            Shape::Plain => vec![label(Face::Bold)],
            Shape::Point => vec![ring(0.0, Paint::Solid)],
            Shape::Box => self.box_marks(centre, size),
        }
    }

    fn box_marks(&self, centre: Point, size: Size) -> Vec<Mark> {
        let top = centre.moved(-size.width / 2.0, (PADDING - size.height) / 2.0);
        let mut marks = vec![rectangle(centre, size, Paint::Outline)];
        for (row, line) in self.lines.iter().chain(&self.foot).enumerate() {
            let start = top.moved(0.0, row as f64 * LINE_HEIGHT);
            if row == self.lines.len() {
                let segments = vec![Segment::Line(start.moved(size.width, 0.0))];
                marks.push(Mark::Stroke { start, segments });
            }
            let is_title = row == 0;
            marks.push(Mark::Text {
                at: start
                    .moved(if is_title { size.width / 2.0 } else { PADDING }, LINE_HEIGHT / 2.0),
                centred: is_title,
                face: if is_title { Face::Bold } else { Face::Upright },
                text: line.clone(),
            });
        }
        marks
    }
}
