//! Turns a row's vertices into its line and its width, by calling the public traits.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use geo::Euclidean;
use geo_types::Coord;
use geographiclib_rs::Geodesic;

use super::against::Against;
use super::failure::{Cause, Lapse};
use super::placement::{InputPlacement, clamp_to_poles, is_lon_lat};
use super::row::LongestLine;
use super::row_metric::{RowMetric, RowVertex, is_past_region, is_wider_than_region};
use super::settings::LineChoice;
use super::spool::{List, Spool};
use super::warning::Hint;
use super::wording::Setting;
use crate::algorithm::ground::Placement;
use crate::algorithm::vertices::Position;
use crate::algorithm::vertices::widened;
use crate::api::accumulator::Accumulator;
use crate::api::extents::{InteriorLine, Width};
use crate::api::farthest_pair::FarthestPair;
use crate::api::interior_line::{LongestInteriorLineMeasure, Repaired};
use crate::api::max_distance::MaxDistanceMeasure;
use crate::api::metric::{Metric, Surface};
use crate::api::metrics::placed::Placed;
use crate::api::vertices::Vertices;
use crate::crs::{Axes, Unit};
use crate::error::Error;
use crate::read::Shape;

/// A row's line, and why it or a further measure is missing.
#[derive(Clone, Default)]
pub(super) struct Outcome {
    pub line: Option<LongestLine>,
    pub lapse: Option<Lapse>,
}

impl<T: Into<Lapse>> From<T> for Outcome {
    fn from(lapse: T) -> Self {
        Self { line: None, lapse: Some(lapse.into()) }
    }
}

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

pub(super) type RowAccumulator<'a, M, V> = Accumulator<&'a Placed<InputPlacement, M>, f64, V>;

pub(super) struct Measurer<M, V> {
    pub metric: Placed<InputPlacement, M>,
    pub presentation: Presentation,
    second: Option<Against<M, V>>,
    has_clamped: AtomicBool,
}

/// What a row gets of a metric, and how.
pub(super) struct Presentation {
    pub line: LineChoice,
    pub repairs: bool,
    pub has_width: bool,
    pub unit: Option<Unit>,
    /// The sizes of the metric's unit and of `unit`.
    pub conversion: (f64, f64),
    /// Those of the coordinates that the metric is given.
    pub axes: Axes,
}

