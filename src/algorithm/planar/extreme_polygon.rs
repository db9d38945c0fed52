//! Section 2.1: the polygon through the extreme points on each axis.

use super::point::{Point, retain};
use super::triangle::is_well_left;
use crate::numeric::bounds::Bounds;
use crate::numeric::hints::cold_path;
use crate::numeric::local_coordinates::LocalCoordinates;

pub(super) struct ExtremePolygon {
    /// Centred on the bounding box. The other fields are local to it.
    pub local: LocalCoordinates<2>,
    pub bounds: Bounds<2>,
    /// The rightmost, top, leftmost and bottom points. Some may coincide.
    pub corners: [[f64; 2]; 4],
}

impl ExtremePolygon {
    pub fn new(points: &[Point]) -> Self {
        let [mut right, mut top, mut left, mut bottom] = [points[0].at; 4];
        for &Point { at, .. } in points {
            if at[0] > right[0] || at[1] > top[1] || at[0] < left[0] || at[1] < bottom[1] {
                cold_path();
                right = if at[0] > right[0] { at } else { right };
                top = if at[1] > top[1] { at } else { top };
                left = if at[0] < left[0] { at } else { left };
                bottom = if at[1] < bottom[1] { at } else { bottom };
            }
        }
        let corners = [right, top, left, bottom];
        let local = LocalCoordinates::new(&Bounds::of(corners));
        let corners = corners.map(|corner| local.of(corner));
        Self { local, bounds: Bounds::of(corners), corners }
    }

    pub fn edges(&self) -> [([f64; 2], [f64; 2]); 4] {
        std::array::from_fn(|corner| (self.corners[corner], self.corners[(corner + 1) % 4]))
    }

    pub fn discard_inside(&self, points: &mut Vec<Point>) {
        let mut edges = self.edges();
        // A triangle has an edge of no length, which nothing is left of: test another twice. A
        // segment's two edges face each other, so it discards nothing, and nor does a point.
        if let Some(&real) = edges.iter().find(|(from, to)| from != to) {
            edges = edges.map(|edge| if edge.0 == edge.1 { real } else { edge });
        }
        retain(points, |at| {
            let point = self.local.of(at);
            !edges.iter().fold(true, |inside, &(from, to)| inside & is_well_left(from, to, point))
        });
    }
}
