//! The farthest pair on an ellipsoid: prune by chords in 3D, and solve the geodesics that are left.

mod chart;
pub(crate) mod conformal;
mod ellipsoid;
mod frame;
pub(crate) mod lon_lat;
pub(crate) mod polygon;
pub(crate) mod regional;
mod runs;
mod search;
mod tangent_plane;
mod targets;
#[cfg(test)]
mod tests;

use smallvec::SmallVec;

use super::candidate::{Candidate, Point, Points};
use super::pair::MeasuredPair;
use super::planar::near_ends::near_ends;
use super::radial_filter::OuterVertices;
use super::sieve::{self, MIN_SIEVED};
use super::validation::checked_bounds;
use super::vertices::{self, NO_SECOND, Slices};
use crate::error::Result;
use crate::numeric::{arch, squared_distance};
pub(crate) use ellipsoid::{Ellipsoid, direct, inverse};
pub(crate) use frame::GlobeFrame;
use lon_lat::normalised;
use search::{Search, Solve};
pub(crate) use targets::Targets;

/// The pair that trying `distance` on all pairs would give, within `first` or across to `second`.
///
/// `distance` takes lon/lat in degrees and measures on `ellipsoid`.
pub(crate) fn farthest_pair(
    ellipsoid: Ellipsoid,
    distance: Solve,
    first: impl Slices,
    second: Option<impl Slices>,
) -> Result<MeasuredPair<2>> {
    let ellipsoid = ellipsoid.checked()?;
    let distance = |p, q| distance(normalised(p), normalised(q));
    match second {
        None => within(ellipsoid, &distance, first),
        _ => by_cells(ellipsoid, &distance, first, second),
    }
}

fn within(ellipsoid: Ellipsoid, distance: Solve, geometry: impl Slices) -> Result<MeasuredPair<2>> {
    let count = vertices::count(geometry);
    let found = match count {
        _ if ellipsoid.flattening.abs() > polygon::MAX_FLATTENING => None,
        ..MIN_SIEVED => {
            let mut points = SmallVec::<[_; 64]>::with_capacity(count);
            vertices::extend(&mut points, geometry);
            among_few(ellipsoid, distance, &points)
        }
        _ => {
            let frame = |origin, distance| GlobeFrame::new(ellipsoid, origin, distance);
            let search = |points: &[Point]| within(ellipsoid, distance, points);
            sieve::farthest_pair(arch(), &frame, geometry, &search)
        }
    };
    found.map_or_else(|| by_cells(ellipsoid, distance, geometry, NO_SECOND), Ok)
}

/// `None` if one is not valid, or they are spread too widely.
fn among_few(
    ellipsoid: Ellipsoid,
    distance: Solve,
    points: &[[f64; 2]],
) -> Option<MeasuredPair<2>> {
    /// With fewer vertices the polygon costs more than it saves.
    const MIN_THINNED: usize = 64;
    let mut ends = Points::new();
    if points.len() > MIN_THINNED {
        tangent_plane::keep_far(arch(), ellipsoid, points, &mut ends);
    }
    if ends.is_empty() {
        vertices::for_each(points, |vertex| ends.push(vertex));
    }
    let mut flat: SmallVec<[_; 64]> = ends.iter().map(|vertex| vertex.at).collect();
    let share = tangent_plane::flatten(arch(), ellipsoid, &mut flat)?;
    let ends: SmallVec<[_; 8]> =
        near_ends(arch(), &flat, share).into_iter().map(|at| ends[at]).collect();

    // Mostly two are left, of which a closed ring may repeat one.
    if let &[start, end, ref rest @ ..] = &ends[..]
        && start.at != end.at
        && rest.iter().all(|other| other.at == start.at || other.at == end.at)
    {
        return Some(MeasuredPair { start, end, distance: distance(start.at, end.at) });
    }
    Some(by_cells(ellipsoid, distance, &ends[..], NO_SECOND).ok()?.among(&ends))
}

/// The way that takes any input.
fn by_cells(
    ellipsoid: Ellipsoid,
    distance: Solve,
    first: impl Slices,
    second: Option<impl Slices>,
) -> Result<MeasuredPair<2>> {
    let mut outer = far_from_centre(ellipsoid, distance, first, second)?;
    merge_crowded_poles(&mut outer);
    if second.is_none() && runs::may_serve(ellipsoid, &outer.vertices) {
        // Chords mostly settle a short line. On a long one, trying them costs more than the runs do.
        let is_short = outer.vertices.len() < MIN_SIEVED;
        if is_short && let Some(pair) = Search::new(ellipsoid, distance, &outer).by_chords() {
            return Ok(pair);
        }
        outer.vertices =
            runs::thinned(ellipsoid, distance, &outer.vertices, 2.0).unwrap_or(outer.vertices);
    }
    Ok(Search::new(ellipsoid, distance, &outer).run())
}

/// Checks the vertices, and applies the radial filter on a map that never shortens a distance.
fn far_from_centre(
    ellipsoid: Ellipsoid,
    distance: Solve,
    first: impl Slices,
    second: Option<impl Slices>,
) -> Result<OuterVertices<2>> {
    let bounds = checked_bounds(first, second, lon_lat::check)?;
    let [lon, lat] = bounds.centre();
    let [lon_degree, lat_degree] = ellipsoid.longest_degrees(&bounds);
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
    let (second, mut is_taken, mut position) = (outer.second, [[false; 2]; 2], 0..);
    outer.vertices.retain(|vertex| {
        let is_of_first = position.next() < second;
        let is_taken = &mut is_taken[usize::from(is_of_first)][usize::from(vertex.at[1] > 0.0)];
        let goes = is_at_pole(vertex) && std::mem::replace(is_taken, true);
        outer.second = outer.second.map(|start| start - usize::from(goes && is_of_first));
        !goes
    });
}
