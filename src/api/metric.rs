//! What a metric provides behind the public traits. No other crate can name it, which seals them.

use super::extents::Width;
use super::farthest_pair::FarthestPair;
use crate::algorithm::candidate::Contenders;
use crate::algorithm::geodesic::Targets;
use crate::algorithm::ground::Ground;
use crate::algorithm::outline::Shortlist;
use crate::algorithm::vertices::{self, VertexSlices};
use crate::error::Error;

pub trait Metric<T, V> {
    fn within(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<FarthestPair<T, V>, Error>;

    fn between(
        &self,
        a: &(impl VertexSlices + ?Sized),
        b: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<T, V>, Error>;

    fn with_first(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<T, V>, Error> {
        let first = vertices::pick::<3, 1>(geometry, [0]);
        self.between(&first[..vertices::count(geometry).min(1)], geometry)
    }

    /// The error, if any, that measuring `geometry` would give.
    fn check(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<(), Error>;

    /// The vertices that can end a farthest pair when others join them.
    fn contenders(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
        partners: Partners,
    ) -> Result<Contenders, Error>;

    /// The greatest distance that [`Partners::InRegion`] allows, if that differs from anywhere.
    fn regional_limit(&self) -> Option<f64> {
        None
    }

    /// An index over `contenders` that many geometries are measured against, if this metric has one.
    fn index(&self, _contenders: &[V]) -> Option<Box<dyn Shortlist>> {
        None
    }

    /// A second index, for the geometries that are too far away for the first.
    fn targets(&self) -> Option<Targets> {
        None
    }
}

/// What a metric provides for the measures that need two dimensions.
pub trait Surface {
    /// `longest` spares it the search for the farthest pair, if the caller has that.
    fn across(
        &self,
        geometry: &(impl VertexSlices + ?Sized),
        longest: Option<FarthestPair>,
    ) -> Result<Width, Error>;

    fn ground(&self) -> Ground<'_>;
}

/// Where the vertices may be that join a geometry later, or that it is measured against.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Partners {
    Anywhere,
    /// Contenders chosen so stand for the geometry only as long as no distance among them, or from
    /// them to a partner, exceeds [`Metric::regional_limit`].
    InRegion,
}
