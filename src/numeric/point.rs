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
