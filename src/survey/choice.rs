//! Chooses the metric, projection and unit for one input, from the settings and its CRS.

use std::sync::Arc;

use geo::Euclidean;

use super::error::Mismatch;
use super::measurer::{AnyMeasurer, Measurer, Presentation};
use super::placement::{InputPlacement, Projection};
use super::settings::{MetricChoice, Survey, Target};
use super::utm::Zones;
use super::wording::Setting;
use crate::crs::{Axes, Crs, CrsKind, Transform, Unit};

pub(super) fn measurer(survey: &Survey, crs: Option<&Crs>) -> Result<AnyMeasurer, Mismatch> {
    let is_geodesic = is_geodesic(survey, crs.map(Crs::kind))?;
    let (projection, own_unit) = projection(survey, crs, is_geodesic)?;
    let z_scale = match (crs, own_unit.and_then(Unit::metres)) {
        (Some(crs), Some(metres)) if survey.three_d => crs.z_metres() / metres,
        _ => 1.0,
    };
    let conversion = match (own_unit, &survey.unit) {
        (_, None) => (1.0, 1.0),
        (None, Some(_)) => return Err(Mismatch::UnknownUnit),
        (Some(own), Some(unit)) => (own.metres().zip(unit.metres()))
            .ok_or_else(|| Mismatch::Inconvertible(own.clone(), unit.clone()))?,
    };
    let is_taken_as_is = !is_geodesic && survey.to_crs.is_none();
    let degrees = crs.and_then(|crs| crs.unit().degrees()).filter(|_| !is_taken_as_is);
    let placement = InputPlacement { degrees, projection, z_scale };
    let unit = survey.unit.as_ref().or(own_unit).cloned();
    let axes = match (&survey.to_crs, crs) {
        (Some(Target::Crs(to)), _) => to.axes(),
        (None, Some(crs)) if !is_geodesic || crs.kind() == CrsKind::Geographic => crs.axes(),
        _ => Axes::USUAL,
    };
    let presentation = Presentation {
        line: survey.line,
        repairs: survey.repair,
        has_width: survey.width,
        unit,
        conversion,
        axes,
    };
    Ok(match crs.and_then(Crs::ellipsoid) {
        Some(ellipsoid) if is_geodesic => {
            AnyMeasurer::Geodesic(Box::new(Measurer::new(ellipsoid, placement, presentation)))
        }
        _ if survey.three_d => {
            AnyMeasurer::Cartesian3d(Box::new(Measurer::new(&Euclidean, placement, presentation)))
        }
        _ => AnyMeasurer::Planar(Box::new(Measurer::new(&Euclidean, placement, presentation))),
    })
}

fn is_geodesic(survey: &Survey, kind: Option<CrsKind>) -> Result<bool, Mismatch> {
    if kind == Some(CrsKind::Geocentric) && !survey.three_d {
        return Err(Mismatch::Geocentric);
    }
    let stays_lon_lat = kind == Some(CrsKind::Geographic) && survey.to_crs.is_none();
    let is_geodesic = match survey.metric {
        MetricChoice::Auto => stays_lon_lat,
        choice => choice == MetricChoice::Geodesic,
    };
    if survey.three_d && (is_geodesic || stays_lon_lat) {
        return Err(Mismatch::LonLatIn3d);
    }
    Ok(is_geodesic)
}

/// The projection, and the unit that distances come in after it.
fn projection<'a>(
    survey: &'a Survey,
    crs: Option<&'a Crs>,
    is_geodesic: bool,
) -> Result<(Projection, Option<&'a Unit>), Mismatch> {
    static METRE: Unit = Unit::METRE;
    let known = |setting| crs.ok_or(Mismatch::NeedsCrs(setting));
    let fixed = |transform| Projection::Fixed(Arc::new(transform));
    Ok(match &survey.to_crs {
        Some(_) if is_geodesic => return Err(Mismatch::ProjectedAndGeodesic),
        Some(Target::Crs(to)) => {
            (fixed(Transform::to_plane(known(Setting::ToCrs)?, to)?), Some(to.unit()))
        }
        Some(Target::Auto) => {
            (Projection::ByZone(Arc::new(Zones::new(known(Setting::ToCrs)?)?)), Some(&METRE))
        }
        None if is_geodesic => match known(Setting::Geodesic)? {
            crs if crs.is_planetocentric() => {
                let flattening = crs.ellipsoid().map_or(0.0, |ellipsoid| ellipsoid.flattening());
                (Projection::Planetocentric(1.0 - flattening), Some(&METRE))
            }
            crs if crs.kind() == CrsKind::Geographic => (Projection::None, Some(&METRE)),
            crs => (fixed(Transform::new(crs, &crs.lon_lat()?)?), Some(&METRE)),
        },
        None => (Projection::None, crs.map(Crs::unit)),
    })
}
