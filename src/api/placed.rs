//! The one way from a geometry to its farthest pair and its local plane, on any ground.

use std::cell::Cell;

use geo_types::Coord;
use smallvec::SmallVec;

use super::farthest_pair::FarthestPair;
use super::vertices::{Scalar, Vertex};
use crate::algorithm::geodesic::{self, lon_lat};
use crate::algorithm::ground::{Globe, Ground, Placement};
use crate::algorithm::local_plane::LocalPlane;
use crate::algorithm::validation::{check_each, finite};
use crate::algorithm::vertices::{self, NO_SECOND, VertexSlices};
use crate::algorithm::{cartesian3d, planar};
use crate::error::Error;
use crate::numeric::simd::arch;

/// A geometry whose vertices have been placed, once for all its measures.
pub(crate) struct Placed<'a, G: ?Sized> {
    ground: Ground<'a>,
    given: &'a G,
    /// `None` if the ground has no placement.
    moved: Option<Vec<[f64; 3]>>,
}

impl<'a, G: VertexSlices + ?Sized> Placed<'a, G> {
    #[inline]
    pub fn new(ground: Ground<'a>, given: &'a G) -> Result<Self, Error> {
        Ok(Self { ground, given, moved: ground.moved(given)? })
    }

    #[inline]
    pub fn farthest_pair<T: Scalar, V: Vertex<T>>(&self) -> Result<FarthestPair<T, V>, Error> {
        let Some(moved) = &self.moved else { return within(self.ground.globe, self.given) };
        Ok(within::<T, V>(self.ground.globe, &moved[..])?.with_vertices_of(self.given, self.given))
    }

    pub fn farthest_from_first<T: Scalar, V: Vertex<T>>(
        &self,
    ) -> Result<FarthestPair<T, V>, Error> {
        let Some(moved) = &self.moved else {
            return between(self.ground.globe, vertices::first(self.given).as_slice(), self.given);
        };
        Ok(between::<T, V>(self.ground.globe, &moved[..1], &moved[..])?
            .with_vertices_of(self.given, self.given))
    }

    /// `longest` is its farthest pair.
    #[inline]
    pub fn into_plane(self, longest: FarthestPair) -> Result<LocalPlane<'a>, Error> {
        let Some(moved) = self.moved else {
            return LocalPlane::around(self.ground, self.given, longest.measured());
        };
        let longest: FarthestPair = longest.with_vertices_of(&moved, &moved);
        let plane = LocalPlane::around(self.ground, &moved[..], longest.measured())?;
        Ok(plane.moved_from(vertices::widened(self.given), moved))
    }
}

