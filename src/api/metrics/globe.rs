//! The metrics on longitude and latitude.

use std::cell::Cell;
use std::sync::LazyLock;

use geo::{Bearing, Distance, GeodesicMeasure, HaversineMeasure};
use geo_types::Coord;
use geographiclib_rs::{Geodesic, InverseGeodesic};

use crate::algorithm::candidate::Contenders;
use crate::algorithm::geodesic::regional::{self, IndexedRegion};
use crate::algorithm::geodesic::{self, Ellipsoid, Targets, lon_lat};
use crate::algorithm::ground::{Globe, Ground};
use crate::algorithm::outline::Shortlist;
use crate::algorithm::validation::check_each;
use crate::algorithm::vertices::{self, NO_SECOND, VertexSlices};
use crate::algorithm::width;
use crate::api::extents::Width;
use crate::api::farthest_pair::FarthestPair;
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metric::{Metric, Partners, Surface};
use crate::api::vertices::Scalar;
use crate::error::Error;

/// What `GeodesicMeasure::new` returns.
type CustomGeodesic = GeodesicMeasure<Box<dyn FnOnce() -> Geodesic>>;

impl Globe for Geodesic {
    fn ellipsoid(&self) -> Ellipsoid {
        Ellipsoid::of(self)
    }

    fn solve(&self, p: [f64; 2], q: [f64; 2]) -> (f64, Option<f64>) {
        let (distance, azimuth, _, _): (f64, f64, f64, f64) = self.inverse(p[1], p[0], q[1], q[0]);
        (distance, Some(azimuth))
    }
}

impl Globe for GeodesicMeasure {
    fn ellipsoid(&self) -> Ellipsoid {
        Ellipsoid::WGS84
    }

    /// By the solver that `geo` has inside, which gives both numbers at once.
    fn solve(&self, p: [f64; 2], q: [f64; 2]) -> (f64, Option<f64>) {
        static WGS84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);
        WGS84.solve(p, q)
    }
}

impl Globe for CustomGeodesic {
    fn ellipsoid(&self) -> Ellipsoid {
        Ellipsoid::probe(|p, q| self.solve(p, q).0)
    }

    fn solve(&self, p: [f64; 2], q: [f64; 2]) -> (f64, Option<f64>) {
        (self.distance(p.into(), q.into()), None)
    }

    fn azimuth(&self, p: [f64; 2], q: [f64; 2]) -> f64 {
        self.bearing(p.into(), q.into())
    }
}

impl Globe for HaversineMeasure {
    fn ellipsoid(&self) -> Ellipsoid {
        Ellipsoid { radius: self.radius(), flattening: 0.0 }
    }

    fn solve(&self, p: [f64; 2], q: [f64; 2]) -> (f64, Option<f64>) {
        (self.distance(p.into(), q.into()), None)
    }

    fn azimuth(&self, p: [f64; 2], q: [f64; 2]) -> f64 {
        self.bearing(p.into(), q.into())
    }
}

pub(in crate::api) fn farthest_pair<T: Scalar>(
    globe: &dyn Globe,
    first: &(impl VertexSlices + ?Sized),
    second: Option<&(impl VertexSlices + ?Sized)>,
) -> Result<FarthestPair<T>, Error> {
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

macro_rules! metrics {
    ($($globe:ty),*) => {$(
        metrics!(@ $globe, Coord<T>, |pair, _a, _b| pair);
        metrics!(@ $globe, [T; 3], |pair, a, b| pair.with_vertices_of(a, b));

        impl Surface for $globe {
            fn across(&self, geometry: &(impl VertexSlices + ?Sized), longest: Option<FarthestPair>) -> Result<Width, Error> {
                let longest = longest.map_or_else(|| farthest_pair(self, geometry, NO_SECOND), Ok)?;
                Ok(Width::new(width::geodesic(self.ellipsoid(), geometry, longest.measured())?, longest))
            }

            fn ground(&self) -> Ground<'_> {
                Ground { placement: None, globe: Some(self) }
            }
        }
    )*};
    (@ $globe:ty, $vertex:ty, |$pair:ident, $a:ident, $b:ident| $result:expr) => {
        impl<T: Scalar> MaxDistanceMeasure<T, $vertex> for $globe {}

        impl<T: Scalar> Metric<T, $vertex> for $globe {
            fn within(&self, $a: &(impl VertexSlices + ?Sized)) -> Result<FarthestPair<T, $vertex>, Error> {
                let ($pair, $b) = (farthest_pair::<T>(self, $a, NO_SECOND)?, $a);
                Ok($result)
            }

            fn between(
                &self,
                $a: &(impl VertexSlices + ?Sized),
                $b: &(impl VertexSlices + ?Sized),
            ) -> Result<FarthestPair<T, $vertex>, Error> {
                let $pair = farthest_pair::<T>(self, $a, Some($b))?;
                Ok($result)
            }

            fn check(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<(), Error> {
                check_each(geometry, lon_lat::check)
            }

            fn contenders(
                &self,
                geometry: &(impl VertexSlices + ?Sized),
                partners: Partners,
            ) -> Result<Contenders, Error> {
                check_each(geometry, lon_lat::check)?;
                Ok(match partners {
                    // Any vertex is the farthest from its own antipode, which may yet arrive.
                    Partners::Anywhere => Contenders::Kept(vertices::distinct::<2>(geometry)),
                    Partners::InRegion => regional::contenders(self.ellipsoid().checked()?, geometry),
                })
            }

            fn regional_limit(&self) -> Option<f64> {
                Some(regional::LIMIT * self.ellipsoid().radius)
            }

            fn index(&self, vertices: &[$vertex]) -> Option<Box<dyn Shortlist>> {
                Some(Box::new(IndexedRegion::new(self.ellipsoid().checked().ok()?, vertices)?))
            }

            fn targets(&self) -> Option<Targets> {
                self.ellipsoid().checked().ok().filter(|shape| shape.flattening != 0.0).map(Targets::new)
            }
        }
    };
}

metrics!(Geodesic, GeodesicMeasure, CustomGeodesic, HaversineMeasure);
