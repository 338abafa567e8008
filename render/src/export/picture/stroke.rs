//! Turning the corners of a route into a smooth arrow.

use super::{Mark, Point, Segment};

const HEAD_LENGTH: f64 = 9.0;
const HEAD_HALF_WIDTH: f64 = 3.4;

/// An arrow along `route`, which starts to turn at most `radius` before each corner.
pub(super) fn arrow(route: &[Point], radius: f64) -> Vec<Mark> {
    let [start, .., tip] = *route else { return Vec::new() };
    let mut segments = Vec::new();
    for (index, corner) in route.windows(3).enumerate() {
        let [before, at, after] = [corner[0], corner[1], corner[2]];
        // Two corners share the stretch between them, but the first and the last are theirs alone.
        let back = distance(at, before) * if index == 0 { 0.9 } else { 0.5 };
        let on = match index + 3 == route.len() {
            true => (distance(at, after) - HEAD_LENGTH).max(0.0),
            false => distance(at, after) / 2.0,
        };
        let (back, on) = (back.min(radius), on.min(radius));
        segments.push(Segment::Line(towards(at, before, back)));
        segments.push(Segment::Curve([
            towards(at, before, back / 3.0),
            towards(at, after, on / 3.0),
            towards(at, after, on),
        ]));
    }
    let last_corner = route[route.len() - 2];
    segments.push(Segment::Line(towards(tip, last_corner, HEAD_LENGTH / 2.0)));
    vec![Mark::Stroke { start, segments }, head(last_corner, tip)]
}

/// A loop of the given `height` on top of the ellipse at `centre`.
pub(super) fn self_loop(centre: Point, radii: Point, height: f64) -> Vec<Mark> {
    const SPREAD: f64 = 8.0;
    let rim = -radii.y * (1.0 - (SPREAD / radii.x).powi(2)).max(0.0).sqrt();
    let (start, tip) = (centre.moved(-SPREAD, rim), centre.moved(SPREAD, rim));
    let (out, back) = (start.moved(-13.0, -height * 1.3), tip.moved(13.0, -height * 1.3));
    let segments = vec![Segment::Curve([out, back, towards(tip, back, HEAD_LENGTH / 2.0)])];
    vec![Mark::Stroke { start, segments }, head(back.moved(-3.0, 0.0), tip)]
}

fn head(from: Point, tip: Point) -> Mark {
    let base = towards(tip, from, HEAD_LENGTH);
    let scale = HEAD_HALF_WIDTH / HEAD_LENGTH;
    let (right, down) = ((base.y - tip.y) * scale, (tip.x - base.x) * scale);
    Mark::Arrowhead([tip, base.moved(right, down), base.moved(-right, -down)])
}

fn distance(from: Point, to: Point) -> f64 {
    (to.x - from.x).hypot(to.y - from.y)
}

fn towards(from: Point, to: Point, length: f64) -> Point {
    let share = length / distance(from, to).max(f64::EPSILON);
    from.moved((to.x - from.x) * share, (to.y - from.y) * share)
}
