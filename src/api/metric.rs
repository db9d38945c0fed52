//! What a metric provides behind the public traits. No other crate can name it, which seals them.

use super::farthest_pair::FarthestPair;
use crate::algorithm::geodesic::Targets;
use crate::algorithm::vertices::VertexSlices;
use crate::error::Error;

pub trait Metric<T, V> {
    fn within(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<FarthestPair<T, V>, Error>;

    fn between(
        &self,
        a: &(impl VertexSlices + ?Sized),
        b: &(impl VertexSlices + ?Sized),
    ) -> Result<FarthestPair<T, V>, Error>;

    /// The error, if any, that measuring `geometry` would give.
    fn check(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<(), Error>;

    /// The indices, in any order, of the vertices that can end a farthest pair when others join them.
    fn contenders(&self, geometry: &(impl VertexSlices + ?Sized)) -> Result<Vec<usize>, Error>;

    /// An index over a geometry that many others are measured against, if this metric has one.
    fn targets(&self) -> Option<Targets> {
        None
    }
}
