//! Moves a ring outward by a hair, so that a line which only touched it still passes after rounding.
//!
//! Vertices on one meridian are on one line, but not on the map, where rounding scatters them to both
//! sides. In the widened polygon that line has room, and exact predicates can go on deciding.

use crate::algorithm::candidate::Point;
use crate::numeric::{left_of, squared_distance, step};

/// For a ring that has the inside on its left. No edge moves by more than `margin`, and the edges
/// of a corner that juts into the polygon move by all of it.
pub(super) fn widened(mut ring: Vec<Point>, margin: f64) -> Vec<Point> {
    // So short an edge has no direction but that of its rounding.
    let is_same = |p: &Point, q: &Point| squared_distance(p.at, q.at) <= margin * margin;
    ring.dedup_by(|next, kept| is_same(next, kept));
    while ring.len() > 1 && is_same(&ring[0], &ring[ring.len() - 1]) {
        ring.pop();
    }
    if ring.len() < 3 {
        return Vec::new();
    }
    let edge = |from: Point, to: Point| {
        let length = squared_distance(from.at, to.at).sqrt();
        (step(from.at, to.at).map(|part| part / length), length)
    };
    let (first, count) = (ring[0], ring.len());
    let mut arriving = edge(ring[count - 1], first);
    for position in 0..count {
        let leaving = edge(ring[position], *ring.get(position + 1).unwrap_or(&first));
        let ((a, length), (b, next_length)) = (std::mem::replace(&mut arriving, leaving), leaving);
        // Both sums point outward along the bisector. One vanishes at a spike, and one on a straight.
        let is_convex = left_of([0.0; 2], a, b) >= 0.0;
        let normals = [a[1] + b[1], -a[0] - b[0]];
        let tangents = if is_convex { step(b, a) } else { step(a, b) };
        let [flatness, sharpness] =
            [normals, tangents].map(|it| squared_distance(it, [0.0; 2]).sqrt());
        let mitre = (2.0 * margin / flatness).min(length.min(next_length) / 2.0);
        let scale = if is_convex { margin } else { mitre } / (flatness + sharpness);
        for axis in 0..2 {
            ring[position].at[axis] += scale * (normals[axis] + tangents[axis]);
        }
    }
    ring
}
