//! The paper's stages, in their order.

use super::extreme_polygon::ExtremePolygon;
use super::grid::{self, Grid};
use super::hull::Hull;
use super::observer::{Observer, Stage};
use super::point::Point;
use super::polar_sectors::PolarSectors;
use super::recheck;
use crate::algorithm::best_pair::BestPair;
use crate::algorithm::pair::{MeasuredPair, Pairing};

/// The paper's algorithm, on finite points of which there is at least one.
pub(crate) fn subdivide(
    mut points: Vec<Point>,
    grid_size: Option<usize>,
    observer: &mut impl Observer,
) -> MeasuredPair<2> {
    let polygon = discard_interior(&mut points, observer);
    let size = grid_size.unwrap_or_else(|| grid::size_for(points.len()));
    observer.grid_size(size);
    let grid = Grid::new(&points, &polygon, size);
    let cell_pairs = grid.prune_cell_pairs();
    let finalists = grid.points_in(&cell_pairs);
    observer.kept(Stage::CellPairs, &finalists);

    // A hull costs about as much per point as this many distances do.
    const PAIRS_PER_POINT: usize = 24;
    if grid.point_pairs_in(&cell_pairs) > PAIRS_PER_POINT * finalists.len() {
        return Hull::new(finalists).farthest_pair();
    }
    let mut best = BestPair::new(Pairing::Within, finalists[0], finalists[0]);
    grid.offer_point_pairs(&cell_pairs, &mut best);
    best.finish()
}

/// Sections 2.1 to 2.3. Only points strictly inside the convex hull are discarded.
pub(super) fn discard_interior(
    points: &mut Vec<Point>,
    observer: &mut impl Observer,
) -> ExtremePolygon {
    let polygon = ExtremePolygon::new(points);
    polygon.discard_inside(points);
    observer.kept(Stage::ExtremePolygon, points);

    let mut sectors = PolarSectors::new(&polygon);
    sectors.divide(points);
    observer.kept(Stage::PolarSectors, points);

    recheck::recheck(&polygon, &sectors, points);
    observer.kept(Stage::Recheck, points);
    observer.outlines(|| {
        let undo = |corner| polygon.local.undo(corner);
        (polygon.corners.map(undo).into(), recheck::outline(&polygon, &sectors).map(undo).into())
    });
    polygon
}
