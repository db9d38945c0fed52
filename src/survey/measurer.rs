//! Turns a row's vertices into its longest line, by calling the public traits.

use std::borrow::Cow;
use std::sync::Arc;

use geo::Euclidean;
use geo_types::Coord;
use geographiclib_rs::Geodesic;

use super::failure::Cause;
use super::placement::{InputPlacement, is_lon_lat};
use super::row::LongestLine;
use crate::api::accumulator::Accumulator;
use crate::api::farthest_pair::FarthestPair;
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metrics::placed::{Placed, Placement};
use crate::api::prepared::Prepared;
use crate::api::vertices::{Vertex, Vertices};
use crate::crs::Unit;
use crate::error::Error;
use crate::read::Shape;

/// The measurer of one input, in whichever space that is measured.
pub(super) enum AnyMeasurer {
    Planar(Box<Measurer<&'static Euclidean, Coord>>),
    Cartesian3d(Box<Measurer<&'static Euclidean, [f64; 3]>>),
    Geodesic(Box<Measurer<Geodesic, Coord>>),
}

/// Evaluates generic code for the [`Measurer`] inside an [`AnyMeasurer`].
macro_rules! with_measurer {
    ($any:expr, |$measurer:ident| $body:expr) => {
        match $any {
            AnyMeasurer::Planar($measurer) => $body,
            AnyMeasurer::Cartesian3d($measurer) => $body,
            AnyMeasurer::Geodesic($measurer) => $body,
        }
    };
}
pub(super) use with_measurer;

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
        all.map(Cow::Owned).ok_or(Cause::NoZ(shape.z.len()))
    }
}

/// A metric that threads can share.
pub(super) trait RowMetric<V>: MaxDistanceMeasure<f64, V> + Clone + Send + Sync {}

impl<V, M: MaxDistanceMeasure<f64, V> + Clone + Send + Sync> RowMetric<V> for M {}

pub(super) type RowAccumulator<'a, M, V> = Accumulator<&'a Placed<InputPlacement, M>, f64, V>;

pub(super) struct Measurer<M, V> {
    pub metric: Placed<InputPlacement, M>,
    pub unit: Option<Unit>,
    /// The sizes of the metric's unit and of `unit`.
    conversion: (f64, f64),
    second: Option<SecondLayer<M, V>>,
}

/// The layer that each row is measured against.
struct SecondLayer<M, V> {
    name: Arc<str>,
    /// Those that can be farthest from something, in the input's CRS.
    vertices: Vec<V>,
    /// The same, placed. `None` where each row places them in its own zone.
    prepared: Option<Prepared<M, f64, V>>,
}

impl<M: RowMetric<V>, V: RowVertex> Measurer<M, V>
where
    [V]: Vertices<f64, V>,
{
    pub fn new(
        metric: M,
        placement: InputPlacement,
        unit: Option<Unit>,
        conversion: (f64, f64),
    ) -> Self {
        Self { metric: Placed { placement, metric }, unit, conversion, second: None }
    }

    pub fn accumulator(&self) -> RowAccumulator<'_, M, V> {
        Accumulator::new(&self.metric)
    }

    /// From now on, each line ends at one of these `vertices`.
    pub fn measure_against(&mut self, name: Arc<str>, vertices: Vec<V>) -> Result<(), Error> {
        let prepared = if vertices.is_empty() {
            return Err(Error::Empty);
        } else if self.metric.placement.depends_on_all_vertices() {
            None
        } else {
            let placed = self.metric.place(&vertices)?;
            Some(Prepared::new(self.metric.metric.clone(), &placed[..])?)
        };
        self.second = Some(SecondLayer { name, vertices, prepared });
        Ok(())
    }

    /// A feature's vertices, unless they cannot be what the CRS says.
    #[inline]
    pub fn vertices_of<'a>(&self, shape: &'a Shape) -> Result<Cow<'a, [V]>, Cause> {
        let vertices = V::all_of(shape)?;
        if let Some(degrees) = self.metric.placement.degrees
            && let Some(index) = shape.coords.iter().position(|&at| !is_lon_lat(at * degrees))
        {
            let at = shape.coords[index];
            let is_finite = at.x.is_finite() && at.y.is_finite();
            return Err(if is_finite {
                Cause::NotLonLat(index, at)
            } else {
                Error::NonFinite { index }.into()
            });
        }
        Ok(vertices)
    }

    /// `None` if there are no vertices.
    #[inline(always)]
    pub fn longest_line(&self, vertices: &[V]) -> Result<Option<LongestLine>, Cause> {
        if vertices.is_empty() {
            return Ok(None);
        }
        let pair = match &self.second {
            None => self.metric.farthest_pair(vertices)?,
            Some(second) => self.farthest_pair_to(second, vertices)?,
        };
        let (from, to) = self.conversion;
        let distance = if from == to { pair.distance } else { pair.distance * from / to };
        if distance.is_infinite() {
            return Err(Cause::TooLarge);
        }
        let [[x1, y1, z1], [x2, y2, z2]] = [pair.start, pair.end].map(|end| end.wide());
        Ok(Some(LongestLine {
            start: Coord { x: x1, y: y1 },
            end: Coord { x: x2, y: y2 },
            z: V::HAS_Z.then_some([z1, z2]),
            distance,
            unit: self.unit.clone(),
            azimuth: pair.azimuth(),
        }))
    }

    fn farthest_pair_to(
        &self,
        second: &SecondLayer<M, V>,
        vertices: &[V],
    ) -> Result<FarthestPair<f64, V>, Cause> {
        let Placed { placement, metric } = &self.metric;
        let pair = match &second.prepared {
            Some(prepared) if placement.is_identity() => prepared.farthest_pair_from(vertices)?,
            Some(prepared) => prepared.farthest_pair_from(&self.metric.place(vertices)?[..])?,
            None => {
                let placement = placement.for_row(vertices.iter().map(V::wide).collect())?;
                let in_zone = Placed { placement, metric };
                let starts = in_zone.place(vertices)?;
                let ends = (in_zone.place(&second.vertices))
                    .map_err(|_| Cause::SecondLayerOutsideZone(second.name.to_string()))?;
                metric.farthest_pair_between(&starts[..], &ends[..])?
            }
        };
        Ok(pair.with_vertices_of(vertices, &second.vertices))
    }
}
