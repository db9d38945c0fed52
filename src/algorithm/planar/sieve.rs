//! An ellipse or a box inside the hull of the points seen so far, cheap enough to test at the speed
//! of memory.

use super::point::Point;
use super::triangle::{cross, step};
use crate::numeric::bounds::Bounds;
use crate::numeric::local_coordinates::LocalCoordinates;
use crate::numeric::point::{greater, lesser, squared_distance};

/// The most that a sieve may be longer than it is wide.
const MAX_ASPECT: f64 = 1e6;

/// The share by which a sieve is shrunk to cover rounding.
///
/// [`Axes::apply`] is off by at most 6u × `MAX_ASPECT` < 10⁻⁹ of a result's length, for the hull's
/// corners as for a tested point. Corners are within 100 radii, so both errors total under 2 × 10⁻⁷.
const SHRINK: f64 = 1e-6;

#[derive(Clone, Copy)]
pub(super) enum Outline {
    Ellipse,
    /// With `bevel` cut off each side at the corners, where a cloud's hull is slowest to fill out.
    Box {
        bevel: f64,
    },
}

/// Perpendicular axes, each with its own scale, in which the sieve is a circle or a square.
#[derive(Clone, Copy)]
struct Axes {
    origin: [f64; 2],
    rows: [[f64; 2]; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Sieve {
    pub outline: Outline,
    axes: Axes,
}

impl Sieve {
    /// Whether `point` is strictly inside the hull. False for NaN and infinity.
    ///
    /// `outline` is the sieve's own, matched by the caller so that each loop is compiled for one.
    #[inline(always)]
    pub fn covers(&self, outline: Outline, point: [f64; 2]) -> bool {
        let [u, v] = self.axes.apply(point);
        match outline {
            Outline::Ellipse => u * u + v * v < 1.0,
            Outline::Box { bevel } => {
                (u.abs() < 1.0) & (v.abs() < 1.0) & (u.abs() + v.abs() < 2.0 - bevel)
            }
        }
    }

    /// The largest of a few outlines in an anticlockwise hull, unless that is a sliver.
    ///
    /// The fit only guesses a centre and axes. Safety rests on [`Self::inscribe`] alone.
    pub fn fit(hull: &[Point]) -> Option<Self> {
        let local = LocalCoordinates::new(&Bounds::of(hull.iter().map(|corner| corner.at)));
        let corners: Vec<_> = hull.iter().map(|corner| local.of(corner.at)).collect();
        let (round, square) = (Guess::from_inertia(&corners), Guess::along_longest_edge(&corners));
        [0.01, 0.03, 0.1, 0.5]
            .map(|bevel| (Outline::Box { bevel }, &square))
            .into_iter()
            .chain([(Outline::Ellipse, &round)])
            .filter_map(|(outline, guess)| Self::inscribe(outline, guess, &local, hull))
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(sieve, _)| sieve)
    }

    /// Scales the guessed outline until it touches the hull. Also returns its relative area.
    fn inscribe(
        outline: Outline,
        guess: &Guess,
        local: &LocalCoordinates<2>,
        hull: &[Point],
    ) -> Option<(Self, f64)> {
        let ([cos, sin], [length, width]) = (guess.direction, guess.half_size);
        let rows = [([cos, sin], length), ([-sin, cos], width)]
            .map(|(row, half_size)| row.map(|entry| entry / half_size * local.scale));
        let axes = Axes { origin: local.undo(guess.centre), rows };

        // A closed ring whose edges all pass the origin on the right, at this radius or more,
        // surrounds the outline of that radius.
        let (mut radius, mut reach) = (f64::INFINITY, 0.0);
        let mut from = axes.apply(hull[hull.len() - 1].at);
        for to in hull.iter().map(|corner| axes.apply(corner.at)) {
            let edge = step(from, to);
            let support = match outline {
                Outline::Ellipse => squared_distance(from, to).sqrt(),
                Outline::Box { bevel } => {
                    let [x, y] = edge.map(f64::abs);
                    x + y - bevel * lesser(x, y)
                }
            };
            let clearance = cross(from, edge) / support;
            if clearance.is_nan() {
                return None;
            }
            radius = lesser(radius, clearance);
            reach = greater(reach, to[0].abs() + to[1].abs());
            from = to;
        }

        let rows = rows.map(|row| row.map(|entry| entry / (radius * (1.0 - SHRINK))));
        let is_in_range = |row: &[f64; 2]| (1e-290..1e290).contains(&(row[0].abs() + row[1].abs()));
        let is_sound = length < MAX_ASPECT * width
            && width < MAX_ASPECT * length
            && reach < 100.0 * radius
            && rows.iter().all(is_in_range);
        let unit_area = match outline {
            Outline::Ellipse => std::f64::consts::PI,
            Outline::Box { bevel } => 4.0 - 2.0 * bevel * bevel,
        };
        let sieve = Self { outline, axes: Axes { rows, ..axes } };
        is_sound.then_some((sieve, unit_area * length * width * radius * radius))
    }
}

impl Axes {
    #[inline(always)]
    fn apply(&self, point: [f64; 2]) -> [f64; 2] {
        let ([x, y], [along, across]) = (step(self.origin, point), self.rows);
        [along[0] * x + along[1] * y, across[0] * x + across[1] * y]
    }
}

/// The position and proportions of an outline, in local coordinates.
struct Guess {
    centre: [f64; 2],
    direction: [f64; 2],
    half_size: [f64; 2],
}

impl Guess {
    /// The ellipse with the polygon's centroid and second moments.
    fn from_inertia(corners: &[[f64; 2]]) -> Self {
        let mut sums = [0.0; 6];
        for (p, q) in edges(corners) {
            let (weight, [x, y]) = (cross(p, q), [p[0] + q[0], p[1] + q[1]]);
            let second =
                |i: usize, j: usize| ([x, y][i] * [x, y][j] + p[i] * p[j] + q[i] * q[j]) / 12.0;
            let moments = [1.0, x / 3.0, y / 3.0, second(0, 0), second(0, 1), second(1, 1)];
            sums = std::array::from_fn(|moment| sums[moment] + weight * moments[moment]);
        }
        let [_, x, y, xx, xy, yy] = sums.map(|sum| sum / sums[0]);
        let (xx, xy, yy) = (xx - x * x, xy - x * y, yy - y * y);
        let (mean, spread) = ((xx + yy) / 2.0, ((xx - yy) / 2.0).hypot(xy));
        let (sin, cos) = ((2.0 * xy).atan2(xx - yy) / 2.0).sin_cos();
        let half_size = [mean + spread, mean - spread].map(|variance| 2.0 * variance.sqrt());
        Self { centre: [x, y], direction: [cos, sin], half_size }
    }

    /// The bounding box that is parallel to the polygon's longest edge.
    fn along_longest_edge(corners: &[[f64; 2]]) -> Self {
        let (squared, edge) = edges(corners)
            .map(|(p, q)| (squared_distance(p, q), step(p, q)))
            .fold((0.0, [0.0; 2]), |longest, edge| if edge.0 > longest.0 { edge } else { longest });
        let direction @ [cos, sin] = edge.map(|part| part / squared.sqrt());
        let bounds =
            Bounds::of(corners.iter().map(|&[x, y]| [cos * x + sin * y, cos * y - sin * x]));
        let [u, v] = bounds.centre();
        let centre = [cos * u - sin * v, sin * u + cos * v];
        Self { centre, direction, half_size: step([u, v], bounds.max) }
    }
}

fn edges(corners: &[[f64; 2]]) -> impl Iterator<Item = ([f64; 2], [f64; 2])> {
    corners.iter().copied().zip(corners.iter().copied().cycle().skip(1))
}
