//! Section 2.3: a second test, against the final `R_min` points and the extreme points together.

use super::extreme_polygon::ExtremePolygon;
use super::point::{Point, retain};
use super::polar_sectors::PolarSectors;
use super::triangle::is_well_inside;

const CORNERS: usize = 12;

/// The corners of the united polygon, by angle.
pub(super) fn outline(polygon: &ExtremePolygon, sectors: &PolarSectors) -> [[f64; 2]; CORNERS] {
    let mut corners = [[0.0; 2]; CORNERS];
    corners[..4].copy_from_slice(&polygon.corners);
    corners[4..].copy_from_slice(&sectors.r_min());
    let mut by_angle = corners.map(|corner| (sectors.angle.of(corner), corner));
    by_angle.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    by_angle.map(|(_, corner)| corner)
}

pub(super) fn recheck(polygon: &ExtremePolygon, sectors: &PolarSectors, points: &mut Vec<Point>) {
    let corners = outline(polygon, sectors);
    let angles = corners.map(|corner| sectors.angle.of(corner));
    retain(points, |at| {
        let point = polygon.local.of(at);
        let angle = sectors.angle.of(point);
        let next = angles.iter().filter(|&&corner| corner <= angle).count();
        !is_well_inside(corners[(next + CORNERS - 1) % CORNERS], corners[next % CORNERS], point)
    });
}
