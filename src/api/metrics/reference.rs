//! A reference to a metric is a metric, since `geo::Geodesic` is a static that cannot be moved.

use crate::algorithm::geodesic::Targets;
use crate::algorithm::vertices::VertexSlices;
use crate::api::farthest_pair::FarthestPair;
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metric::Metric;
use crate::error::Error;

impl<T, V, M: MaxDistanceMeasure<T, V>> MaxDistanceMeasure<T, V> for &M {}

impl<T, V, M: Metric<T, V>> Metric<T, V> for &M {
    fn within(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<FarthestPair<T, V>, Error> {
        M::within(self, geometry)
    }

    fn between(
        &self,
        a: &(impl VertexSlices + ?Sized),
        b: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<T, V>, Error> {
        M::between(self, a, b)
    }

    fn check(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<(), Error> {
        M::check(self, geometry)
    }

    fn contenders(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<Vec<usize>, Error> {
        M::contenders(self, geometry)
    }

    fn targets(&self) -> Option<Targets> {
        M::targets(self)
    }
}
