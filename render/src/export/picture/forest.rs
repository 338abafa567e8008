//! Places for the nodes of a forest, in reading order.
//!
//! The tokens are put in a row, as a depth-first walk meets them, and every other node above the
//! middle of its children. Then each token is replaced by a copy just under each of its parents:
//! that readings share a token is no news, and those would be the longest edges.

use super::Point;
use super::node::Node;
use crate::Shape;
use crate::view::GraphEdge;

const ROW_HEIGHT: f64 = 70.0;
/// The room between nodes: at first, and at least once the copies are among them.
const GAPS: (f64, f64) = (76.0, 6.0);

/// The middle of each node, after adding the copies to `nodes` and pointing `edges` at them.
pub(super) fn place(nodes: &mut Vec<Node>, edges: &mut [GraphEdge]) -> Vec<Point> {
    let mut children = vec![Vec::new(); nodes.len()];
    edges.iter().for_each(|edge| children[edge.from].push(edge.to));
    // A child without a row when its parent is left is an ancestor too: the forest has a cycle.
    let mut row_of: Vec<Option<usize>> = vec![None; nodes.len()];
    let mut rows: Vec<Vec<usize>> = vec![Vec::new(); nodes.len()];
    for node in postorder(&children) {
        children[node].retain(|&child| row_of[child].is_some());
        let row =
            children[node].iter().filter_map(|&child| row_of[child]).max().map_or(0, |row| row + 1);
        rows[row].push(node);
        row_of[node] = Some(row);
    }
    let mut centres = vec![Point::default(); nodes.len()];
    for (height, row) in rows.iter_mut().enumerate() {
        for &node in row.iter() {
            let sum: f64 = children[node].iter().map(|&child| centres[child].x).sum();
            let middle = sum / children[node].len().max(1) as f64;
            centres[node] = Point::new(middle, -ROW_HEIGHT * height as f64);
        }
        separate(row, nodes, &mut centres, GAPS.0);
    }

    let (in_a_row, mut is_moved) = (centres.clone(), vec![false; nodes.len()]);
    for edge in edges {
        if nodes[edge.to].shape != Shape::Plain || row_of[edge.to] != Some(0) {
            continue;
        }
        // On the way to its place in the row, a copy keeps its order among its siblings.
        let row = row_of[edge.from].unwrap_or(0).max(1);
        let centre = in_a_row[edge.from].between(in_a_row[edge.to], 1.0 / row as f64);
        if std::mem::replace(&mut is_moved[edge.to], true) {
            nodes.push(nodes[edge.to].clone());
            centres.push(Point::default());
            edge.to = nodes.len() - 1;
        } else {
            rows[0].retain(|&node| node != edge.to);
        }
        centres[edge.to] = centre;
        rows[row - 1].push(edge.to);
    }
    rows.iter_mut().for_each(|row| separate(row, nodes, &mut centres, GAPS.1));
    centres
}

/// Pushes right the nodes that are in another's way, and then the row back by the average push.
fn separate(row: &mut [usize], nodes: &[Node], centres: &mut [Point], gap: f64) {
    row.sort_by(|&one, &other| centres[one].x.total_cmp(&centres[other].x));
    let (mut free, mut pushed) = (f64::NEG_INFINITY, 0.0);
    for &node in row.iter() {
        let half = (nodes[node].size().x + gap) / 2.0;
        let push = (free + half - centres[node].x).max(0.0);
        centres[node].x += push;
        pushed += push;
        free = centres[node].x + half;
    }
    row.iter().for_each(|&node| centres[node].x -= pushed / row.len() as f64);
}

/// Every node, after those of its children that are not its ancestors. Roots are tried first.
fn postorder(children: &[Vec<usize>]) -> Vec<usize> {
    let mut is_root = vec![true; children.len()];
    children.iter().flatten().for_each(|&child| is_root[child] = false);
    let mut pending: Vec<(usize, bool)> =
        (0..children.len()).rev().map(|node| (node, false)).collect();
    pending.sort_by_key(|&(node, _)| is_root[node]);
    let (mut order, mut is_entered) = (Vec::new(), vec![false; children.len()]);
    while let Some((node, is_leaving)) = pending.pop() {
        if is_leaving {
            order.push(node);
        } else if !std::mem::replace(&mut is_entered[node], true) {
            pending.push((node, true));
            pending.extend(children[node].iter().rev().map(|&child| (child, false)));
        }
    }
    order
}
