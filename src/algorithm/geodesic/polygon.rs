//! The paper's extreme polygon, in longitude and latitude.
//!
//! Within a region, distance from a point is convex along geodesics. So a vertex inside a ring of
//! geodesics is nearer than one of the ring's corners, by at least its depth. The polygon's edges are
//! straight in lon/lat, so each is first moved inward by as much as its geodesic can stray from it.

use super::ellipsoid::Ellipsoid;
use crate::algorithm::candidate::Points;
use crate::algorithm::planar::extreme_polygon::ExtremePolygon;
use crate::algorithm::vertices::{self, Slices};
use crate::numeric::{Bounds, arch};

/// The bounds here and in [`regional`](super::regional) hold up to this flattening, six times the Earth's.
pub(super) const MAX_FLATTENING: f64 = 0.02;

/// With fewer vertices the polygon costs more than it saves.
const MIN_VERTICES: usize = 64;

/// As [`keep_outside`], but it adds all vertices where that would add none.
pub(crate) fn keep_outside_or_all(ellipsoid: Ellipsoid, geometry: impl Slices, kept: &mut Points) {
    if !keep_outside(ellipsoid, geometry, kept) {
        vertices::for_each(geometry, |vertex| kept.push(vertex));
    }
}

/// Adds to `kept` the vertices that are not well inside the polygon.
///
/// Returns `false`, and adds none, unless they are all valid and lie in a region away from the poles.
pub(crate) fn keep_outside(ellipsoid: Ellipsoid, geometry: impl Slices, kept: &mut Points) -> bool {
    let suits =
        vertices::count(geometry) >= MIN_VERTICES && ellipsoid.flattening.abs() <= MAX_FLATTENING;
    let Some(polygon) = suits.then(|| ExtremePolygon::find(arch(), geometry)).flatten() else {
        return false;
    };
    let Bounds { min, max } = polygon.bounds;
    let [lon_degree, lat_degree] = ellipsoid.longest_degrees(&polygon.bounds);
    let squared_length = |from: [f64; 2], to: [f64; 2]| {
        ((to[0] - from[0]) * lon_degree).powi(2) + ((to[1] - from[1]) * lat_degree).powi(2)
    };
    // A geodesic stays within half its length of an end, and a meridian's radius is above 0.9.
    let size = squared_length(min, max).sqrt();
    let highest_latitude = max[1].max(-min[1]).to_radians() + size / 1.8;
    if size > 1.0 || max[0] - min[0] > 90.0 || highest_latitude > 1.55 {
        return false;
    }
    // Along a geodesic on the unit sphere, the latitude φ has a second derivative of at most tan φ,
    // and the longitude one of at most tan φ / cos φ. Over a length L, each strays from a straight line
    // by L²/8 times that. The flattening adds under 9%, which 7 in place of 8 covers.
    let (sin, cos) = highest_latitude.sin_cos();
    let inset = |from, to| {
        let north =
            (squared_length(from, to) * sin / cos / 7.0 + 4.0 * ellipsoid.slack()).to_degrees();
        [north / cos, north]
    };
    polygon.keep_outside(arch(), geometry, inset, kept);
    true
}
