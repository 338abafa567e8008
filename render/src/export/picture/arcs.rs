//! Edges between round nodes, drawn as a person would: straight if the way is clear, and otherwise
//! bent just enough to clear it.
//!
//! The page is a grid of small cells that remember what covers them. Each edge, the shortest
//! first, tries a few bends and takes the one through the cheapest cells. Its label then does the
//! same with a few places beside it.

use std::collections::HashMap;

use super::node::Node;
use super::stroke::{Arrow, Curve};
use super::{Point, label_size};
use crate::view::GraphEdge;

pub(super) const LOOP_HEIGHT: f64 = 24.0;
const CELL: f64 = 6.0;
/// How far to one side the control points of a curve may be.
const BENDS: [f64; 10] = [0.0, 18.0, 32.0, 50.0, 72.0, 100.0, 140.0, 200.0, 300.0, 450.0];
/// Where along its edge a label may be.
const LABEL_SHARES: [f64; 7] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];
const NODE_COST: f64 = 2000.0;
const LABEL_COST: f64 = 60.0;

/// How far edges go out of their way.
#[derive(Clone, Copy)]
pub(super) struct Caution {
    /// The room left around a node in passing.
    clearance: f64,
    /// The cost of a cell that another edge has used.
    crossing: f64,
}

impl Caution {
    pub(super) const AUTOMATON: Self = Self { clearance: 8.0, crossing: 10.0 };
    /// A forest cannot help crossings, and its edges should keep pointing down.
    pub(super) const FOREST: Self = Self { clearance: 0.0, crossing: 0.5 };
}

/// An arrow for each edge. One that no arc can take clear of the nodes gets its `detour`, if any.
pub(super) fn route(
    nodes: &[Node],
    centres: &[Point],
    edges: &[GraphEdge],
    mut detours: Vec<Arrow>,
    caution: Caution,
) -> Vec<Arrow> {
    let ovals: Vec<Oval> = (nodes.iter().zip(centres))
        .map(|(node, &centre)| Oval { centre, radii: Point::default().between(node.size(), 0.5) })
        .collect();
    let mut grid = Grid { cells: HashMap::new(), caution };
    ovals.iter().enumerate().for_each(|(index, oval)| grid.add_node(index, oval));
    let length = |index: usize| centres[edges[index].from].distance(centres[edges[index].to]);
    let mut order: Vec<usize> = (0..edges.len()).collect();
    order.sort_by(|&one, &other| length(one).total_cmp(&length(other)));

    let mut arrows: Vec<Arrow> = edges.iter().map(|_| Arrow::default()).collect();
    for index in order {
        let (edge, size) = (&edges[index], label_size(&edges[index].label));
        let (curve, cost) = best_curve(&grid, &ovals, edges, edge);
        let label = (!edge.label.is_empty()).then(|| best_label_place(&grid, curve, size));
        arrows[index] = match detours.get_mut(index).filter(|_| cost >= NODE_COST) {
            Some(detour) => std::mem::take(detour),
            None => Arrow { label, ..curve.arrow() },
        };
        grid.add_edge(&arrows[index].outline);
        arrows[index].label.into_iter().for_each(|at| grid.add_label(at, size));
    }
    arrows
}

fn best_curve(grid: &Grid, ovals: &[Oval], edges: &[GraphEdge], edge: &GraphEdge) -> (Curve, f64) {
    let (from, to) = (&ovals[edge.from], &ovals[edge.to]);
    if edge.from == edge.to {
        let [left, right] = [-1.0, 1.0]
            .map(|side| from.centre.moved(side * 21.0, -from.radii.y - 1.2 * LOOP_HEIGHT));
        return (Curve([from.rim(left), left, right, from.rim(right)]), 0.0);
    }
    let bent = |bend: f64| {
        let aside = left_of(from.centre, to.centre);
        let [out, back] = [0.28, 0.72].map(|share| {
            from.rim(to.centre)
                .between(to.rim(from.centre), share)
                .moved(aside.x * bend, aside.y * bend)
        });
        Curve([from.rim(out), out, back, to.rim(back)])
    };
    // Edges that go both ways each keep to their left.
    let has_partner = edges.iter().any(|other| (other.to, other.from) == (edge.from, edge.to));
    let mut best = (bent(0.0), f64::INFINITY);
    for bend in BENDS[usize::from(has_partner)..].iter().flat_map(|&bend| [bend, -bend]) {
        let mut cost = bend.abs() / 2.0;
        let is_better = bent(bend).points(CELL).all(|point| {
            cost += grid.cost(point, &[edge.from, edge.to]);
            cost < best.1
        });
        if is_better {
            best = (bent(bend), cost);
        }
    }
    best
}

