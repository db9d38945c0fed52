//! A plane around one feature, with the feature's convex hull on it and a bound on the plane's error.
//!
//! On the globe it is the map that is true in distance and direction from the middle of the longest line.

use super::geodesic::conformal::{ConformalSphere, equidistant, from_equidistant};
use super::geodesic::{Ellipsoid, polygon};
use super::ground::Ground;
use super::pair::MeasuredPair;
use super::planar::hull_of;
use super::planar::point::{Point, Points};
use super::planar::wrapping::{self, Corners, Narrowest};
use super::vertices::{Position, VertexSlices};
use crate::error::Error;
use crate::numeric::exact::safe_scale;
use crate::numeric::point::lesser;
use crate::numeric::simd::arch;

pub(crate) struct LocalPlane<'a> {
    ground: Ground<'a>,
    /// The vertices as they were given and as they were placed, if the ground has a placement.
    moved: Option<[Vec<[f64; 3]>; 2]>,
    map: Option<Map>,
    pub corners: Corners,
    pub narrowest: Narrowest,
    /// The ends of the feature's longest line.
    pub longest: [[f64; 2]; 2],
    /// A power of two that keeps the products of the corners' differences in range.
    pub scale: f64,
}

struct Map {
    ellipsoid: Ellipsoid,
    sphere: ConformalSphere,
    /// Half of the longest line.
    reach: f64,
    /// The vertices that are not well inside the hull, in lon/lat. A corner's index counts among these.
    outer: Vec<Point>,
}

impl<'a> LocalPlane<'a> {
    /// Around valid vertices that have been placed, of which `longest` are the farthest apart.
    #[inline]
    pub fn around(
        ground: Ground<'a>,
        placed: &(impl VertexSlices + ?Sized),
        longest: MeasuredPair<2>,
    ) -> Result<Self, Error> {
        let (ends, corners) = ([longest.start.at, longest.end.at], Corners::new());
        let mut plane = Self {
            ground,
            moved: None,
            map: None,
            corners,
            narrowest: None,
            longest: ends,
            scale: 1.0,
        };
        let Some(ellipsoid) = ground.ellipsoid()? else {
            return plane.find_hull(placed).map(|()| plane);
        };

        let sphere = ConformalSphere::around(ellipsoid, longest)?;
        let on_map =
            |at: [f64; 2]| equidistant(sphere.place(at)).map(|angle| angle * sphere.radius);
        // A geodesic bows outward on the map, so a vertex just inside their hull can be a corner there.
        // The polygon leaves room for that, and a closer thinning would not.
        let mut outer = Points::new();
        polygon::keep_outside_or_all(ellipsoid, placed, &mut outer);
        plane.longest = ends.map(on_map);
        plane.find_hull(&outer.iter().map(|vertex| on_map(vertex.at)).collect::<Vec<_>>()[..])?;
        plane.map =
            Some(Map { ellipsoid, sphere, reach: longest.distance / 2.0, outer: outer.to_vec() });
        Ok(plane)
    }

    /// Lets it give points in the coordinates of the vertices as they were `given`.
    pub fn moved_from(self, given: Vec<[f64; 3]>, placed: Vec<[f64; 3]>) -> Self {
        Self { moved: Some([given, placed]), ..self }
    }

    #[inline]
    fn find_hull(&mut self, points: &(impl VertexSlices + ?Sized)) -> Result<(), Error> {
        match wrapping::wrap(arch(), points, self.longest, &mut self.corners) {
            Some(narrowest) => self.narrowest = narrowest,
            None => {
                self.corners = hull_of(arch(), points)?.into_corners().into();
                self.scale = safe_scale(self.longest);
            }
        }
        Ok(())
    }

    /// A corner times [`scale`](Self::scale), where the first also follows the last.
    #[inline(always)]
    pub fn scaled(&self, position: usize) -> [f64; 2] {
        self.corners.get(position).unwrap_or(&self.corners[0]).at.map(|value| value * self.scale)
    }

    /// Whether points that are this broad lie on one geodesic, and are off a straight line only by the map's
    /// error and by rounding.
    pub fn is_straight(&self, breadth: f64) -> bool {
        self.map.as_ref().is_some_and(|Map { ellipsoid, sphere, reach, .. }| {
            breadth
                <= lesser(sphere.error_within(*reach), 1e-9 * reach)
                    + ellipsoid.slack() * sphere.radius / 10.0
        })
    }

    /// The share by which a gap between two parallel lines may be off.
    ///
    /// A curved surface has no parallel lines. The first term is how far the ways to stand in for them differ.
    pub fn uncertainty(&self, gap: f64) -> f64 {
        self.map.as_ref().map_or(0.0, |Map { sphere, reach, .. }| {
            (reach / sphere.radius).powi(2) / 3.0 + sphere.error_within(*reach) / gap
        })
    }

    /// A corner as it was placed.
    fn placed(&self, corner: usize) -> Point {
        self.map.as_ref().map_or(self.corners[corner], |map| map.outer[self.corners[corner].index])
    }

    /// A corner in the coordinates that were given.
    pub fn vertex(&self, corner: usize) -> [f64; 2] {
        let Point { at, index } = self.placed(corner);
        self.moved.as_ref().map_or(at, |[given, _]| given[index].wide())
    }

    /// Any point of the plane in the coordinates that were given, with its longitude counted as a `corner`'s is.
    pub fn point(&self, at: [f64; 2], corner: usize) -> Result<[f64; 2], Error> {
        self.unplaced(self.map.as_ref().map_or(at, |Map { sphere, .. }| {
            sphere.lon_lat(
                from_equidistant(at.map(|length| length / sphere.radius)),
                self.placed(corner).at[0],
            )
        }))
    }

    /// A vertex comes back just as it was given, and any other point by the inverse.
    fn unplaced(&self, at: [f64; 2]) -> Result<[f64; 2], Error> {
        let Some([given, placed]) = &self.moved else { return Ok(at) };
        match placed.iter().position(|vertex| vertex.wide() == at) {
            Some(index) => Ok(given[index].wide()),
            None => self.ground.unplace(at, given),
        }
    }
}
