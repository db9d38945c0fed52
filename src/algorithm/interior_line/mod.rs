//! The longest straight line that stays in a polygon.
//!
//! That line is a [`chord`] through two vertices. The [`boundary`] is held as a tree of cells, and the
//! [`search`] takes pairs of cells that could hold its ends, the most promising first. A pair goes if
//! its [`corridor`] is blocked. Only that sifting is in plain floating point, and it errs toward keeping.

mod boundary;
mod capsule;
mod chord;
mod corridor;
mod piece;
mod rings;
mod search;
mod surface;
mod touches;

use std::ops::Range;

use super::geodesic::Ellipsoid;
use super::geodesic::conformal::{ConformalSphere, gnomonic};
use super::pair::MeasuredPair;
use super::planar::point::Point;
use crate::error::Error;
use crate::numeric::exact::safe_scale;
use chord::End;
use surface::Surface;

#[derive(Clone, Default)]
pub struct Polygons {
    pub(crate) vertices: Vec<[f64; 2]>,
    /// For each polygon, where its shell and then its holes lie among the vertices.
    pub(crate) parts: Vec<Vec<Range<usize>>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub ends: [[f64; 2]; 2],
    pub length: f64,
    /// How far it may lie from the true line, as a share of its length.
    pub uncertainty: f64,
}

pub(crate) type Diameter<'a> = &'a dyn Fn(&[[f64; 2]]) -> Result<MeasuredPair<2>, Error>;

/// For valid vertices, which are lon/lat if there is an `ellipsoid`. It stops unless it `goes_on`.
pub(crate) fn longest(
    polygons: &Polygons,
    diameter: Diameter,
    ellipsoid: Option<Ellipsoid>,
    goes_on: &mut dyn FnMut() -> bool,
) -> Result<Line, Error> {
    let mut parts = Vec::new();
    for rings in polygons.parts.iter().filter(|rings| rings.iter().any(|ring| !ring.is_empty())) {
        let range = rings[0].start..rings[rings.len() - 1].end;
        parts.push((diameter(&polygons.vertices[range.clone()])?, range, rings));
    }
    // No line is longer than its part's diameter, so a small part only has its rings checked.
    parts.sort_by(|a, b| b.0.distance.total_cmp(&a.0.distance));
    let first = parts.first().ok_or(Error::Empty)?.0.start.at;
    let mut best = Line { ends: [first; 2], length: 0.0, uncertainty: 0.0 };
    for (diameter, range, rings) in parts {
        let part = Part {
            vertices: &polygons.vertices[range.clone()],
            first: range.start,
            rings,
            diameter,
        };
        let sphere =
            ellipsoid.map(|ellipsoid| ConformalSphere::around(ellipsoid, diameter)).transpose()?;
        best = part.longer_than(best.length, sphere, goes_on)?.unwrap_or(best);
    }
    Ok(best)
}

struct Part<'a> {
    vertices: &'a [[f64; 2]],
    /// The index of its first vertex, from which its rings count.
    first: usize,
    rings: &'a [Range<usize>],
    diameter: MeasuredPair<2>,
}

impl Part<'_> {
    fn longer_than(
        &self,
        floor: f64,
        sphere: Option<ConformalSphere>,
        goes_on: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Line>, Error> {
        let MeasuredPair { start, end, distance } = self.diameter;
        // What a length on the map is in the input's terms.
        let (surface, unit) = match &sphere {
            Some(sphere) => (Surface::Sphere, sphere.radius),
            None => (Surface::Plane, 1.0 / safe_scale([start.at, end.at])),
        };
        let on_map = |at: [f64; 2]| {
            sphere.as_ref().map_or(at.map(|it| it / unit), |it| gnomonic(it.place(at)))
        };
        let mapped: Option<Vec<_>> = (sphere.is_some() || unit != 1.0)
            .then(|| self.vertices.iter().copied().map(on_map).collect());
        let map = mapped.as_deref().unwrap_or(self.vertices);

        let whole = Line { ends: [start.at, end.at], length: distance, uncertainty: 0.0 };
        if self.rings.len() == 1 && rings::is_convex(map) {
            return Ok((distance > floor).then_some(whole));
        }
        let numbered = |ring: &Range<usize>| {
            ring.clone().map(|index| Point { at: map[index - self.first], index }).collect()
        };
        let Some(boundary) = rings::checked(self.rings.iter().map(numbered).collect(), surface)?
        else {
            return Ok(None);
        };
        let tips = [start, end].map(|tip| map[tip.index]);
        if distance <= floor {
            return Ok(None);
        }
        let known =
            chord::through(&boundary, tips[0], tips[1]).filter(|_| boundary.has_vertex(tips[0]));
        if known.is_some_and(|chord| chord.ends.map(|end| end.at) == tips) {
            return Ok(Some(whole));
        }
        let Some(chord) = search::run(&boundary, floor / unit, goes_on)? else { return Ok(None) };

        let undone =
            |End { at, vertex, is_vertex }| match (&sphere, self.vertices[vertex - self.first]) {
                (_, own) if is_vertex => own,
                (Some(sphere), near) => sphere.lon_lat([at[0], at[1], 1.0], near[0]),
                (None, _) => at.map(|value| value * unit),
            };
        let mut ends = chord.ends;
        ends.sort_by_key(|end| end.vertex);
        let length = (chord.length * unit).min(distance);
        let reach = ends
            .iter()
            .map(|end| end.at[0].hypot(end.at[1]).atan() * unit)
            .fold(distance / 2.0, f64::max);
        let uncertainty = sphere.as_ref().map_or(0.0, |sphere| sphere.error_within(reach) / length);
        Ok(Some(Line { ends: ends.map(undone), length, uncertainty }))
    }
}