impl<'a> Ground<'a> {
    #[inline(always)]
    pub(crate) fn within<T: Scalar, V: Vertex<T>>(
        self,
        geometry: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<T, V>, Error> {
        match self.placement {
            None => within(self.globe, geometry),
            Some(placement) => self.within_placed(placement, geometry),
        }
    }

    fn within_placed<T: Scalar, V: Vertex<T>>(
        self,
        placement: &dyn Placement,
        geometry: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<T, V>, Error> {
        check_each::<2>(geometry, finite)?;
        let mut flat = SmallVec::<[[f64; 2]; 64]>::new();
        if !V::HAS_Z || self.globe.is_some() {
            vertices::extend(&mut flat, geometry);
        }
        let Some(ends) = (!flat.is_empty()).then(|| placement.place_ends(&flat)).flatten() else {
            return Placed::new(self, geometry)?.farthest_pair();
        };
        let mut pair = within::<f64, Coord>(self.globe, &ends[..])?;
        (pair.start_index, pair.end_index) =
            (ends[pair.start_index].index, ends[pair.end_index].index);
        Ok(pair.with_vertices_of(geometry, geometry))
    }

    #[inline]
    pub(crate) fn between<T: Scalar, V: Vertex<T>>(
        self,
        a: &(impl VertexSlices + ?Sized),
        b: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<T, V>, Error> {
        let Some(placement) = self.placement else { return between(self.globe, a, b) };
        // Both are placed as one, since a placement may choose its way by the vertices that it is given.
        check_each::<2>(a, finite)?;
        check_each::<2>(b, finite)?;
        let (mut both, count) = (vertices::widened(a), vertices::count(a));
        both.append(&mut vertices::widened(b));
        let in_own = |index: usize| index.checked_sub(count).unwrap_or(index);
        placement.place(&mut both).map_err(|error| error.renumber(in_own))?;
        Ok(between::<T, V>(self.globe, &both[..count], &both[count..])?.with_vertices_of(a, b))
    }

    pub(crate) fn is_wider_than_region<V: Vertex<f64>>(self, vertices: &[V]) -> bool {
        self.globe.is_some()
            && self.within::<f64, V>(vertices).is_ok_and(|pair| self.is_past_region(pair.distance))
    }

    /// The plane around `geometry`, and its farthest pair.
    #[inline]
    pub(crate) fn plane<G: VertexSlices + ?Sized>(
        self,
        geometry: &'a G,
    ) -> Result<(LocalPlane<'a>, FarthestPair), Error> {
        // One read of a long input then serves both.
        if let (None, None) = (self.placement, self.globe)
            && let Some(mut corners) = planar::sift(arch(), geometry)?
        {
            corners.sort_unstable_by_key(|corner| corner.index);
            let mut longest: FarthestPair = within(None, &corners[..])?;
            (longest.start_index, longest.end_index) =
                (corners[longest.start_index].index, corners[longest.end_index].index);
            return Ok((LocalPlane::around(self, &corners[..], longest.measured())?, longest));
        }
        let placed = Placed::new(self, geometry)?;
        let longest = placed.farthest_pair()?;
        Ok((placed.into_plane(longest)?, longest))
    }
}

#[inline(always)]
fn within<T: Scalar, V: Vertex<T>>(
    globe: Option<&dyn Globe>,
    placed: &(impl VertexSlices + ?Sized),
) -> Result<FarthestPair<T, V>, Error> {
    match globe {
        Some(globe) if V::HAS_Z => {
            Ok(on_globe::<T, V>(globe, placed, NO_SECOND)?.with_vertices_of(placed, placed))
        }
        Some(globe) => on_globe(globe, placed, NO_SECOND),
        None if V::HAS_Z => {
            cartesian3d::farthest_pair(placed, NO_SECOND).map(FarthestPair::cartesian)
        }
        None => planar::within(arch(), placed).map(FarthestPair::cartesian),
    }
}

#[inline]
fn between<T: Scalar, V: Vertex<T>>(
    globe: Option<&dyn Globe>,
    a: &(impl VertexSlices + ?Sized),
    b: &(impl VertexSlices + ?Sized),
) -> Result<FarthestPair<T, V>, Error> {
    match globe {
        Some(globe) if V::HAS_Z => Ok(on_globe::<T, V>(globe, a, Some(b))?.with_vertices_of(a, b)),
        Some(globe) => on_globe(globe, a, Some(b)),
        None if V::HAS_Z => cartesian3d::farthest_pair(a, Some(b)).map(FarthestPair::cartesian),
        None => planar::between(arch(), a, b).map(FarthestPair::cartesian),
    }
}

/// Its ends have no heights.
fn on_globe<T: Scalar, V: Vertex<T>>(
    globe: &dyn Globe,
    first: &(impl VertexSlices + ?Sized),
    second: Option<&(impl VertexSlices + ?Sized)>,
) -> Result<FarthestPair<T, V>, Error> {
    // The last pair solved is mostly the winner, so its azimuth is remembered.
    let last = Cell::new(None);
    let distance = |p, q| {
        let (distance, azimuth) = globe.solve(p, q);
        last.set(azimuth.map(|azimuth| ([p, q], azimuth)));
        distance
    };
    let pair = geodesic::farthest_pair(globe.ellipsoid(), &distance, first, second)?;
    let winner @ [start, end] = [pair.start.at, pair.end.at].map(lon_lat::normalised);
    let azimuth = match last.get() {
        Some((solved, azimuth)) if solved == winner => azimuth,
        _ => globe.azimuth(start, end),
    };
    Ok(FarthestPair::geodesic(pair, azimuth))
}
