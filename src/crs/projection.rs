use std::sync::Arc;

use geo_types::Coord;
use geographiclib_rs::Geodesic;

use super::error::CrsError;
use super::system::Crs;
use super::transform::Transform;
use crate::algorithm::ground::Ground;
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metric::{Metric, pairs};
use crate::api::vertices::Scalar;

/// A metric that measures in another system than the coordinates are in: on the ground, or on another map.
///
/// The result is that of converting every vertex, and the pair's vertices are the input's own. A change of
/// datum, and a rare projection, need the feature `proj`.
///
/// ```
/// use geo_max_distance::{MaxDistanceMeasure, crs::Projection};
///
/// // Web Mercator makes this street in Oslo 2,000 m long.
/// let ground = Projection::to_ground(&"EPSG:3857".parse()?)?;
/// assert_eq!(ground.max_distance(&[[1_195_000.0, 8_380_000.0], [1_197_000.0, 8_380_000.0]]).map(f64::round), Ok(1005.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Projection {
    transform: Transform,
    globe: Option<Arc<Geodesic>>,
}

impl Projection {
    /// The metric for coordinates in `from`, measured in the plane and the unit of `to`.
    ///
    /// ```
    /// use geo::wkt;
    /// use geo_max_distance::MaxDistanceMeasure;
    /// use geo_max_distance::crs::{Crs, Projection};
    ///
    /// let zone_30 = Projection::new(&Crs::wgs84(), &"EPSG:32630".parse()?)?;
    /// let hadrians_wall = wkt!(LINESTRING(-3.21 54.95, -2.33 55.01, -1.53 54.99));
    /// let pair = zone_30.farthest_pair(&hadrians_wall)?;
    /// assert_eq!((pair.start.x, (pair.distance / 1000.0_f64).round()), (-3.21, 108.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `to` is geographic, or this build knows no way between the two.
    pub fn new(from: &Crs, to: &Crs) -> Result<Self, CrsError> {
        Ok(Self { transform: Transform::to_plane(from, to)?, globe: None })
    }

    /// The metric for coordinates in `crs`, measured in metres on its own ellipsoid.
    ///
    /// # Errors
    ///
    /// If it is not tied to the Earth, or this build does not know its projection.
    pub fn to_ground(crs: &Crs) -> Result<Self, CrsError> {
        let transform = Transform::new(crs, &crs.lon_lat()?)?;
        Ok(Self { transform, globe: crs.ellipsoid().map(Arc::new) })
    }
}

impl<T: Scalar> MaxDistanceMeasure<T> for Projection {}

impl Metric for Projection {
    fn ground(&self) -> Ground<'_> {
        Ground {
            placement: Some(&self.transform),
            globe: self.globe.as_deref().map(|globe| globe as _),
        }
    }
}

pairs!([T: Scalar] Projection, T, Coord<T>);
