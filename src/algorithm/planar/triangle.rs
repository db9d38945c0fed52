//! The one test by which the paper's stages discard a point, in local coordinates.

use crate::numeric::local_coordinates::MARGIN;

/// The outer product of the paper's equation 1.
#[inline(always)]
pub(super) fn cross(v: [f64; 2], w: [f64; 2]) -> f64 {
    v[0] * w[1] - v[1] * w[0]
}

#[inline(always)]
pub(super) fn step(from: [f64; 2], to: [f64; 2]) -> [f64; 2] {
    [to[0] - from[0], to[1] - from[1]]
}

/// Whether `point` is left of the edge `from → to` by more than rounding can explain.
#[inline(always)]
pub(super) fn is_well_left(from: [f64; 2], to: [f64; 2], point: [f64; 2]) -> bool {
    cross(step(from, to), step(from, point)) > MARGIN
}

/// Whether `point` is well inside the anticlockwise triangle of the box centre, `from` and `to`.
///
/// The paper tests the outer edge only and trusts the point's angle for the other two. Testing all
/// three makes the answer safe however the angle was rounded, for a polygon that is not convex and
/// for a centre on its edge. Edges are under 3 long, so the point is over `MARGIN / 4` deep, while
/// the corners are within a few roundings of the convex hull: the point is strictly inside that.
#[inline(always)]
pub(super) fn is_well_inside(from: [f64; 2], to: [f64; 2], point: [f64; 2]) -> bool {
    is_well_left(from, to, point) & (cross(from, point) > MARGIN) & (cross(point, to) > MARGIN)
}
