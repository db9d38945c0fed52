use std::fmt;
use std::marker::PhantomData;

use geo_types::Coord;

use super::farthest_pair::FarthestPair;
use super::max_distance::MaxDistanceMeasure;
use super::vertices::{Scalar, Vertex, Vertices};
use crate::algorithm::geodesic::Targets;
use crate::algorithm::vertices::{self};
use crate::error::Error;

/// With fewer vertices, measuring to all of them is cheaper than choosing.
const MIN_INDEXED: usize = 64;

/// A geometry that is ready to have many others measured against it.
///
/// The results are those of [`MaxDistanceMeasure::farthest_pair_between`] with this geometry
/// second, but the work on it is done once. Threads can share it.
///
/// ```
/// use geo::{Geodesic, wkt};
/// use geo_max_distance::Prepared;
///
/// // Land's End, Dover and John o' Groats.
/// let britain = wkt!(MULTIPOINT(-5.715 50.066, 1.313 51.128, -3.070 58.644));
/// let britain = Prepared::new(&Geodesic, &britain)?;
///
/// let (london, edinburgh) = (wkt!(POINT(-0.128 51.507)), wkt!(POINT(-3.188 55.953)));
/// assert_eq!(britain.farthest_pair_from(&london)?.end_index, 2);
/// assert_eq!(britain.farthest_pair_from(&edinburgh)?.end_index, 0);
/// # Ok::<(), geo_max_distance::Error>(())
/// ```
pub struct Prepared<M, T = f64, V = Coord<T>> {
    metric: M,
    /// The vertices that can be the farthest from something, in their order.
    kept: Vec<V>,
    indices: Vec<usize>,
    targets: Option<Targets>,
    scalar: PhantomData<T>,
}

impl<M: MaxDistanceMeasure<T, V>, T: Scalar, V: Vertex<T>> Prepared<M, T, V> {
    /// Prepares `geometry`, of which it copies what it needs. See [`Prepared`] for an example.
    ///
    /// # Errors
    ///
    /// If there is no vertex, or one that the metric cannot take.
    pub fn new(metric: M, geometry: &(impl Vertices<T, V> + ?Sized)) -> Result<Self, Error> {
        let mut indices = metric.contenders(geometry)?;
        indices.sort_unstable();
        let mut kept = Vec::with_capacity(indices.len());
        vertices::for_each_of(geometry, &indices, |at| kept.push(V::narrow(&at)));
        let targets = metric.targets().filter(|_| kept.len() >= MIN_INDEXED);
        Ok(Self { metric, kept, indices, targets, scalar: PhantomData })
    }

    /// The farthest pair that starts in `geometry` and ends in the prepared one.
    ///
    /// # Errors
    ///
    /// If `geometry` has no vertex, or one that the metric cannot take.
    pub fn farthest_pair_from(
        &self,
        geometry: &(impl Vertices<T, V> + ?Sized),
    ) -> Result<FarthestPair<T, V>, Error> {
        let Some(targets) = &self.targets else {
            let mut pair = self.metric.between(geometry, &self.kept[..])?;
            pair.end_index = self.indices[pair.end_index];
            return Ok(pair);
        };
        self.metric.check(geometry)?;
        let from: Vec<_> = vertices::collect(geometry).iter().map(|vertex| vertex.at).collect();
        let positions = targets.contenders(&self.kept, &from);
        let ends: Vec<_> = positions.iter().map(|&position| self.kept[position]).collect();
        let mut pair = self.metric.between(geometry, &ends[..])?;
        pair.end_index = self.indices[positions[pair.end_index]];
        Ok(pair)
    }
}

impl<M, T, V> fmt::Debug for Prepared<M, T, V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Prepared").field("kept", &self.kept.len()).finish_non_exhaustive()
    }
}
