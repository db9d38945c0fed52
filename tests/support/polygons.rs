//! Seeded polygons, shared by the tests and benchmarks. Those of [`FAMILIES`] have whole coordinates.
#![allow(dead_code, reason = "each user takes a different few")]

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use geo::{
    BooleanOps, Coord, MapCoords, MultiPolygon, Polygon, Rect, Validation, coord, unary_union,
};
use rand::RngExt;

use super::clouds::Rng;

pub type Family = (&'static str, fn(&mut Rng) -> MultiPolygon);

pub const FAMILIES: [Family; 10] = [
    ("star", |rng| valid(|| star(rng, 24, 1000.0)).into()),
    ("coarse star", |rng| valid(|| star(rng, 12, 6.0)).into()),
    ("lake with islands", |rng| with_holes(rng, 1000.0)),
    ("rings that touch", |rng| with_holes(rng, 6.0)),
    ("comb", |rng| comb(rng, 6, 5..=30)),
    ("comb of long teeth that nearly tie", |rng| comb(rng, 12, 300..=301)),
    ("ring of spikes", |rng| valid(|| star(rng, 70, 1000.0)).into()),
    ("spiral", spiral),
    ("maze", maze),
    ("staircase", staircase),
];

fn whole(rng: &mut Rng, from: i32, to: i32) -> f64 {
    rng.random_range(from..=to).into()
}

fn ring(points: impl IntoIterator<Item = [f64; 2]>) -> Polygon {
    Polygon::new(points.into_iter().collect(), Vec::new())
}

fn valid(mut make: impl FnMut() -> Polygon) -> Polygon {
    std::iter::repeat_with(&mut make).find(Validation::is_valid).expect("it never ends")
}

fn star(rng: &mut Rng, count: u32, radius: f64) -> Polygon {
    ring((0..count).map(|i| {
        let angle = TAU * (f64::from(i) + rng.random::<f64>()) / f64::from(count);
        let reach = radius * rng.random_range(0.25..1.0);
        [angle.cos(), angle.sin()].map(|part| f64::from((part * reach) as i32))
    }))
}

/// With a small `radius`, the holes often touch each other and the shell.
fn with_holes(rng: &mut Rng, radius: f64) -> MultiPolygon {
    let mut lake = valid(|| star(rng, 10, 1.5 * radius));
    for _ in 0..60 {
        let centre = coord! { x: whole(rng, -6, 6), y: whole(rng, -6, 6) } * (radius / 6.0).round();
        let mut larger = lake.clone();
        larger.interiors_push(star(rng, 3, radius / 3.0).exterior().map_coords(|at| at + centre));
        if lake.interiors().len() < 5 && larger.is_valid() {
            lake = larger;
        }
    }
    lake.into()
}

pub fn comb(rng: &mut Rng, teeth: u32, heights: RangeInclusive<i32>) -> MultiPolygon {
    let (mut points, mut x) = (vec![[0.0, 0.0]], 0.0);
    for tooth in 0..2 * teeth {
        let height = if tooth % 2 == 0 {
            whole(rng, *heights.start(), *heights.end())
        } else {
            whole(rng, 1, 3)
        };
        points.push([x, height]);
        x += whole(rng, 1, 2);
        points.push([x, height]);
    }
    ring(points.into_iter().chain([[x, 0.0]])).into()
}

fn spiral(rng: &mut Rng) -> MultiPolygon {
    let (steps, breadth) = (whole(rng, 4, 8), whole(rng, 8, 24));
    let wall = |step: u32, offset: f64| {
        let turns = f64::from(step) / steps;
        [(TAU * turns).cos(), (TAU * turns).sin()]
            .map(|part| (part * (20.0 + offset + 40.0 * turns)).round())
    };
    ring((0..16).map(|step| wall(step, breadth)).chain((0..16).rev().map(|step| wall(step, 0.0))))
        .into()
}

/// The union of some cells of a grid, which has parts and holes that touch at corners.
fn maze(rng: &mut Rng) -> MultiPolygon {
    let cell = |number: u32| {
        let corner = coord! { x: f64::from(number % 7), y: f64::from(number / 7) };
        Rect::new(corner, corner + Coord::from([1.0, 1.0])).to_polygon()
    };
    let cells: Vec<_> = (0..49).filter(|_| rng.random_bool(0.7)).map(cell).collect();
    unary_union(&cells)
        .union(&cell(24))
        .map_coords(|at| coord! { x: at.x.round(), y: at.y.round() })
}

/// A passage between two flights of steps, whose corners lie on a few lines.
fn staircase(rng: &mut Rng) -> MultiPolygon {
    let (run, rise) = (whole(rng, 1, 3), whole(rng, 1, 3));
    let headroom = rise + whole(rng, 1, 3);
    let flight = |above: f64| {
        (0..8)
            .map(f64::from)
            .flat_map(move |step| [step, step + 1.0].map(|x| [x * run, step * rise + above]))
    };
    ring(flight(0.0).chain(flight(headroom).rev())).into()
}

/// A coast that is as rough at every scale, with radii from a sum of random waves.
pub fn fractal_coast(rng: &mut Rng, count: usize) -> Polygon {
    let mut heights = vec![0.0; count];
    for octave in 2..=count.ilog2() {
        let knots: Vec<f64> = (0..1 << octave).map(|_| rng.random_range(-1.0..1.0)).collect();
        for (i, height) in heights.iter_mut().enumerate() {
            let place = (i * knots.len()) as f64 / count as f64;
            let [from, to] = [0, 1].map(|next| knots[(place as usize + next) % knots.len()]);
            *height += (from + place.fract() * (to - from)) * 0.6_f64.powi(octave as i32);
        }
    }
    ring(heights.iter().enumerate().map(|(i, height)| {
        let angle = TAU * i as f64 / count as f64;
        [angle.cos(), angle.sin()].map(|part| part * 1000.0 * f64::exp(2.0 * height))
    }))
}
