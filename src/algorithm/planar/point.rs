//! Points with their indices, and the lists that the stages hand on.

use smallvec::SmallVec;

use crate::algorithm::candidate::Candidate;

pub(crate) type Point = Candidate<2>;

/// On the stack while there are few, so that an ordinary feature is measured without allocating.
pub(crate) type Points = SmallVec<[Point; 1024]>;

/// Moving the list would copy all its room on the stack, however few points it has.
pub(super) fn take_vec(points: &mut Points) -> Vec<Point> {
    if points.spilled() { std::mem::take(points).into_vec() } else { points.to_vec() }
}

/// The outer product of the paper's equation 1.
#[inline(always)]
pub(crate) fn cross(v: [f64; 2], w: [f64; 2]) -> f64 {
    v[0] * w[1] - v[1] * w[0]
}

#[inline(always)]
pub(crate) fn step(from: [f64; 2], to: [f64; 2]) -> [f64; 2] {
    [to[0] - from[0], to[1] - from[1]]
}
