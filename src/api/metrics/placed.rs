//! A metric that first moves each vertex to other coordinates, as a projection does.

use geo_types::{Coord, Line};

use crate::algorithm::candidate::Contenders;
use crate::algorithm::geodesic::Targets;
use crate::algorithm::ground::{Ground, Placement};
use crate::algorithm::outline::Shortlist;
use crate::algorithm::validation::{check_each, finite};
use crate::algorithm::vertices::{self, VertexSlices, widened};
use crate::api::extents::Width;
use crate::api::farthest_pair::FarthestPair;
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metric::{Metric, Partners, Surface};
use crate::api::vertices::Vertex;
use crate::error::Error;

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

    /// A vertex comes back just as it was, and any other point by the inverse.
    fn unplace(
        &self,
        point: Coord,
        placed: &[Coord],
        geometry: &(impl VertexSlices + ?Sized),
    ) -> Result<Coord, Error> {
        Ok(match placed.iter().position(|&vertex| vertex == point) {
            Some(index) => vertices::pick::<2, 1>(geometry, [index])[0].into(),
            None => self.placement.unplace(point.into(), &widened(geometry))?.into(),
        })
    }
}

impl<P: Placement, M: Surface> Surface for Placed<P, M> {
    fn across(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
        longest: Option<FarthestPair>,
    ) -> Result<Width, Error> {
        if self.placement.is_identity() {
            return self.metric.across(geometry, longest);
        }
        let placed = &self.place::<Coord>(geometry)?[..];
        let width = self
            .metric
            .across(placed, longest.map(|pair| pair.with_vertices_of(placed, placed)))?;
        let [start, end] =
            [width.line.start, width.line.end].map(|end| self.unplace(end, placed, geometry));
        Ok(Width {
            line: Line::new(start?, end?),
            longest: width.longest.with_vertices_of(geometry, geometry),
            ..width
        })
    }

    fn ground(&self) -> Ground<'_> {
        let placement =
            (!self.placement.is_identity()).then_some(&self.placement as &dyn Placement);
        Ground { placement, ..self.metric.ground() }
    }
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
        if self.placement.is_identity() {
            return self.metric.between(a, b);
        }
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
    ) -> Result<Contenders, Error> {
        if self.placement.is_identity() {
            self.metric.contenders(geometry, partners)
        } else if self.placement.depends_on_all_vertices() {
            self.metric
                .check(geometry)
                .map(|()| Contenders::Kept(vertices::distinct::<3>(geometry)))
        } else {
            self.metric.contenders(&self.place::<V>(geometry)?[..], partners)
        }
    }

    fn regional_limit(&self) -> Option<f64> {
        self.metric.regional_limit()
    }

    fn index(&self, contenders: &[V]) -> Option<Box<dyn Shortlist>> {
        self.placement.is_identity().then(|| self.metric.index(contenders))?
    }

    fn targets(&self) -> Option<Targets> {
        self.metric.targets().filter(|_| self.placement.is_identity())
    }
}
