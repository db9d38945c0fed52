//! The width and the line inside by trying every pair of vertices, in integers that do not round.
#![allow(dead_code, reason = "each user takes a different few")]

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use geo::{Coord, CoordsIter, LinesIter, Polygon};
use num_bigint::BigInt;

/// `i128` is for small whole coordinates, and `BigInt` for any that are not tiny.
pub trait Integer:
    Clone + Ord + From<i128> + ToString + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// What coordinates are multiplied by, to be whole.
    const SCALE: f64;

    fn real(&self) -> f64 {
        self.to_string().parse().unwrap()
    }

    fn sign(&self) -> Ordering {
        self.cmp(&0.into())
    }
}

impl Integer for i128 {
    const SCALE: f64 = 1.0;

    fn real(&self) -> f64 {
        *self as f64
    }
}

impl Integer for BigInt {
    const SCALE: f64 = (1_u128 << 80) as f64;
}

fn whole<T: Integer>(at: Coord) -> [T; 2] {
    [at.x, at.y].map(|value| {
        assert!((value * T::SCALE).fract() == 0.0 && (value * T::SCALE).abs() < 1e38, "{value}");
        ((value * T::SCALE) as i128).into()
    })
}

/// A point as seen from a line: how far along it and how far to its left, each times the line's step.
fn seen_from<T: Integer>([p, q]: [&[T; 2]; 2], at: &[T; 2]) -> [T; 2] {
    let [[dx, dy], [x, y]] =
        [q, at].map(|to| [0, 1].map(|axis| to[axis].clone() - p[axis].clone()));
    [dx.clone() * x.clone() + dy.clone() * y.clone(), dx * y - dy * x]
}

/// Every line through two vertices that differ, with what lengths along or across it are multiplied by.
fn lines<T: Integer>(vertices: &[[T; 2]]) -> impl Iterator<Item = ([&[T; 2]; 2], f64)> {
    let pairs =
        vertices.iter().flat_map(|p| vertices.iter().filter(move |&q| p < q).map(move |q| [p, q]));
    pairs.map(|line| (line, seen_from(line, line[1])[0].real().sqrt() * T::SCALE))
}

pub fn width<T: Integer>(vertices: &[Coord]) -> f64 {
    let vertices: Vec<[T; 2]> = vertices.iter().copied().map(whole).collect();
    let gap = |(line, step): (_, f64)| {
        let offsets: Vec<_> = vertices.iter().map(|at| seen_from(line, at)[1].clone()).collect();
        (offsets.iter().max().unwrap().clone() - offsets.iter().min().unwrap().clone()).real()
            / step
    };
    lines(&vertices).map(gap).reduce(f64::min).unwrap_or(0.0)
}

/// The polygon is closed, so a line is in it wherever one just to its left or just to its right is.
pub fn longest_inside<T: Integer>(polygon: &Polygon) -> f64 {
    let vertices: Vec<[T; 2]> = polygon.coords_iter().map(whole).collect();
    let edges: Vec<_> =
        polygon.lines_iter().map(|edge| [edge.start, edge.end].map(whole::<T>)).collect();
    // A place along the line is a fraction with a positive denominator.
    let order =
        |a: &[T; 2], b: &[T; 2]| (a[0].clone() * b[1].clone()).cmp(&(b[0].clone() * a[1].clone()));
    let mut longest = 0.0_f64;
    for (line, step) in lines(&vertices) {
        let mut crossings = Vec::new();
        for [from, to] in &edges {
            let [mut from, mut to] = [from, to].map(|end| seen_from(line, end));
            if from[1] > to[1] {
                std::mem::swap(&mut from, &mut to);
            }
            let signs = [from[1].sign(), to[1].sign()];
            if signs[0] != signs[1] {
                let ([a, b], [c, d]) = (from, to);
                crossings.push((
                    [a * d.clone() - c * b.clone(), d - b],
                    [signs[0].is_lt(), signs[1].is_gt()],
                ));
            }
        }
        crossings.sort_by(|a, b| order(&a.0, &b.0));
        let (mut is_inside, mut start) = ([false; 2], None);
        for together in crossings.chunk_by(|a, b| order(&a.0, &b.0).is_eq()) {
            for (_, sides) in together {
                is_inside = [0, 1].map(|side| is_inside[side] != sides[side]);
            }
            let [numerator, denominator] = &together[0].0;
            let place = numerator.real() / denominator.real() / step;
            longest = longest.max(place - *start.get_or_insert(place));
            start.take_if(|_| is_inside == [false; 2]);
        }
    }
    longest
}

/// The corners of the hull by `geo`, counted from the first vertex. Their coordinates must be whole.
fn whole_corners(vertices: &[Coord]) -> Vec<[i128; 2]> {
    let hull = geo::ConvexHull::convex_hull(&geo::MultiPoint::from(vertices.to_vec()));
    hull.exterior()
        .coords()
        .map(|&at| <[f64; 2]>::from(at - vertices[0]).map(|it| it as i128))
        .collect()
}

/// By Helly's theorem, the least circle is the greatest among those of every three vertices.
pub fn radius(vertices: &[Coord]) -> f64 {
    let (corners, mut greatest) = (whole_corners(vertices), 0.0_f64);
    for (a, b) in corners.iter().flat_map(|a| corners.iter().map(move |b| (a, b))) {
        for c in &corners {
            let mut squares =
                [(a, b), (b, c), (c, a)].map(|(p, q)| (p[0] - q[0]).pow(2) + (p[1] - q[1]).pow(2));
            squares.sort_unstable();
            let twice_area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
            greatest = greatest.max(match squares.map(|it| it as f64) {
                [_, _, longest] if squares[0] + squares[1] <= squares[2] => longest.sqrt() / 2.0,
                [p, q, r] => (p * q * r).sqrt() / (2.0 * twice_area.abs() as f64),
            });
        }
    }
    greatest
}

/// The long side, the short side and the azimuth, by trying the direction of every two corners.
pub fn rectangle(vertices: &[Coord]) -> (f64, f64, Option<f64>) {
    let corners = whole_corners(vertices);
    let steps =
        corners.iter().flat_map(|p| corners.iter().map(move |q| [q[0] - p[0], q[1] - p[1]]));
    let extent = |[x, y]: [i128; 2]| {
        let along = corners.iter().map(|at| at[0] * x + at[1] * y);
        along.clone().max().unwrap() - along.min().unwrap()
    };
    let fits = steps.flat_map(|[x, y]| [[x, y], [-y, x]]).filter(|&[x, y]| (x, y) > (0, 0)).map(
        |[x, y]| {
            (
                extent([x, y]),
                extent([-y, x]),
                x * x + y * y,
                (x as f64).atan2(y as f64).to_degrees(),
            )
        },
    );
    let area = |long: i128, short: i128, by: i128| num_bigint::BigInt::from(long) * short * by;
    let best = fits
        .filter(|fit| fit.0 >= fit.1)
        .min_by(|a, b| area(a.0, a.1, b.2).cmp(&area(b.0, b.1, a.2)).then(a.3.total_cmp(&b.3)));
    best.map_or((0.0, 0.0, None), |(long, short, square, azimuth)| {
        let [long, short] = [long, short].map(|it| it as f64 / (square as f64).sqrt());
        (long, short, Some(azimuth))
    })
}
