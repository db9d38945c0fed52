//! The way from an input's own coordinates to those that its metric measures.

use std::sync::Arc;

use geo_types::Coord;

use super::utm::Zones;
use crate::algorithm::geodesic::lon_lat::OVERSHOOT;
use crate::api::metrics::placed::Placement;
use crate::crs::Transform;
use crate::error::Error;

#[derive(Clone)]
pub(super) struct InputPlacement {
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
}

impl InputPlacement {
    /// The placement that a row with these vertices gets, for use on other vertices too.
    pub fn for_row(&self, vertices: Vec<[f64; 3]>) -> Result<Self, Error> {
        let projection = match &self.projection {
            Projection::ByZone(zones) => Projection::Fixed(zones.around(vertices)?),
            other => other.clone(),
        };
        Ok(Self { projection, ..*self })
    }
}

impl Placement for InputPlacement {
    #[inline]
    fn is_identity(&self) -> bool {
        matches!(self.projection, Projection::None)
            && self.degrees.is_none_or(|degrees| degrees == 1.0)
            && self.z_scale == 1.0
    }

    fn depends_on_all_vertices(&self) -> bool {
        matches!(self.projection, Projection::ByZone(_))
    }

    fn place(&self, vertices: &mut [[f64; 3]]) -> Result<(), Error> {
        let xy_scale = match &self.projection {
            Projection::None => self.degrees.unwrap_or(1.0),
            Projection::Fixed(transform) => transform.place(vertices).map(|()| 1.0)?,
            Projection::ByZone(_) => return self.for_row(vertices.to_vec())?.place(vertices),
        };
        for [x, y, z] in vertices {
            (*x, *y, *z) = (*x * xy_scale, *y * xy_scale, *z * self.z_scale);
        }
        Ok(())
    }
}

/// Longitudes may run from -180 or from 0.
#[inline]
pub(super) fn is_lon_lat(degrees: Coord) -> bool {
    (degrees.x.abs() <= 360.0 + OVERSHOOT) & (degrees.y.abs() <= 90.0 + OVERSHOOT)
}
