//! The least gap between two parallel lines that enclose some points.
//!
//! One of the two lines runs along an edge of the convex hull, so rotating calipers meet it.

use super::geodesic::conformal::{ConformalSphere, equidistant, from_equidistant};
use super::geodesic::{Ellipsoid, regional};
use super::pair::MeasuredPair;
use super::planar::hull::Hull;
use super::planar::hull_of;
use super::planar::point::Point;
use super::vertices::{self, VertexSlices};
use crate::error::Error;
use crate::numeric::exact::{cross, distance, safe_scale, turn};
use crate::numeric::point::{greater, lesser, squared_distance};
use crate::numeric::simd::arch;

/// With more vertices in lon/lat, it pays to discard some before they are put on a map.
const MAX_UNTHINNED: usize = 256;

pub(crate) struct Gap {
    pub width: f64,
    /// The vertex on one of the two lines, and the point opposite it on the other.
    pub vertex: Point,
    pub foot: [f64; 2],
    /// The extent at right angles to the longest line.
    pub breadth: f64,
    /// The most that both may be off, as a share of the width.
    pub uncertainty: f64,
}

/// On a map that is true in distance and direction from the middle of the `longest` line.
pub(crate) fn geodesic(
    ellipsoid: Ellipsoid,
    geometry: &(impl VertexSlices + ?Sized),
    longest: MeasuredPair<2>,
) -> Result<Gap, Error> {
    let sphere = ConformalSphere::around(ellipsoid, longest)?;
    let on_map = |at: [f64; 2]| equidistant(sphere.place(at)).map(|angle| angle * sphere.radius);
    let mut outer = Vec::new();
    if vertices::count(geometry) > MAX_UNTHINNED {
        let mut indices = regional::contenders(ellipsoid, geometry);
        indices.sort_unstable();
        vertices::for_each_of(geometry, &indices, |[x, y, _]| {
            outer.push(Point { at: [x, y], index: indices[outer.len()] })
        });
    } else {
        outer = vertices::collect(geometry);
    }
    let map: Vec<_> = outer.iter().map(|vertex| on_map(vertex.at)).collect();
    let gap = planar(hull_of(arch(), &map[..])?, [longest.start.at, longest.end.at].map(on_map));

    let (vertex, reach) = (outer[gap.vertex.index], longest.distance / 2.0);
    // Points on one geodesic are off the map's straight line by its error and by rounding.
    let stray = sphere.error_within(reach);
    if gap.breadth <= lesser(stray, 1e-9 * reach) + ellipsoid.slack() * sphere.radius / 10.0 {
        return Ok(Gap { width: 0.0, vertex, foot: vertex.at, breadth: 0.0, uncertainty: 0.0 });
    }
    // A curved surface has no parallel lines, and the ways to stand in for them differ by this much.
    let uncertainty = (reach / sphere.radius).powi(2) / 3.0 + stray / gap.width;
    let foot = sphere
        .lon_lat(from_equidistant(gap.foot.map(|length| length / sphere.radius)), vertex.at[0]);
    Ok(Gap { vertex, foot, uncertainty, ..gap })
}

/// `longest` are the ends of the longest line.
pub(crate) fn planar(hull: Hull, longest: [[f64; 2]; 2]) -> Gap {
    let mut corners = hull.into_corners();
    let (count, first) = (corners.len(), corners[0]);
    if count < 3 {
        return Gap { width: 0.0, vertex: first, foot: first.at, breadth: 0.0, uncertainty: 0.0 };
    }
    let scale = safe_scale(corners.iter().map(|corner| corner.at));
    let scaled = |at: [f64; 2]| at.map(|value| value * scale);
    corners.push(first);
    let at = |corner: usize| scaled(corners[corner].at);

    let (mut far, mut least) = (1, (f64::INFINITY, 0, 0));
    for edge in 0..count {
        let (from, to) = (at(edge), at(edge + 1));
        while turn(from, to, at(far), at(far + 1)).is_gt() {
            far = if far + 1 == count { 0 } else { far + 1 };
        }
        let gap = cross(from, to, from, at(far)) / squared_distance(from, to).sqrt();
        if gap < least.0 {
            least = (gap, edge, far);
        }
    }
    let (_, edge, far) = least;
    let ([from, to, vertex], [start, end]) = ([edge, edge + 1, far].map(at), longest.map(scaled));
    let share =
        (0..2).map(|axis| (vertex[axis] - from[axis]) * (to[axis] - from[axis])).sum::<f64>()
            / squared_distance(from, to);
    let offsets = (0..count).map(|corner| cross(start, end, start, at(corner)));
    let (right, left) =
        offsets.fold((0.0, 0.0), |(least, most), it| (lesser(least, it), greater(most, it)));

    // No extent is less than the width, and rounding must not say otherwise.
    let width = cross(from, to, from, vertex) / distance(from, to);
    Gap {
        width: width / scale,
        vertex: corners[far],
        foot: [0, 1].map(|axis| (from[axis] + share * (to[axis] - from[axis])) / scale),
        breadth: greater(width, (left - right) / distance(start, end)) / scale,
        uncertainty: 0.0,
    }
}
