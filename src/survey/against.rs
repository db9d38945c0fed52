//! Measures a row against the second layer, once that has been read.

use std::sync::{Arc, OnceLock};

use super::failure::Cause;
use super::placement::InputPlacement;
use super::row_metric::{RowMetric, RowVertex, is_past_region, is_wider_than_region};
use super::spool::{List, Spool};
use crate::algorithm::ground::Placement;
use crate::algorithm::vertices::widened;
use crate::api::farthest_pair::FarthestPair;
use crate::api::metrics::placed::Placed;
use crate::api::prepared::Prepared;
use crate::api::vertices::Vertices;

pub(super) struct Against<M, V> {
    name: Arc<str>,
    /// Those that can be farthest from something in the layer's region. `None` if it is too wide for one.
    regional: Option<Ends<M, V>>,
    /// In lon/lat all its vertices, which stay in the spool until a row needs them.
    spooled: (Spool, List),
    all: OnceLock<Result<Ends<M, V>, Cause>>,
}

struct Ends<M, V> {
    /// In the input's CRS.
    vertices: Vec<V>,
    /// The same, placed. `None` where each row places them in its own zone.
    prepared: Option<Prepared<M, f64, V>>,
}

impl<M: RowMetric<V>, V: RowVertex> Against<M, V>
where
    [V]: Vertices<f64, V>,
{
    pub fn new(
        name: Arc<str>,
        metric: &Placed<InputPlacement, M>,
        thinned: Vec<V>,
        spooled: (Spool, List),
    ) -> Result<Self, Cause> {
        let regional = (!is_wider_than_region(metric, &thinned))
            .then(|| Ends::new(metric, thinned))
            .transpose()?;
        Ok(Self { name, regional, spooled, all: OnceLock::new() })
    }

    pub fn farthest_pair_from(
        &self,
        metric: &Placed<InputPlacement, M>,
        row: &[V],
    ) -> Result<FarthestPair<f64, V>, Cause> {
        if let Some(ends) = &self.regional {
            let pair = ends.farthest_pair_from(metric, row, &self.name)?;
            if !is_past_region(metric, pair.distance) {
                return Ok(pair);
            }
        }
        let all = self.all.get_or_init(|| {
            let ((spool, list), mut vertices) = (&self.spooled, Vec::new());
            spool.replay(list, |_, run| vertices.extend_from_slice(run))?;
            Ends::new(metric, vertices)
        });
        all.as_ref().map_err(Cause::clone)?.farthest_pair_from(metric, row, &self.name)
    }
}

impl<M: RowMetric<V>, V: RowVertex> Ends<M, V>
where
    [V]: Vertices<f64, V>,
{
    fn new(placed: &Placed<InputPlacement, M>, vertices: Vec<V>) -> Result<Self, Cause> {
        let Placed { placement, metric } = placed;
        let prepared = if placement.depends_on_all_vertices() {
            None
        } else if placement.is_identity() {
            Some(Prepared::new(metric.clone(), &vertices[..])?)
        } else {
            Some(Prepared::new(metric.clone(), &placed.place(&vertices)?[..])?)
        };
        Ok(Self { vertices, prepared })
    }

    fn farthest_pair_from(
        &self,
        placed: &Placed<InputPlacement, M>,
        row: &[V],
        name: &str,
    ) -> Result<FarthestPair<f64, V>, Cause> {
        let Placed { placement, metric } = placed;
        let pair = match &self.prepared {
            Some(prepared) if placement.is_identity() => prepared.farthest_pair_from(row)?,
            Some(prepared) => prepared.farthest_pair_from(&placed.place(row)?[..])?,
            None => {
                let in_zone = Placed { placement: placement.for_row(widened(row))?, metric };
                let starts = in_zone.place(row)?;
                let ends = in_zone
                    .place(&self.vertices)
                    .map_err(|_| Cause::SecondLayerOutsideZone(name.into()))?;
                metric.farthest_pair_between(&starts[..], &ends[..])?
            }
        };
        Ok(pair.with_vertices_of(row, &self.vertices))
    }
}
