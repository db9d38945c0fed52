//! Cartesian distance, in the plane and in 3D.

use geo::Euclidean;
use geo_types::Coord;

use crate::algorithm::candidate::Contenders;
use crate::algorithm::ground::Ground;
use crate::algorithm::outline::Shortlist;
use crate::algorithm::planar::indexed_hull::IndexedHull;
use crate::algorithm::validation::{check_each, finite};
use crate::algorithm::vertices::{self, NO_SECOND, VertexSlices};
use crate::algorithm::{cartesian3d, planar, width};
use crate::api::extents::Width;
use crate::api::farthest_pair::FarthestPair;
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metric::{Metric, Partners, Surface};
use crate::api::vertices::Scalar;
use crate::error::Error;
use crate::numeric::simd::arch;

impl<T: Scalar> MaxDistanceMeasure<T> for Euclidean {}

impl<T: Scalar> Metric<T, Coord<T>> for Euclidean {
    #[inline]
    fn within(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<FarthestPair<T>, Error> {
        planar::within(arch(), geometry).map(FarthestPair::cartesian)
    }

    fn between(
        &self,
        a: &(impl VertexSlices + ?Sized),
        b: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<T>, Error> {
        planar::between(arch(), a, b).map(FarthestPair::cartesian)
    }

    fn check(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<(), Error> {
        check_each::<2>(geometry, finite)
    }

    fn contenders(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
        _: Partners,
    ) -> Result<Contenders, Error> {
        let corners = planar::hull_of(arch(), geometry)?.into_corners();
        Ok(Contenders::Kept(corners.iter().map(|corner| corner.index).collect()))
    }

    fn index(&self, corners: &[Coord<T>]) -> Option<Box<dyn Shortlist>> {
        Some(Box::new(IndexedHull::new(corners)))
    }
}

impl Surface for Euclidean {
    fn across(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
        longest: Option<FarthestPair>,
    ) -> Result<Width, Error> {
        let longest = longest.map_or_else(|| Metric::<f64, Coord>::within(self, geometry), Ok)?;
        Ok(Width::new(
            width::planar(geometry, [longest.start, longest.end].map(Into::into))?,
            longest,
        ))
    }

    fn ground(&self) -> Ground<'_> {
        Ground::default()
    }
}

impl<T: Scalar> MaxDistanceMeasure<T, [T; 3]> for Euclidean {}

impl<T: Scalar> Metric<T, [T; 3]> for Euclidean {
    fn within(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<T, [T; 3]>, Error> {
        cartesian3d::farthest_pair(geometry, NO_SECOND).map(FarthestPair::cartesian)
    }

    fn between(
        &self,
        a: &(impl VertexSlices + ?Sized),
        b: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<T, [T; 3]>, Error> {
        cartesian3d::farthest_pair(a, Some(b)).map(FarthestPair::cartesian)
    }

    fn check(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<(), Error> {
        check_each::<3>(geometry, finite)
    }

    fn contenders(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
        _: Partners,
    ) -> Result<Contenders, Error> {
        check_each::<3>(geometry, finite)?;
        Ok(Contenders::Kept(vertices::distinct::<3>(geometry)))
    }
}
