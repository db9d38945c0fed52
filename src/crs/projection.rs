use geo_types::Coord;

use super::error::CrsError;
use super::system::Crs;
use super::transform::Transform;
use crate::algorithm::ground::Ground;
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metric::{Metric, pairs};
use crate::api::vertices::Scalar;

/// A metric that projects every vertex, then measures in the plane.
///
/// Distances are in the target's unit. The pair's vertices are the input's own.
///
/// ```
/// use geo::wkt;
/// use geo_max_distance::MaxDistanceMeasure;
/// use geo_max_distance::crs::{Crs, Projection};
///
/// let national_grid = Projection::new(&Crs::wgs84(), &"EPSG:27700".parse()?)?;
/// let hadrians_wall = wkt!(LINESTRING(-3.21 54.95, -2.33 55.01, -1.53 54.99));
/// let pair = national_grid.farthest_pair(&hadrians_wall)?;
/// assert_eq!((pair.start.x, (pair.distance / 1000.0_f64).round()), (-3.21, 108.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Projection(Transform);

impl Projection {
    /// The metric for coordinates in `from`, measured in `to`.
    ///
    /// # Errors
    ///
    /// If `to` is geographic, or PROJ knows no way between the two.
    pub fn new(from: &Crs, to: &Crs) -> Result<Self, CrsError> {
        Transform::to_plane(from, to).map(Self)
    }
}

impl<T: Scalar> MaxDistanceMeasure<T> for Projection {}

impl Metric for Projection {
    fn ground(&self) -> Ground<'_> {
        Ground { placement: Some(&self.0), globe: None }
    }
}

pairs!([T: Scalar] Projection, T, Coord<T>);
