//! Section 2.2: eight sectors around the box centre, each with its point `R_min`.

use super::extreme_polygon::ExtremePolygon;
use super::point::{Point, retain};
use super::triangle::{cross, is_well_inside, step};
use crate::numeric::local_coordinates::LocalCoordinates;
use crate::numeric::point::{greater, squared_distance};

/// The paper's simplified angle: the way round the bounding box, from 0 to 8, one unit a sector.
#[derive(Clone, Copy)]
pub(super) struct PseudoAngle {
    half_size: [f64; 2],
}

impl PseudoAngle {
    /// NaN at the centre and in a box without width, where any sector will do.
    #[inline(always)]
    pub fn of(self, point: [f64; 2]) -> f64 {
        let (x, y) = (point[0] * self.half_size[1], point[1] * self.half_size[0]);
        let (across, up) = (x.abs(), y.abs());
        // Without branches, since on a cloud each would be a coin toss.
        let in_quadrant = 1.0 + (up - across) / greater(across, up);
        let in_half = 2.0 - (2.0 - in_quadrant).copysign(x);
        4.0 - (4.0 - in_half).copysign(y)
    }
}

pub(super) struct PolarSectors {
    local: LocalCoordinates<2>,
    pub angle: PseudoAngle,
    sectors: [Sector; 8],
}

#[derive(Clone, Copy)]
struct Sector {
    box_corner: [f64; 2],
    /// The point nearest the box corner. At first it is no input point, so it only ever discards.
    r_min: [f64; 2],
    squared_gap: f64,
}

impl PolarSectors {
    pub fn new(polygon: &ExtremePolygon) -> Self {
        // Where each sector's middle axis leaves a box of half size 1.
        const AXES: [[f64; 2]; 8] = [
            [1.0, 0.5],
            [0.5, 1.0],
            [-0.5, 1.0],
            [-1.0, 0.5],
            [-1.0, -0.5],
            [-0.5, -1.0],
            [0.5, -1.0],
            [1.0, -0.5],
        ];
        let half_size @ [width, height] = polygon.bounds.max;
        let sectors = AXES.map(|[x, y]| {
            let box_corner = [width.copysign(x), height.copysign(y)];
            let r_min = exit_point(polygon, [x * width, y * height]);
            Sector { box_corner, r_min, squared_gap: squared_distance(r_min, box_corner) }
        });
        Self { local: polygon.local, angle: PseudoAngle { half_size }, sectors }
    }

    pub fn r_min(&self) -> [[f64; 2]; 8] {
        self.sectors.map(|sector| sector.r_min)
    }

    /// Lets each point replace its sector's `R_min`, or discards it if it is under the test line.
    pub fn divide(&mut self, points: &mut Vec<Point>) {
        retain(points, |at| {
            let point = self.local.of(at);
            let number = (self.angle.of(point) as usize).min(7);
            let sector = &mut self.sectors[number];
            let squared_gap = squared_distance(point, sector.box_corner);
            if squared_gap < sector.squared_gap {
                (sector.r_min, sector.squared_gap) = (point, squared_gap);
                return true;
            }
            // The line l⁻ ends at this sector's R_min and l⁺ starts there.
            let from = number + 7 + usize::from(cross(sector.r_min, point) > 0.0);
            !is_well_inside(self.sectors[from % 8].r_min, self.sectors[(from + 1) % 8].r_min, point)
        });
    }
}

/// Where the ray from the box centre along `axis` leaves the polygon, or the centre if at once.
fn exit_point(polygon: &ExtremePolygon, axis: [f64; 2]) -> [f64; 2] {
    for (from, to) in polygon.edges() {
        let (before, after) = (cross(from, axis), cross(axis, to));
        if before >= 0.0 && after > 0.0 {
            // However this share is rounded, it lies in [0, 1] and so gives a point on the edge.
            let (share, edge) = (before / (before + after), step(from, to));
            return [from[0] + share * edge[0], from[1] + share * edge[1]];
        }
    }
    [0.0; 2]
}
