//! The vertices and metrics that rows are measured with.

use std::borrow::Cow;

use geo_types::Coord;

use super::failure::Cause;
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metric::Surface;
use crate::api::vertices::Vertex;
use crate::read::Shape;

/// A vertex with Z or without.
pub(super) trait RowVertex: Vertex<f64> {
    const HAS_Z: bool;

    fn all_of(shape: &Shape) -> Result<Cow<'_, [Self]>, Cause>;
}

impl RowVertex for Coord {
    const HAS_Z: bool = false;

    #[inline]
    fn all_of(shape: &Shape) -> Result<Cow<'_, [Self]>, Cause> {
        Ok(Cow::Borrowed(&shape.coords))
    }
}

impl RowVertex for [f64; 3] {
    const HAS_Z: bool = true;

    fn all_of(shape: &Shape) -> Result<Cow<'_, [Self]>, Cause> {
        let all = shape.vertices_3d().or_else(|| shape.coords.is_empty().then(Vec::new));
        all.map(Cow::Owned).ok_or(Cause::NoZ(shape.heights().len()))
    }
}

/// A metric that threads can share.
pub(super) trait RowMetric<V>:
    MaxDistanceMeasure<f64, V> + Surface + Clone + Send + Sync
{
}

impl<V, M: MaxDistanceMeasure<f64, V> + Surface + Clone + Send + Sync> RowMetric<V> for M {}

/// Whether a result is so long that thinning within a region may have discarded one of its ends.
pub(super) fn is_past_region<V>(metric: &impl MaxDistanceMeasure<f64, V>, distance: f64) -> bool {
    metric.regional_limit().is_some_and(|limit| distance > limit)
}

pub(super) fn is_wider_than_region<V: RowVertex>(
    metric: &impl MaxDistanceMeasure<f64, V>,
    vertices: &[V],
) -> bool {
    metric.regional_limit().is_some()
        && metric.within(vertices).is_ok_and(|pair| is_past_region(metric, pair.distance))
}
