//! Arrows: along a route with corners, or along a curve.

use super::{Mark, Point, Segment};

pub(super) const HEAD_LENGTH: f64 = 9.0;
const HEAD_HALF_WIDTH: f64 = 3.4;
const CORNER_RADIUS: f64 = 7.0;

#[derive(Default)]
pub(super) struct Arrow {
    pub(super) marks: Vec<Mark>,
    /// Points on it, between which it is nearly straight.
    pub(super) outline: Vec<Point>,
    /// The middle of its label.
    pub(super) label: Option<Point>,
}

/// An arrow along `route`, with its corners rounded.
pub(super) fn with_corners(route: &[Point]) -> Arrow {
    let ([start, ..], [.., last_corner, tip]) = (route, route) else { return Arrow::default() };
    let mut segments = Vec::new();
    for corner in route.windows(3) {
        let [before, at, after] = [corner[0], corner[1], corner[2]];
        let radius = (at.distance(before).min(at.distance(after)) / 2.0).min(CORNER_RADIUS);
        let (entry, exit) = (at.towards(before, radius), at.towards(after, radius));
        let turn = [entry.between(at, 0.6), exit.between(at, 0.6), exit];
        segments.extend([Segment::Line(entry), Segment::Curve(turn)]);
    }
    segments.push(Segment::Line(tip.towards(*last_corner, HEAD_LENGTH / 2.0)));
    let marks = vec![Mark::Stroke { start: *start, segments }, head(*last_corner, *tip)];
    Arrow { marks, outline: route.to_vec(), label: None }
}

/// A cubic Bézier curve: its start, two control points, and its end.
#[derive(Clone, Copy)]
pub(super) struct Curve(pub(super) [Point; 4]);

impl Curve {
    /// The point a `share` of the way along, by de Casteljau's construction.
    pub(super) fn at(self, share: f64) -> Point {
        let [first, second, third] = [0, 1, 2].map(|at| self.0[at].between(self.0[at + 1], share));
        first.between(second, share).between(second.between(third, share), share)
    }

    /// Points along it, about `spacing` apart.
    pub(super) fn points(self, spacing: f64) -> impl Iterator<Item = Point> {
        let length: f64 = self.0.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
        let count = (length / spacing) as usize + 1;
        (0..=count).map(move |index| self.at(index as f64 / count as f64))
    }

    pub(super) fn arrow(self) -> Arrow {
        let [start, out, back, tip] = self.0;
        let outline: Vec<Point> = self.points(HEAD_LENGTH).collect();
        let behind = outline.iter().rfind(|point| point.distance(tip) >= HEAD_LENGTH / 2.0);
        let behind = *behind.unwrap_or(&start);
        let segments = vec![Segment::Curve([out, back, tip.towards(behind, HEAD_LENGTH / 2.0)])];
        Arrow {
            marks: vec![Mark::Stroke { start, segments }, head(behind, tip)],
            outline,
            label: None,
        }
    }
}

fn head(from: Point, tip: Point) -> Mark {
    let base = tip.towards(from, HEAD_LENGTH);
    let scale = HEAD_HALF_WIDTH / HEAD_LENGTH;
    let (right, down) = ((base.y - tip.y) * scale, (tip.x - base.x) * scale);
    Mark::Arrowhead([tip, base.moved(right, down), base.moved(-right, -down)])
}
