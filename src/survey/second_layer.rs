//! Reads the layer that rows are measured against, and keeps the vertices that can be farthest.

use std::sync::Arc;

use geo_types::Coord;

use super::error::{Error, Mismatch};
use super::failure::{Cause, Failure};
use super::measurer::{Measurer, RowMetric, RowVertex};
use super::placement::is_lon_lat;
use super::settings::Survey;
use crate::api::metrics::placed::Placement;
use crate::api::vertices::Vertices;
use crate::crs::{Crs, Transform};
use crate::read::{Layer, Record, Selection, Shape};

/// The coordinate systems that decide how the second layer gets into the input's.
pub(super) struct Systems<'a> {
    pub survey: &'a Survey,
    pub input: Option<&'a Crs>,
    /// What the second layer says of itself.
    pub stated: Option<Crs>,
}

pub(super) fn read<M: RowMetric<V>, V: RowVertex>(
    mut layer: Layer,
    systems: &Systems,
    measurer: &mut Measurer<M, V>,
) -> Result<(), Error>
where
    [V]: Vertices<f64, V>,
{
    let name = Arc::clone(layer.name());
    let (mut all, mut transform) = (measurer.accumulator(), None);
    while let Some(batch) = layer.next_batch()? {
        let mut records = Vec::new();
        let decoded = batch
            .decode(&mut Selection::of([]), &mut |record| records.push(std::mem::take(record)));
        for Record { fid, mut shape, fault, .. } in records {
            if let (None, Some(&first)) = (&transform, shape.coords.first()) {
                let chosen = systems.transform(first);
                transform =
                    Some(chosen.map_err(|mismatch| Error::mismatch(&name, mismatch, None))?);
            }
            if let Some(fault) = fault {
                return Err(Error::SecondLayer(Failure::Unreadable(fault.in_feature(&name, fid))));
            }
            let mut add = || -> Result<(), Cause> {
                transform
                    .iter()
                    .flatten()
                    .try_for_each(|transform| project(&mut shape, transform))?;
                let (vertices, before) = (measurer.vertices_of(&shape)?, all.added());
                Ok(all.add(&*vertices).map_err(|error| error.renumber(|index| index - before))?)
            };
            add().map_err(|cause| {
                Error::SecondLayer(Failure::Feature { file: name.to_string(), fid, cause })
            })?;
        }
        decoded.map_err(|problem| problem.in_file(&name))?;
    }
    let vertices = all.vertices().to_vec();
    // Each vertex has been checked, so only their absence can be an error.
    (measurer.measure_against(Arc::clone(&name), vertices))
        .map_err(|_| Error::EmptySecondLayer(name.to_string()))
}

fn project(shape: &mut Shape, transform: &Transform) -> Result<(), Cause> {
    let mut vertices: Vec<_> = shape.coords.iter().map(|at| [at.x, at.y, 0.0]).collect();
    transform.place(&mut vertices)?;
    shape.coords = vertices.iter().map(|&[x, y, _]| Coord { x, y }).collect();
    Ok(())
}

impl Systems<'_> {
    /// The way to the input's CRS, if the two differ, for a layer whose first vertex is `first`.
    fn transform(&self, first: Coord) -> Result<Option<Transform>, Mismatch> {
        // Plain GeoJSON claims WGS 84 whatever it holds, and only the survey's CRS can say better.
        let is_false =
            |crs: &Crs| crs.unit().degrees().is_some_and(|degrees| !is_lon_lat(first * degrees));
        let given = self.survey.crs.as_ref().filter(|_| self.stated.as_ref().is_some_and(is_false));
        let (own, input) = match (given.or(self.stated.as_ref()), self.input) {
            (Some(own), Some(input)) => (own, input),
            (None, None) => return Ok(None),
            _ => return Err(Mismatch::OnlyOneCrs),
        };
        if self.survey.three_d {
            let [own, input] =
                [own, input].map(|crs| crs.z_metres().ok_or(Mismatch::UnknownHeightUnit));
            if own? != input? {
                return Err(Mismatch::HeightUnitsDiffer);
            }
        }
        let transform = (!own.is_same_as(input)).then(|| Transform::new(own, input));
        transform.transpose().map_err(Mismatch::CrsDiffers)
    }
}
