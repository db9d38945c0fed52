//! The farthest pair on an ellipsoid: prune by chords in 3D, and solve the geodesics that are left.

mod chart;
pub(crate) mod conformal;
mod ellipsoid;
pub(crate) mod lon_lat;
pub(crate) mod polygon;
pub(crate) mod regional;
mod search;
mod targets;
#[cfg(test)]
mod tests;

use super::candidate::Candidate;
use super::pair::MeasuredPair;
use super::planar::point::Points;
use super::radial_filter::OuterVertices;
use super::validation::checked_bounds;
use super::vertices::{NO_SECOND, VertexSlices};
use crate::error::Error;
use crate::numeric::point::squared_distance;
pub(crate) use ellipsoid::Ellipsoid;
use lon_lat::normalised;
pub(crate) use targets::Targets;

/// The pair that trying `distance` on all pairs would give, within `first` or across to `second`.
///
/// `distance` takes lon/lat in degrees and measures on `ellipsoid`.
pub(crate) fn farthest_pair(
    ellipsoid: Ellipsoid,
    distance: &dyn Fn([f64; 2], [f64; 2]) -> f64,
    first: &(impl VertexSlices + ?Sized),
    second: Option<&(impl VertexSlices + ?Sized)>,
) -> Result<MeasuredPair<2>, Error> {
    let ellipsoid = ellipsoid.checked()?;
    let distance = &|p, q| distance(normalised(p), normalised(q));

    let mut points = Points::new();
    let mut outer = if second.is_none() && polygon::keep_outside(ellipsoid, first, &mut points) {
        let mut outer = far_from_centre(ellipsoid, distance, &points[..], NO_SECOND)?;
        outer.vertices.iter_mut().for_each(|vertex| vertex.index = points[vertex.index].index);
        outer
    } else {
        far_from_centre(ellipsoid, distance, first, second)?
    };
    merge_crowded_poles(&mut outer);
    Ok(search::run(ellipsoid, distance, &outer))
}

/// Checks the vertices, and applies the radial filter on a map that never shortens a distance.
fn far_from_centre(
    ellipsoid: Ellipsoid,
    distance: &dyn Fn([f64; 2], [f64; 2]) -> f64,
    first: &(impl VertexSlices + ?Sized),
    second: Option<&(impl VertexSlices + ?Sized)>,
) -> Result<OuterVertices<2>, Error> {
    let bounds = checked_bounds(first, second, lon_lat::check)?;
    let ([lon, lat], [lon_degree, lat_degree]) =
        (bounds.centre(), ellipsoid.longest_degrees(&bounds));
    let flatten = |at: [f64; 2]| [(at[0] - lon) * lon_degree, (at[1] - lat) * lat_degree];
    let lower_bound = |p, q| {
        // A short chord is as good a bound as the geodesic, and much cheaper.
        let chord = squared_distance(ellipsoid.earth_centred(p), ellipsoid.earth_centred(q)).sqrt();
        let length = if chord < 0.1 { chord } else { distance(p, q) / ellipsoid.radius };
        // The relative margin is for the haversine formula, which keeps half its digits near antipodes.
        length * (1.0 - 1e-7) - 2.0 * ellipsoid.slack()
    };
    Ok(OuterVertices::new(first, second, flatten, lower_bound))
}

/// A pole is one point under every longitude, and all pairs between two such crowds would tie.
///
/// A few are left alone, because the haversine formula tells them apart by its rounding.
fn merge_crowded_poles(outer: &mut OuterVertices<2>) {
    const CROWD: usize = 256;
    let is_at_pole = |vertex: &Candidate<2>| vertex.at[1].abs() >= 90.0;
    if outer.vertices.iter().filter(|vertex| is_at_pole(vertex)).count() <= CROWD {
        return;
    }
    let mut second = outer.second.map(|start| outer.vertices.split_off(start));
    for side in [Some(&mut outer.vertices), second.as_mut()].into_iter().flatten() {
        let mut is_taken = [false; 2];
        side.retain(|vertex| {
            !is_at_pole(vertex)
                || !std::mem::replace(&mut is_taken[usize::from(vertex.at[1] > 0.0)], true)
        });
    }
    outer.second = second.as_ref().map(|_| outer.vertices.len());
    outer.vertices.extend(second.into_iter().flatten());
}
