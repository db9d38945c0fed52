//! A reference to a metric is a metric, since `geo::Geodesic` is a static that cannot be moved.

use crate::algorithm::candidate::Contenders;
use crate::algorithm::geodesic::Targets;
use crate::algorithm::ground::Ground;
use crate::algorithm::outline::Shortlist;
use crate::algorithm::vertices::VertexSlices;
use crate::api::extents::Width;
use crate::api::farthest_pair::FarthestPair;
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metric::{Metric, Partners, Surface};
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

    fn contenders(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
        partners: Partners,
    ) -> Result<Contenders, Error> {
        M::contenders(self, geometry, partners)
    }

    fn regional_limit(&self) -> Option<f64> {
        M::regional_limit(self)
    }

    fn index(&self, contenders: &[V]) -> Option<Box<dyn Shortlist>> {
        M::index(self, contenders)
    }

    fn targets(&self) -> Option<Targets> {
        M::targets(self)
    }
}

impl<M: Surface> Surface for &M {
    fn across(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
        longest: Option<FarthestPair>,
    ) -> Result<Width, Error> {
        M::across(self, geometry, longest)
    }

    fn ground(&self) -> Ground<'_> {
        M::ground(self)
    }
}
