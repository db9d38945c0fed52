//! The way from an input's own coordinates to those that its metric measures.

use std::sync::Arc;

use geo_types::Coord;
use smallvec::SmallVec;

use super::failure::Cause;
use super::utm::Zones;
use crate::algorithm::candidate::Point;
use crate::algorithm::geodesic::lon_lat::OVERSHOOT;
use crate::algorithm::ground::Placement;
use crate::crs::Transform;
use crate::error::Error;
use crate::numeric::Bounds;
use crate::numeric::exact::distance;

/// In degrees, so about a kilometre.
pub(super) const MAX_PAST_POLE: f64 = 0.01;

#[derive(Clone)]
pub(super) struct Coordinates {
    /// The degrees in the input's unit, if its coordinates are taken as lon/lat.
    pub degrees: Option<f64>,
    pub projection: Projection,
    /// What Z is multiplied by, to be in the unit of the placed x and y.
    pub z_scale: f64,
}

#[derive(Clone)]
pub(super) enum Projection {
    None,
    Fixed(Arc<Transform>),
    /// To the UTM zone of each row.
    ByZone(Arc<Zones>),
    /// From planetocentric latitude to geodetic, on an ellipsoid with this ratio of its axes.
    Planetocentric(f64),
}

impl Coordinates {
    pub const AS_GIVEN: Self = Self { degrees: None, projection: Projection::None, z_scale: 1.0 };

    #[inline]
    pub fn are_measured_as_given(&self) -> bool {
        matches!(self.projection, Projection::None)
            && self.degrees.is_none_or(|degrees| degrees == 1.0)
            && self.z_scale == 1.0
    }

    /// Refuses a vertex that cannot be what the CRS says, and tells whether any was moved onto a pole.
    #[inline]
    pub fn admit(&self, coords: &mut [Coord]) -> Result<bool, Cause> {
        let Some(degrees) = self.degrees else { return Ok(false) };
        let first_outside =
            |coords: &[Coord]| coords.iter().position(|&at| !is_lon_lat(at * degrees));
        if first_outside(coords).is_none() {
            return Ok(false);
        }
        let has_moved = clamp_to_poles(coords, degrees);
        match first_outside(coords).map(|index| (index, coords[index])) {
            None => Ok(has_moved),
            Some((index, at)) if at.x.is_finite() && at.y.is_finite() => {
                Err(Cause::NotLonLat(index, at))
            }
            Some((index, _)) => Err(Error::NonFinite { index }.into()),
        }
    }

    /// Whether a ring of many short steps is not whole in these coordinates, since it jumps from one edge
    /// of their map to the other. In lon/lat it is cut there instead.
    pub fn tear(&self, ring: &[[f64; 2]]) -> bool {
        let steps = || ring.windows(2).map(|step| distance(step[0], step[1]));
        ring.iter().flatten().any(|value| !value.is_finite())
            || self.degrees.is_none()
                && ring.len() > 5
                && steps().fold(0.0, f64::max) > steps().sum::<f64>() / 4.0
                && !matches!(self.projection, Projection::None)
    }

    /// The way that a row with these vertices takes, for use on other vertices too.
    pub fn for_row(&self, vertices: Vec<[f64; 3]>) -> Result<Self, Error> {
        let transform = match &self.projection {
            Projection::ByZone(zones) => &zones.around(&vertices)?,
            Projection::Fixed(transform) => transform,
            _ => return Ok(self.clone()),
        };
        Ok(Self { projection: Projection::Fixed(transform.chosen_for(&vertices).into()), ..*self })
    }
}

impl Placement for Coordinates {
    fn depends_on_all_vertices(&self) -> bool {
        matches!(self.projection, Projection::ByZone(_))
    }

    fn place(&self, vertices: &mut [[f64; 3]]) -> Result<(), Error> {
        let xy_scale = match &self.projection {
            Projection::None => self.degrees.unwrap_or(1.0),
            Projection::Fixed(transform) => transform.place(vertices).map(|()| 1.0)?,
            Projection::ByZone(_) => return self.for_row(vertices.to_vec())?.place(vertices),
            Projection::Planetocentric(ratio) => {
                let degrees = self.degrees.unwrap_or(1.0);
                for [x, y, _] in &mut *vertices {
                    let (sin, cos) = (*y * degrees).to_radians().sin_cos();
                    (*x, *y) = (*x * degrees, sin.atan2(ratio * ratio * cos).to_degrees());
                }
                1.0
            }
        };
        for [x, y, z] in vertices {
            (*x, *y, *z) = (*x * xy_scale, *y * xy_scale, *z * self.z_scale);
        }
        Ok(())
    }

    fn takes_all_in(&self, bounds: &Bounds<2>) -> bool {
        matches!(&self.projection, Projection::Fixed(transform) if transform.takes_all_in(bounds))
    }

    fn place_ends(&self, vertices: &[[f64; 2]]) -> Option<SmallVec<[Point; 8]>> {
        match &self.projection {
            Projection::Fixed(transform) => transform.place_ends(vertices),
            Projection::ByZone(zones) => zones.around(vertices).ok()?.place_ends(vertices),
            _ => None,
        }
    }

    fn unplace(&self, placed @ [x, y]: [f64; 2], vertices: &[[f64; 3]]) -> Result<[f64; 2], Error> {
        let in_unit = |degrees: [f64; 2]| degrees.map(|angle| angle / self.degrees.unwrap_or(1.0));
        match &self.projection {
            Projection::None => Ok(in_unit(placed)),
            Projection::Fixed(transform) => transform.unplace(placed, vertices),
            Projection::ByZone(zones) => zones.around(vertices)?.unplace(placed, vertices),
            Projection::Planetocentric(ratio) => {
                let (sin, cos) = y.to_radians().sin_cos();
                Ok(in_unit([x, (ratio * ratio * sin).atan2(cos).to_degrees()]))
            }
        }
    }
}

/// Longitudes may run from -180 or from 0.
#[inline]
pub(super) fn is_lon_lat(degrees: Coord) -> bool {
    (degrees.x.abs() <= 360.0 + OVERSHOOT) & (degrees.y.abs() <= 90.0 + OVERSHOOT)
}

/// Moves onto the pole each vertex that rounding or resampling has put just past it, and tells if
/// there was any. `degrees` is the size of the unit.
#[cold]
pub(super) fn clamp_to_poles(coords: &mut [Coord], degrees: f64) -> bool {
    let mut has_moved = false;
    for Coord { y, .. } in coords {
        if (OVERSHOOT..=MAX_PAST_POLE).contains(&((*y * degrees).abs() - 90.0)) {
            (*y, has_moved) = ((90.0 / degrees).copysign(*y), true);
        }
    }
    has_moved
}