fn best_label_place(grid: &Grid, curve: Curve, size: Point) -> Point {
    let places = LABEL_SHARES.into_iter().flat_map(|share| {
        let (at, aside) =
            (curve.at(share), left_of(curve.at(share - 0.05), curve.at(share + 0.05)));
        let reach = (aside.x.abs() * size.x + aside.y.abs() * size.y) / 2.0 + 1.0;
        // The outside of a bend comes first, and the top of a straight edge.
        let inside = curve.0[0].between(curve.0[3], share).moved(0.0, 2.0);
        let mut sides = [reach, -reach].map(|reach| at.moved(aside.x * reach, aside.y * reach));
        sides.sort_by(|one, other| other.distance(inside).total_cmp(&one.distance(inside)));
        sides
    });
    let cost = |at: Point| area(at, size).map(|point| grid.cost(point, &[])).sum::<f64>();
    places.min_by(|&one, &other| cost(one).total_cmp(&cost(other))).unwrap_or_default()
}

/// One step to the left of the way from `from` to `to`.
fn left_of(from: Point, to: Point) -> Point {
    Point::default().towards(Point::new(to.y - from.y, from.x - to.x), 1.0)
}

/// Points in every cell that a rectangle covers.
fn area(centre: Point, size: Point) -> impl Iterator<Item = Point> {
    let steps = |length: f64| {
        let count = (length / CELL) as usize + 1;
        (0..=count).map(move |index| length * (index as f64 / count as f64 - 0.5))
    };
    steps(size.x).flat_map(move |right| steps(size.y).map(move |down| centre.moved(right, down)))
}

struct Oval {
    centre: Point,
    radii: Point,
}

impl Oval {
    /// How many radii from the centre `point` is.
    fn radii_to(&self, point: Point) -> f64 {
        ((point.x - self.centre.x) / self.radii.x).hypot((point.y - self.centre.y) / self.radii.y)
    }

    /// Where the way from the centre to `point` crosses the rim.
    fn rim(&self, point: Point) -> Point {
        self.centre.between(point, 1.0 / self.radii_to(point).max(f64::EPSILON))
    }
}

struct Grid {
    cells: HashMap<(i32, i32), Cover>,
    caution: Caution,
}

#[derive(Clone, Copy)]
enum Cover {
    Node(usize),
    Edge,
    Label,
}

impl Grid {
    fn cell(point: Point) -> (i32, i32) {
        ((point.x / CELL).floor() as i32, (point.y / CELL).floor() as i32)
    }

    fn add_node(&mut self, index: usize, oval: &Oval) {
        let clearance = self.caution.clearance;
        let roomy = Oval { radii: oval.radii.moved(clearance, clearance), ..*oval };
        let size = Point::new(2.0 * roomy.radii.x, 2.0 * roomy.radii.y);
        let covered = area(oval.centre, size).filter(|&point| roomy.radii_to(point) <= 1.0);
        self.cells.extend(covered.map(|point| (Self::cell(point), Cover::Node(index))));
    }

    fn add_edge(&mut self, outline: &[Point]) {
        for pair in outline.windows(2) {
            let along = Curve([pair[0], pair[0], pair[1], pair[1]]).points(CELL);
            for point in along.flat_map(|point| area(point, Point::new(CELL - 1.0, CELL - 1.0))) {
                self.cells.entry(Self::cell(point)).or_insert(Cover::Edge);
            }
        }
    }

    fn add_label(&mut self, centre: Point, size: Point) {
        for point in area(centre, size.moved(CELL, CELL)) {
            let cover = self.cells.entry(Self::cell(point)).or_insert(Cover::Label);
            if matches!(cover, Cover::Edge) {
                *cover = Cover::Label;
            }
        }
    }

    /// The cost of using `point`, for something that belongs with `own_nodes`.
    fn cost(&self, point: Point, own_nodes: &[usize]) -> f64 {
        match self.cells.get(&Self::cell(point)) {
            Some(Cover::Node(node)) if !own_nodes.contains(node) => NODE_COST,
            Some(Cover::Edge) => self.caution.crossing,
            Some(Cover::Label) => LABEL_COST,
            _ => 0.0,
        }
    }
}
