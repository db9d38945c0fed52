//! Turns a row's vertices into its longest line, by calling the public traits.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use geo::Euclidean;
use geo_types::Coord;
use geographiclib_rs::Geodesic;

use super::failure::Cause;
use super::placement::{InputPlacement, is_lon_lat};
use super::row::LongestLine;
use super::spool::{List, Spool};
use crate::api::accumulator::Accumulator;
use crate::api::farthest_pair::FarthestPair;
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metric::Metric;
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
    /// Those that can be farthest from something in its region, or anywhere if it is too wide for one.
    ends: Ends<M, V>,
    /// For rows outside that region.
    distant: Option<Distant<M, V>>,
}

struct Ends<M, V> {
    /// In the input's CRS.
    vertices: Vec<V>,
    /// The same, placed. `None` where each row places them in its own zone.
    prepared: Option<Prepared<M, f64, V>>,
}

/// All vertices of the second layer, which stay in the spool until a row needs them.
struct Distant<M, V> {
    spooled: (Spool, List),
    ends: OnceLock<Result<Ends<M, V>, Cause>>,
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

    /// In lon/lat, its vertices stand for all only if [`regional_line`](Self::regional_line) says so.
    pub fn accumulator(&self) -> RowAccumulator<'_, M, V> {
        Accumulator::regional(&self.metric)
    }

    pub fn has_regional_limit(&self) -> bool {
        self.metric.regional_limit().is_some()
    }

    /// What an accumulator would keep of checked `vertices`, if they are enough to be worth thinning.
    pub fn thinned(&self, vertices: &[V]) -> Option<Vec<V>> {
        const MIN_THINNED: usize = 256;
        (vertices.len() > MIN_THINNED).then_some(())?;
        let mut accumulator = self.accumulator();
        accumulator.add(vertices).ok().map(|()| accumulator.vertices().to_vec())
    }

    /// From now on, each line ends at a vertex of the layer with this `name`.
    ///
    /// It has been thinned to `vertices`, and in lon/lat all of it is `spooled`.
    pub fn measure_against(
        &mut self,
        name: Arc<str>,
        vertices: Vec<V>,
        spooled: (Spool, List),
    ) -> Result<(), Cause> {
        let (ends, distant) = if self.is_too_wide(&vertices) {
            (self.all_ends(&spooled)?, None)
        } else {
            let distant =
                self.has_regional_limit().then(|| Distant { spooled, ends: OnceLock::new() });
            (self.ends(vertices)?, distant)
        };
        self.second = Some(SecondLayer { name, ends, distant });
        Ok(())
    }

    fn ends(&self, vertices: Vec<V>) -> Result<Ends<M, V>, Cause> {
        let Placed { placement, metric } = &self.metric;
        let prepared = if placement.depends_on_all_vertices() {
            None
        } else if placement.is_identity() {
            Some(Prepared::new(metric.clone(), &vertices[..])?)
        } else {
            Some(Prepared::new(metric.clone(), &self.metric.place(&vertices)?[..])?)
        };
        Ok(Ends { vertices, prepared })
    }

    fn all_ends(&self, (spool, list): &(Spool, List)) -> Result<Ends<M, V>, Cause> {
        let mut vertices = Vec::new();
        spool.replay(list, |_, run| vertices.extend_from_slice(run))?;
        self.ends(vertices)
    }

    fn is_too_wide(&self, vertices: &[V]) -> bool {
        self.has_regional_limit()
            && self
                .metric
                .max_distance(vertices)
                .is_ok_and(|distance| self.is_past_region(distance))
    }

    fn is_past_region(&self, distance: f64) -> bool {
        self.metric.regional_limit().is_some_and(|limit| distance > limit)
    }

    /// Appends a feature's vertices to `list`, unless one of them cannot be measured.
    #[inline]
    pub fn add_checked(&self, shape: &Shape, list: &mut Vec<V>) -> Result<(), Cause> {
        let vertices = self.vertices_of(shape)?;
        if !vertices.is_empty() {
            self.metric.check(&*vertices)?;
        }
        list.extend_from_slice(&vertices);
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
        self.farthest_pair(vertices)?.map(|pair| self.line(pair)).transpose()
    }

    /// The same for an accumulator's vertices. `None` if they or their line reach past a region, so
    /// that those which it discarded may matter.
    pub fn regional_line(&self, vertices: &[V]) -> Option<Result<Option<LongestLine>, Cause>> {
        let pair = self.farthest_pair(vertices);
        let is_past_region = matches!(pair, Ok(Some(pair)) if self.is_past_region(pair.distance))
            || self.second.is_some() && self.is_too_wide(vertices);
        (!is_past_region).then(|| pair?.map(|pair| self.line(pair)).transpose())
    }

    #[inline(always)]
    fn farthest_pair(&self, vertices: &[V]) -> Result<Option<FarthestPair<f64, V>>, Cause> {
        if vertices.is_empty() {
            return Ok(None);
        }
        let Some(second) = &self.second else {
            return Ok(Some(self.metric.farthest_pair(vertices)?));
        };
        let pair = self.farthest_pair_to(&second.name, &second.ends, vertices)?;
        match &second.distant {
            Some(Distant { spooled, ends }) if self.is_past_region(pair.distance) => {
                let ends =
                    ends.get_or_init(|| self.all_ends(spooled)).as_ref().map_err(Cause::clone)?;
                self.farthest_pair_to(&second.name, ends, vertices).map(Some)
            }
            _ => Ok(Some(pair)),
        }
    }

    #[inline(always)]
    fn line(&self, pair: FarthestPair<f64, V>) -> Result<LongestLine, Cause> {
        let (from, to) = self.conversion;
        let distance = if from == to { pair.distance } else { pair.distance * from / to };
        if distance.is_infinite() {
            return Err(Cause::TooLarge);
        }
        let [[x1, y1, z1], [x2, y2, z2]] = [pair.start, pair.end].map(|end| end.wide());
        Ok(LongestLine {
            start: Coord { x: x1, y: y1 },
            end: Coord { x: x2, y: y2 },
            z: V::HAS_Z.then_some([z1, z2]),
            distance,
            unit: self.unit.clone(),
            azimuth: pair.azimuth(),
        })
    }

    fn farthest_pair_to(
        &self,
        name: &str,
        second: &Ends<M, V>,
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
                    .map_err(|_| Cause::SecondLayerOutsideZone(name.into()))?;
                metric.farthest_pair_between(&starts[..], &ends[..])?
            }
        };
        Ok(pair.with_vertices_of(vertices, &second.vertices))
    }
}