impl<M: RowMetric<V>, V: RowVertex> Measurer<M, V>
where
    [V]: Vertices<f64, V>,
{
    pub fn new(metric: M, placement: InputPlacement, presentation: Presentation) -> Self {
        Self {
            metric: Placed { placement, metric },
            presentation,
            second: None,
            has_clamped: AtomicBool::new(false),
        }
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
        // Both ends of a line must go through one transformation, and the layer is placed only once.
        if !self.metric.placement.depends_on_all_vertices() && !self.metric.placement.is_identity()
        {
            self.metric.placement = self.metric.placement.for_row(widened(&vertices))?;
        }
        self.second = Some(Against::new(name, &self.metric, vertices, spooled)?);
        Ok(())
    }

    /// Appends a feature's vertices to `list`, unless one of them cannot be measured.
    #[inline]
    pub fn add_checked(&self, shape: &mut Shape, list: &mut Vec<V>) -> Result<(), Cause> {
        let vertices = self.vertices_of(shape)?;
        if !vertices.is_empty() {
            self.metric.check(&*vertices)?;
        }
        list.extend_from_slice(&vertices);
        Ok(())
    }

    /// A feature's vertices, unless they cannot be what the CRS says.
    #[inline]
    pub fn vertices_of<'a>(&self, shape: &'a mut Shape) -> Result<Cow<'a, [V]>, Cause> {
        let first_outside = |coords: &[Coord], degrees: f64| {
            coords.iter().position(|&at| !is_lon_lat(at * degrees))
        };
        if let Some(degrees) = self.metric.placement.degrees
            && first_outside(&shape.coords, degrees).is_some()
            && let Some(index) = first_outside(self.clamped(&mut shape.coords, degrees), degrees)
        {
            let at = shape.coords[index];
            let is_finite = at.x.is_finite() && at.y.is_finite();
            return Err(if is_finite {
                Cause::NotLonLat(index, at)
            } else {
                Error::NonFinite { index }.into()
            });
        }
        V::all_of(shape)
    }

    /// With the latitudes that are just past a pole moved onto it.
    pub fn clamped<'a>(&self, coords: &'a mut [Coord], degrees: f64) -> &'a [Coord] {
        if clamp_to_poles(coords, degrees) {
            self.has_clamped.store(true, Ordering::Relaxed);
        }
        coords
    }

    /// What the user should know of the rows since this was last asked.
    pub fn take_hints(&self) -> Vec<Hint> {
        self.has_clamped
            .swap(false, Ordering::Relaxed)
            .then_some(Hint::PastPole)
            .into_iter()
            .collect()
    }

    /// That of one feature.
    #[inline]
    pub fn line_of(&self, shape: &mut Shape) -> Result<Outcome, Lapse> {
        let vertices = self.vertices_of(shape)?;
        if self.presentation.line != LineChoice::Inside || vertices.is_empty() {
            return Ok(self.longest_line(&vertices)?);
        }
        let width = self.width(&vertices, None);
        let polygon = shape.to_geometry().ok_or(Error::NotPolygon)?;
        let inside = match self.presentation.repairs {
            true => self.metric.longest_interior_line(&Repaired(&polygon)),
            false => self.metric.longest_interior_line(&polygon),
        };
        let InteriorLine { start, end, distance, azimuth, uncertainty, was_repaired } = inside
            .map_err(|error| Lapse {
                place: self.metric.place_of_fault(&polygon),
                ..error.into()
            })?;
        let mut outcome =
            self.line([start, end].map(|end| end.wide()), distance, azimuth, width)?;
        if let Some(line) = &mut outcome.line {
            (line.uncertainty, line.was_repaired) =
                (line.uncertainty.max(uncertainty), was_repaired);
        }
        Ok(outcome)
    }

    /// It has no line if there are no vertices.
    #[inline(always)]
    pub fn longest_line(&self, vertices: &[V]) -> Result<Outcome, Cause> {
        self.line_between(self.farthest_pair(vertices)?, vertices)
    }

    /// The same for an accumulator's vertices. `None` if they or their line reach past a region, so
    /// that those which it discarded may matter.
    pub fn regional_line(&self, vertices: &[V]) -> Option<Result<Outcome, Cause>> {
        let pair = self.farthest_pair(vertices);
        let is_diameter = self.second.is_none() && self.presentation.line == LineChoice::Longest;
        let may_lack_an_end = matches!(pair, Ok(Some(pair)) if is_past_region(&self.metric, pair.distance))
            || !is_diameter && is_wider_than_region(&self.metric, vertices);
        (!may_lack_an_end).then(|| self.line_between(pair?, vertices))
    }

    #[inline(always)]
    fn farthest_pair(&self, vertices: &[V]) -> Result<Option<FarthestPair<f64, V>>, Cause> {
        if vertices.is_empty() {
            return Ok(None);
        }
        Ok(Some(match (&self.second, self.presentation.line) {
            (Some(second), _) => second.farthest_pair_from(&self.metric, vertices)?,
            (None, LineChoice::FromFirst) => self.metric.farthest_from_first(vertices)?,
            (None, _) => self.metric.farthest_pair(vertices)?,
        }))
    }

    #[inline(always)]
    fn line_between(
        &self,
        pair: Option<FarthestPair<f64, V>>,
        vertices: &[V],
    ) -> Result<Outcome, Cause> {
        let Some(pair) = pair else { return Ok(Outcome::default()) };
        let width =
            self.width(vertices, (self.presentation.line == LineChoice::Longest).then_some(&pair));
        self.line(
            [pair.start, pair.end].map(|end| end.wide()),
            pair.distance,
            pair.azimuth(),
            width,
        )
    }

    #[inline(always)]
    fn width(
        &self,
        vertices: &[V],
        longest: Option<&FarthestPair<f64, V>>,
    ) -> Result<Option<Box<Width>>, Cause> {
        if V::HAS_Z || !self.presentation.has_width {
            return Ok(None);
        }
        let mut width = self
            .metric
            .across(vertices, longest.map(|pair| pair.with_vertices_of(vertices, vertices)))?;
        for length in [&mut width.distance, &mut width.breadth, &mut width.longest.distance] {
            *length = self.converted(*length)?;
        }
        Ok(Some(Box::new(width)))
    }

    #[inline(always)]
    fn converted(&self, length: f64) -> Result<f64, Cause> {
        let (from, to) = self.presentation.conversion;
        Some(if from == to { length } else { length * from / to })
            .filter(|it| it.is_finite())
            .ok_or(Cause::TooLarge)
    }

    #[inline(always)]
    fn line(
        &self,
        [[x1, y1, z1], [x2, y2, z2]]: [[f64; 3]; 2],
        distance: f64,
        azimuth: Option<f64>,
        width: Result<Option<Box<Width>>, Cause>,
    ) -> Result<Outcome, Cause> {
        let lapse = width
            .as_ref()
            .err()
            .map(|cause| Lapse { lacks: Some(Setting::Width), ..cause.clone().into() });
        let width = width.unwrap_or_default();
        let line = LongestLine {
            start: Coord { x: x1, y: y1 },
            end: Coord { x: x2, y: y2 },
            z: V::HAS_Z.then_some([z1, z2]),
            distance: self.converted(distance)?,
            unit: self.presentation.unit.clone(),
            azimuth: azimuth.map(|angle| self.presentation.axes.azimuth(angle)),
            uncertainty: width.as_ref().map_or(0.0, |width| width.uncertainty),
            was_repaired: false,
            width,
        };
        Ok(Outcome { line: Some(line), lapse })
    }
}
