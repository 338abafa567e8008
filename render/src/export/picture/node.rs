//! The size and the marks of one node of a graph.

use super::{Face, LINE_HEIGHT, Mark, Paint, Point, Segment, text_width};
use crate::Shape;

const PADDING: f64 = 8.0;
const RING_GAP: f64 = 4.0;

#[derive(Clone)]
pub(super) struct Node {
    pub(super) shape: Shape,
    pub(super) lines: Vec<String>,
    /// For a box, the transitions that are listed and not drawn.
    pub(super) foot: Vec<String>,
}

impl Node {
    pub(super) fn size(&self) -> Point {
        let lines = || self.lines.iter().chain(&self.foot);
        let width = lines().map(|line| text_width(line)).fold(0.0, f64::max) + 2.0 * PADDING;
        match self.shape {
            Shape::Box => Point::new(width, lines().count() as f64 * LINE_HEIGHT + PADDING),
            // A long label stretches a circle, where growing it would dwarf the other states.
            Shape::Circle | Shape::DoubleCircle => Point::new((width + RING_GAP).max(40.0), 40.0),
            Shape::Oval => Point::new(width + PADDING, 28.0),
            Shape::Plain => Point::new(width - PADDING / 2.0, LINE_HEIGHT + 2.0),
            Shape::Point => Point::new(9.0, 9.0),
        }
    }

    pub(super) fn marks(&self, centre: Point) -> Vec<Mark> {
        let size = self.size();
        let ring = |inset: f64, paint| {
            let radii = Point::new(size.x / 2.0 - inset, size.y / 2.0 - inset);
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

    fn box_marks(&self, centre: Point, size: Point) -> Vec<Mark> {
        let top = centre.moved(-size.x / 2.0, (PADDING - size.y) / 2.0);
        let mut marks = vec![rectangle(centre, size, Paint::Outline)];
        for (row, line) in self.lines.iter().chain(&self.foot).enumerate() {
            let start = top.moved(0.0, row as f64 * LINE_HEIGHT);
            if row == self.lines.len() {
                let segments = vec![Segment::Line(start.moved(size.x, 0.0))];
                marks.push(Mark::Stroke { start, segments });
            }
            let is_title = row == 0;
            marks.push(Mark::Text {
                at: start.moved(if is_title { size.x / 2.0 } else { PADDING }, LINE_HEIGHT / 2.0),
                centred: is_title,
                face: if is_title { Face::Bold } else { Face::Upright },
                text: line.clone(),
            });
        }
        marks
    }
}

pub(super) fn rectangle(centre: Point, size: Point, paint: Paint) -> Mark {
    let corner = centre.moved(-size.x / 2.0, -size.y / 2.0);
    Mark::Rectangle { corner, size, paint }
}
