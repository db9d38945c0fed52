//! The paper's stages in their order. Each runs only while enough points are left to repay it.

use pulp::Arch;

use super::extreme_polygon::ExtremePolygon;
use super::grid::{self, Grid};
use super::hull::Hull;
use super::observer::{Observer, Stage};
use super::sector_pairs::SectorPairs;
use super::{all_pairs, filter};
use crate::algorithm::best_pair::BestPair;
use crate::algorithm::candidate::{Point, Points, take_vec};
use crate::algorithm::pair::{MeasuredPair, Pairing};
use crate::algorithm::validation::{check_each, finite};
use crate::algorithm::vertices::{self, Slices};
use crate::error::Result;
use crate::numeric::Bounds;

/// Up to this many points, trying all pairs is faster than a stage that discards some.
pub(super) const FEW: usize = 80;

/// The farthest pair of `geometry`, by the positions of its vertices.
pub(crate) fn subdivide<O: Observer>(
    arch: Arch,
    geometry: impl Slices,
    observer: &mut O,
) -> Result<MeasuredPair<2>> {
    let mut points = Points::new();
    let Some(polygon) = ExtremePolygon::find(arch, geometry) else {
        // Only the grid, which scales its coordinates, can take such points.
        check_each::<2>(geometry, finite)?;
        vertices::for_each(geometry, |point| points.push(point));
        if points.len() <= all_pairs::LIMIT && !O::WANTS_EVERY_STAGE {
            return Ok(all_pairs::of_points(arch, &points));
        }
        for stage in [Stage::ExtremePolygon, Stage::PolarSectors, Stage::Recheck] {
            observer.outline(stage, &[points[0].at]);
            observer.kept(stage, &points);
        }
        let bounds = Bounds::of(points.iter().map(|point| point.at));
        return Ok(by_cell_pairs(arch, &points, &bounds, observer));
    };
    // One pass tests each point against the polygon and against a first recheck.
    if O::TELLS_TESTS_APART {
        polygon.keep_outside(arch, geometry, |_, _| [0.0; 2], &mut points);

        observer.outline(Stage::ExtremePolygon, &polygon.corners);
        observer.kept(Stage::ExtremePolygon, &points);
        points.clear();
    }
    polygon.keep_far(arch, geometry, 1.0, &mut points);

    if points.len() <= FEW && !O::WANTS_EVERY_STAGE {
        return Ok(all_pairs::of_points(arch, &points));
    }
    Ok(from_sectors_on(arch, &points[..], |at| points[at].index, &polygon.bounds, observer))
}

/// The stages after the polygon, for fewer than 2³² finite points with the `bounds` of that.
pub(super) fn from_sectors_on<O: Observer>(
    arch: Arch,
    geometry: impl Slices,
    index_of: impl Fn(usize) -> usize,
    bounds: &Bounds<2>,
    observer: &mut O,
) -> MeasuredPair<2> {
    let sectors = SectorPairs::new(arch, geometry, bounds, 1.0);
    let keep = |filter, points: &mut Points| {
        filter::keep(arch, &filter, geometry, points);
        points.iter_mut().for_each(|point| point.index = index_of(point.index));
    };
    let mut points = Points::new();
    // One pass discards whole sectors and rechecks the others, since a sector goes by a radius past all its points.
    if O::TELLS_TESTS_APART {
        keep(sectors.whole_sectors(), &mut points);
        observer.kept(Stage::PolarSectors, &points);
        observer.outline(Stage::Recheck, &sectors.outline());
        points.clear();
    }
    keep(sectors.recheck(), &mut points);
    observer.kept(Stage::Recheck, &points);

    if !O::WANTS_EVERY_STAGE && points.len() <= all_pairs::LIMIT {
        all_pairs::of_points(arch, &points)
    } else if !O::WANTS_EVERY_STAGE && points.len() > vertices::count(geometry) / 8 * 7 {
        // The points lie on a circle, as a buffer's do, and a grid would discard none either.
        Hull::new(take_vec(&mut points)).farthest_pair()
    } else {
        by_cell_pairs(arch, &points, bounds, observer)
    }
}

/// Sections 2.4 and 2.5.
fn by_cell_pairs(
    arch: Arch,
    points: &[Point],
    bounds: &Bounds<2>,
    observer: &mut impl Observer,
) -> MeasuredPair<2> {
    let grid = Grid::new(points, bounds, observer.grid_size(grid::size_for(points.len())));
    let cell_pairs = grid.prune_cell_pairs();
    let mut finalists = grid.points_in(&cell_pairs);
    observer.kept(Stage::CellPairs, &finalists);

    // A hull costs about as much per point as this many distances do.
    const PAIRS_PER_POINT: usize = 24;
    if finalists.len() <= all_pairs::LIMIT {
        finalists.sort_unstable_by_key(|point| point.index);
        return all_pairs::of_points(arch, &finalists);
    } else if grid.point_pairs_in(&cell_pairs) > PAIRS_PER_POINT * finalists.len() {
        return Hull::new(finalists).farthest_pair();
    }
    let mut best = BestPair::new(Pairing::Within, finalists[0], finalists[0]);
    grid.offer_point_pairs(&cell_pairs, &mut best);
    best.finish()
}
