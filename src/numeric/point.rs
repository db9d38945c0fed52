//! Plain floating-point arithmetic on points of `D` coordinates.

#[inline(always)]
pub(crate) fn squared_distance<const D: usize>(p: [f64; D], q: [f64; D]) -> f64 {
    let mut sum = (p[0] - q[0]) * (p[0] - q[0]);
    for axis in 1..D {
        sum += (p[axis] - q[axis]) * (p[axis] - q[axis]);
    }
    sum
}

/// Halves first, so that it cannot overflow.
pub(crate) fn midpoint<const D: usize>(p: [f64; D], q: [f64; D]) -> [f64; D] {
    std::array::from_fn(|axis| p[axis] / 2.0 + q[axis] / 2.0)
}

/// `f64::max` as one instruction, for values that are not NaN.
#[inline(always)]
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// However the share along the segment is rounded, it gives a point on the segment.
pub(crate) fn squared_distance_to_segment<const D: usize>(
    at: [f64; D],
    from: [f64; D],
    to: [f64; D],
) -> f64 {
    let along: f64 = (0..D).map(|axis| (at[axis] - from[axis]) * (to[axis] - from[axis])).sum();
    let share = (along / greater(squared_distance(from, to), f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    squared_distance(at, std::array::from_fn(|axis| from[axis] + share * (to[axis] - from[axis])))
}
