use std::fmt;

use geo::Euclidean;
use geo_types::Coord;

use super::error::CrsError;
use super::system::Crs;
use super::transform::Transform;
use crate::algorithm::candidate::Contenders;
use crate::algorithm::ground::Ground;
use crate::algorithm::vertices::VertexSlices;
use crate::api::extents::Width;
use crate::api::farthest_pair::FarthestPair;
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metric::{Metric, Partners, Surface};
use crate::api::metrics::placed::Placed;
use crate::api::vertices::Scalar;
use crate::error::Error;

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
#[derive(Clone)]
pub struct Projection(Placed<Transform, &'static Euclidean>);

impl fmt::Debug for Projection {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Projection").field(&self.0.placement).finish()
    }
}

impl Projection {
    /// The metric for coordinates in `from`, measured in `to`.
    ///
    /// # Errors
    ///
    /// If `to` is geographic, or PROJ knows no way between the two.
    pub fn new(from: &Crs, to: &Crs) -> Result<Self, CrsError> {
        Ok(Self(Placed { placement: Transform::to_plane(from, to)?, metric: &Euclidean }))
    }
}

impl<T: Scalar> MaxDistanceMeasure<T> for Projection {}

impl<T: Scalar> Metric<T, Coord<T>> for Projection {
    fn within(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<FarthestPair<T>, Error> {
        Ok(Metric::<f64, Coord>::within(&self.0, geometry)?.with_vertices_of(geometry, geometry))
    }

    fn between(
        &self,
        a: &(impl VertexSlices + ?Sized),
        b: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<T>, Error> {
        Ok(Metric::<f64, Coord>::between(&self.0, a, b)?.with_vertices_of(a, b))
    }

    fn check(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<(), Error> {
        Metric::<f64, Coord>::check(&self.0, geometry)
    }

    fn contenders(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
        partners: Partners,
    ) -> Result<Contenders, Error> {
        Metric::<f64, Coord>::contenders(&self.0, geometry, partners)
    }
}

impl Surface for Projection {
    fn across(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
        longest: Option<FarthestPair>,
    ) -> Result<Width, Error> {
        self.0.across(geometry, longest)
    }

    fn ground(&self) -> Ground<'_> {
        self.0.ground()
    }
}
