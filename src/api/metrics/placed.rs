//! A metric that first moves each vertex to other coordinates, as a projection does.

use crate::algorithm::candidate::Candidate;
use crate::algorithm::validation::{check_each, finite};
use crate::algorithm::vertices::{self, VertexSlices};
use crate::api::farthest_pair::FarthestPair;
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metric::{Metric, Partners};
use crate::api::vertices::Vertex;
use crate::error::Error;

/// A change of coordinates.
pub(crate) trait Placement {
    /// Whether every vertex stays where it is, so that none need be copied.
    fn is_identity(&self) -> bool {
        false
    }

    /// Whether a vertex's new place depends on the other vertices. None can be discarded early then.
    fn depends_on_all_vertices(&self) -> bool {
        false
    }

    fn place(&self, vertices: &mut [[f64; 3]]) -> Result<(), Error>;
}

/// Measures the placed vertices with `metric`, and reports the pair with the input's own.
#[derive(Clone, Debug)]
pub(crate) struct Placed<P, M> {
    pub placement: P,
    pub metric: M,
}

impl<P: Placement, M> Placed<P, M> {
    pub fn place<V: Vertex<f64>>(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
    ) -> Result<Vec<V>, Error> {
        check_each::<2>(geometry, finite)?;
        let mut placed = widened(geometry);
        self.placement.place(&mut placed)?;
        Ok(placed.iter().map(|at| V::narrow(at)).collect())
    }
}

pub(crate) fn widened(geometry: &(impl VertexSlices + ?Sized)) -> Vec<[f64; 3]> {
    let mut wide = Vec::with_capacity(vertices::count(geometry));
    vertices::for_each(geometry, |Candidate::<3> { at, .. }| wide.push(at));
    wide
}

impl<P: Placement, M: Metric<f64, V>, V: Vertex<f64>> MaxDistanceMeasure<f64, V> for Placed<P, M> {}

impl<P: Placement, M: Metric<f64, V>, V: Vertex<f64>> Metric<f64, V> for Placed<P, M> {
    #[inline]
    fn within(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<f64, V>, Error> {
        if self.placement.is_identity() {
            return self.metric.within(geometry);
        }
        Ok(self
            .metric
            .within(&self.place::<V>(geometry)?[..])?
            .with_vertices_of(geometry, geometry))
    }

    fn between(
        &self,
        a: &(impl VertexSlices + ?Sized),
        b: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<f64, V>, Error> {
        // Both are placed as one, since a placement may choose its way by the vertices that it is given.
        check_each::<2>(a, finite)?;
        check_each::<2>(b, finite)?;
        let (mut both, count) = (widened(a), vertices::count(a));
        both.append(&mut widened(b));
        let in_own = |index: usize| index.checked_sub(count).unwrap_or(index);
        self.placement.place(&mut both).map_err(|error| error.renumber(in_own))?;
        let both: Vec<_> = both.iter().map(|at| V::narrow(at)).collect();
        let pair = self.metric.between(&both[..count], &both[count..])?;
        Ok(pair.with_vertices_of(a, b))
    }

    fn check(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<(), Error> {
        if self.placement.is_identity() || self.placement.depends_on_all_vertices() {
            return self.metric.check(geometry);
        }
        self.metric.check(&self.place::<V>(geometry)?[..])
    }

    fn contenders(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
        partners: Partners,
    ) -> Result<Vec<usize>, Error> {
        if self.placement.is_identity() {
            self.metric.contenders(geometry, partners)
        } else if self.placement.depends_on_all_vertices() {
            self.metric.check(geometry).map(|()| vertices::distinct::<3>(geometry))
        } else {
            self.metric.contenders(&self.place::<V>(geometry)?[..], partners)
        }
    }

    fn regional_limit(&self) -> Option<f64> {
        self.metric.regional_limit()
    }
}
