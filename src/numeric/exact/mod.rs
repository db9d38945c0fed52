//! Exact decisions about `f64` points: the cheap test first, exact arithmetic last.
//!
//! Error bounds are in units of u = 2⁻⁵³, half of `f64::EPSILON`.

mod double_sum;
mod wide_sum;

use std::cmp::Ordering;

use super::point::{greater, squared_distance};
pub(crate) use double_sum::{DoubleSum, UNDERFLOW};
use double_sum::{Term, sign_of, two_sum};
use wide_sum::WideSum;

type Segment<const D: usize> = [[f64; D]; 2];

/// Whether the direction `q0 → q1` lies anticlockwise (`Greater`) of `p0 → p1`.
#[inline(always)]
pub(crate) fn turn(p0: [f64; 2], p1: [f64; 2], q0: [f64; 2], q1: [f64; 2]) -> Ordering {
    sign([[p1[0], p0[0], q1[1], q0[1]], [p0[1], p1[1], q1[0], q0[0]]])
}

/// The outer product of `p0 → p1` and `q0 → q1`, good to a few ulp however much of it cancels.
#[inline(always)]
pub(crate) fn cross(p0: [f64; 2], p1: [f64; 2], q0: [f64; 2], q1: [f64; 2]) -> f64 {
    let terms = [[p1[0], p0[0], q1[1], q0[1]], [p0[1], p1[1], q1[0], q0[0]]];
    let [first, second] = terms.map(|[a, b, c, d]| (a - b) * (c - d));
    let loses_little = 4.0 * (first + second).abs() >= first.abs() + second.abs();
    if loses_little { first + second } else { DoubleSum::of(terms).value() }
}

/// 2⁶⁰⁰: scaling by it is exact, and brings any square back into range.
const SHIFT: f64 = f64::from_bits((1023 + 600) << 52);

/// A power of two that keeps the products of these points' differences in range.
pub(crate) fn safe_scale(points: impl IntoIterator<Item = [f64; 2]>) -> f64 {
    match points.into_iter().flatten().map(f64::abs).fold(0.0, greater) {
        ..1e-100 => SHIFT,
        1e100.. => 1.0 / SHIFT,
        _ => 1.0,
    }
}

/// A power of two that is above the magnitude of each value, and at most twice the greatest.
pub(crate) fn power_of_two_above(values: impl Iterator<Item = f64>) -> f64 {
    let greatest = values.map(f64::abs).fold(f64::MIN_POSITIVE, greater);
    f64::from_bits(((greatest.to_bits() >> 52) + 1) << 52)
}

/// The sign of the sum of two terms.
#[inline(always)]
fn sign(terms: [Term; 2]) -> Ordering {
    let [first, second] = terms.map(|[a, b, c, d]| (a - b) * (c - d));
    // Three roundings a term and one to add them make 4u; the bound is 6u. Overflow makes the
    // bound infinite or NaN, and the test false.
    if (first + second).abs() > 3.0 * f64::EPSILON * (first.abs() + second.abs()) + UNDERFLOW {
        return sign_of(first + second);
    }
    close_sign(terms)
}

#[inline(never)]
fn close_sign(terms: [Term; 2]) -> Ordering {
    // Equal or opposite edges, as a regular polygon has, and edges along an axis need no product.
    let [[a, b], [c, d]] = terms.map(|[a, b, c, d]| [two_sum(a, -b), two_sum(c, -d)]);
    let minus = |(high, low): (f64, f64)| (-high, -low);
    let are_zero = (a.0 == 0.0 || b.0 == 0.0) && (c.0 == 0.0 || d.0 == 0.0);
    if are_zero || (a, b) == (d, minus(c)) || (a, b) == (minus(d), c) {
        return Ordering::Equal;
    }
    DoubleSum::of(terms).compare(&DoubleSum::ZERO).unwrap_or_else(|| exact_sign(&terms))
}

/// The terms of a segment's squared length.
#[inline(always)]
pub(crate) fn square<const D: usize>(p: [f64; D], q: [f64; D]) -> [Term; D] {
    std::array::from_fn(|axis| [p[axis], q[axis], p[axis], q[axis]])
}

/// Whether two segments take the same step along each axis, as a rectangle's diagonals do.
#[inline(always)]
pub(crate) fn have_same_steps<const D: usize>([p, q]: Segment<D>, [r, s]: Segment<D>) -> bool {
    (0..D).all(|axis| {
        (p[axis], q[axis]) == (r[axis], s[axis]) || (p[axis], q[axis]) == (s[axis], r[axis])
    })
}

#[inline(never)]
pub(crate) fn compare_exactly<const D: usize>([p, q]: Segment<D>, [r, s]: Segment<D>) -> Ordering {
    let negated = square(r, s).map(|[a, b, c, d]| [a, b, d, c]);
    exact_sign([square(p, q), negated].as_flattened())
}

fn exact_sign(terms: &[Term]) -> Ordering {
    let mut sum = WideSum::new();
    for &[a, b, c, d] in terms {
        for (x, y) in [(a, c), (-a, d), (-b, c), (b, d)] {
            sum.add_product(x, y);
        }
    }
    sum.sign()
}

/// The distance between two finite points, within 1.5 ulp at any magnitude.
#[inline(always)]
pub(crate) fn distance<const D: usize>(p: [f64; D], q: [f64; D]) -> f64 {
    let longest_step = (0..D).map(|axis| (p[axis] - q[axis]).abs()).fold(0.0, greater);
    if longest_step == 0.0 {
        0.0
    } else if longest_step > 1e140 {
        root(p.map(|value| value / SHIFT), q.map(|value| value / SHIFT)) * SHIFT
    } else if longest_step < 1e-130 {
        root(std::array::from_fn(|axis| (p[axis] - q[axis]) * SHIFT), [0.0; D]) / SHIFT
    } else {
        root(p, q)
    }
}

#[inline(always)]
fn root<const D: usize>(p: [f64; D], q: [f64; D]) -> f64 {
    // With exact steps in the plane the usual formula is off by u before its last rounding. It is
    // faster, and gives the digits that other software does.
    if D == 2 && (0..D).all(|axis| two_sum(p[axis], -q[axis]).1 == 0.0) {
        return squared_distance(p, q).sqrt();
    }
    DoubleSum::of(square(p, q)).root()
}
