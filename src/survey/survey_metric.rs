//! The metric that a survey chooses, for geometries that come from no file.

use std::fmt;

use geo::Euclidean;
use geographiclib_rs::Geodesic;

use super::choice;
use super::error::Mismatch;
use super::measurer::AnyMeasurer;
use super::placement::InputPlacement;
use super::settings::Survey;
use crate::algorithm::candidate::Contenders;
use crate::algorithm::geodesic::Targets;
use crate::algorithm::ground::Ground;
use crate::algorithm::outline::Shortlist;
use crate::algorithm::vertices::VertexSlices;
use crate::api::extents::Width;
use crate::api::farthest_pair::FarthestPair;
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metric::{Metric, Partners, Surface};
use crate::api::metrics::placed::Placed;
use crate::api::vertices::Vertex;
use crate::error::Error;

/// The metric that a [`Survey`] has for coordinates in its [`crs`](Survey::crs).
///
/// Distances are in metres on the ellipsoid, and else in the unit of the plane.
///
/// ```
/// use geo_max_distance::MaxDistanceMeasure;
/// use geo_max_distance::survey::Survey;
///
/// // This system counts in grads, on Clarke's ellipsoid. The metre was meant to make this 10,000 km.
/// let mut survey = Survey::default();
/// survey.crs = Some("EPSG:4807".parse()?);
/// let metric = survey.to_metric()?;
/// assert!(metric.is_geodesic());
/// assert_eq!((metric.max_distance(&[[0.0, 0.0], [0.0, 100.0]])? / 1000.0).round(), 10_002.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct SurveyMetric(Space);

#[derive(Clone)]
enum Space {
    Cartesian(Placed<InputPlacement, &'static Euclidean>),
    Geodesic(Box<Placed<InputPlacement, Geodesic>>),
}

impl Survey {
    /// Its metric alone. [`SurveyMetric`] has an example.
    ///
    /// # Errors
    ///
    /// If a setting makes no sense for the CRS.
    pub fn to_metric(&self) -> Result<SurveyMetric, Mismatch> {
        let crs = self.crs.as_ref().filter(|_| !self.plain_numbers);
        Ok(SurveyMetric(match choice::measurer(self, crs)? {
            AnyMeasurer::Planar(it) => Space::Cartesian(it.metric),
            AnyMeasurer::Cartesian3d(it) => Space::Cartesian(it.metric),
            AnyMeasurer::Geodesic(it) => Space::Geodesic(Box::new(it.metric)),
        }))
    }
}

impl SurveyMetric {
    /// Whether it measures on an ellipsoid.
    pub fn is_geodesic(&self) -> bool {
        matches!(self.0, Space::Geodesic(_))
    }
}

impl fmt::Debug for SurveyMetric {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("SurveyMetric").field("is_geodesic", &self.is_geodesic()).finish()
    }
}

/// Hands a call on to the metric inside.
macro_rules! inner {
    ($own:ident.$($call:tt)*) => {
        match &$own.0 {
            Space::Cartesian(metric) => metric.$($call)*,
            Space::Geodesic(metric) => metric.$($call)*,
        }
    };
}

impl<V> MaxDistanceMeasure<f64, V> for SurveyMetric where Self: Metric<f64, V> {}

impl<V: Vertex<f64>> Metric<f64, V> for SurveyMetric
where
    Euclidean: Metric<f64, V>,
    Geodesic: Metric<f64, V>,
{
    #[inline]
    fn within(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<f64, V>, Error> {
        inner!(self.within(geometry))
    }

    fn between(
        &self,
        a: &(impl VertexSlices + ?Sized),
        b: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<f64, V>, Error> {
        inner!(self.between(a, b))
    }

    fn check(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<(), Error> {
        inner!(self.check(geometry))
    }

    fn contenders(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
        partners: Partners,
    ) -> Result<Contenders, Error> {
        inner!(self.contenders(geometry, partners))
    }

    fn regional_limit(&self) -> Option<f64> {
        inner!(self.regional_limit())
    }

    fn index(&self, contenders: &[V]) -> Option<Box<dyn Shortlist>> {
        inner!(self.index(contenders))
    }

    fn targets(&self) -> Option<Targets> {
        inner!(self.targets())
    }
}

impl Surface for SurveyMetric {
    fn across(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
        longest: Option<FarthestPair>,
    ) -> Result<Width, Error> {
        inner!(self.across(geometry, longest))
    }

    fn ground(&self) -> Ground<'_> {
        inner!(self.ground())
    }
}
