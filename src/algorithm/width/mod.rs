//! The least gap between two parallel lines that enclose some points.
//!
//! One of the two lines runs along an edge of the convex hull, so rotating calipers meet it.

mod wrapping;

use super::geodesic::conformal::{ConformalSphere, equidistant, from_equidistant};
use super::geodesic::{Ellipsoid, polygon};
use super::pair::MeasuredPair;
use super::planar::hull_of;
use super::planar::point::{Point, Points};
use super::vertices::{self, VertexSlices};
use crate::error::Error;
use crate::numeric::exact::{cross, distance, safe_scale, turn};
use crate::numeric::point::{greater, lesser, squared_distance};
use crate::numeric::simd::arch;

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
    // A geodesic bows outward on the map, so a vertex just inside their hull can be a corner there.
    // The polygon leaves room for that, and a closer thinning would not.
    let mut outer = Points::new();
    if !polygon::keep_outside(ellipsoid, geometry, &mut outer) {
        vertices::for_each(geometry, |vertex| outer.push(vertex));
    }
    let map: Vec<_> = outer.iter().map(|vertex| on_map(vertex.at)).collect();
    let gap = planar(&map[..], [longest.start.at, longest.end.at].map(on_map))?;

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

/// For valid vertices, of which `longest` are the farthest apart, or nearly so.
pub(crate) fn planar(
    geometry: &(impl VertexSlices + ?Sized),
    longest: [[f64; 2]; 2],
) -> Result<Gap, Error> {
    let mut corners = wrapping::Corners::new();
    if let Some((edge, far)) = wrapping::narrowest(arch(), geometry, longest, &mut corners) {
        return Ok(gap(&corners, edge, far, longest, 1.0));
    }
    let corners = hull_of(arch(), geometry)?.into_corners();
    if let [vertex] | [vertex, _] = corners[..] {
        return Ok(Gap { width: 0.0, vertex, foot: vertex.at, breadth: 0.0, uncertainty: 0.0 });
    }
    let scale = safe_scale(longest);
    let (edge, far) = calipers(&corners, scale);
    Ok(gap(&corners, edge, far, longest, scale))
}

/// A corner times `scale`, where the first also follows the last.
#[inline(always)]
fn scaled(corners: &[Point], position: usize, scale: f64) -> [f64; 2] {
    corners.get(position).unwrap_or(&corners[0]).at.map(|value| value * scale)
}

/// The narrowest edge, and the corner that is farthest from it.
fn calipers(corners: &[Point], scale: f64) -> (usize, usize) {
    let at = |position| scaled(corners, position, scale);
    let (mut far, mut least) = (1, (f64::INFINITY, 0, 0));
    for edge in 0..corners.len() {
        let (from, to) = (at(edge), at(edge + 1));
        while turn(from, to, at(far), at(far + 1)).is_gt() {
            far = if far + 1 == corners.len() { 0 } else { far + 1 };
        }
        let gap = cross(from, to, from, at(far)) / squared_distance(from, to).sqrt();
        if gap < least.0 {
            least = (gap, edge, far);
        }
    }
    (least.1, least.2)
}

fn gap(corners: &[Point], edge: usize, far: usize, longest: [[f64; 2]; 2], scale: f64) -> Gap {
    let [from, to, vertex] = [edge, edge + 1, far].map(|position| scaled(corners, position, scale));
    let share =
        (0..2).map(|axis| (vertex[axis] - from[axis]) * (to[axis] - from[axis])).sum::<f64>()
            / squared_distance(from, to);
    let width = cross(from, to, from, vertex) / distance(from, to);

    let [start, end] = longest.map(|at| at.map(|value| value * scale));
    let length = distance(start, end);
    // Only in a thin shape does enough of the products cancel to need care.
    let offset = |at: [f64; 2]| match width > length / 8.0 {
        true => wrapping::left_of(start, end, at),
        false => cross(start, end, start, at),
    };
    let offsets = (0..corners.len()).map(|position| offset(scaled(corners, position, scale)));
    let (right, left) =
        offsets.fold((0.0, 0.0), |(least, most), it| (lesser(least, it), greater(most, it)));
    Gap {
        width: width / scale,
        vertex: corners[far],
        foot: [0, 1].map(|axis| (from[axis] + share * (to[axis] - from[axis])) / scale),
        // No extent is less than the width, and rounding must not say otherwise.
        breadth: greater(width, (left - right) / length) / scale,
        uncertainty: 0.0,
    }
}
