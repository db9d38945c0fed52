//! Sections 2.4 and 2.5: a uniform grid over the survivors, and the pruning of pairs of cells.

use std::ops::Range;

use super::buckets::Buckets;
use crate::algorithm::best_pair::BestPair;
use crate::algorithm::candidate::Point;
use crate::numeric::{Bounds, LocalCoordinates, MARGIN, greater, squared_distance};

/// Cells along each side. A long rim would gain from more, but a filled area would have too many pairs.
pub(super) fn size_for(survivors: usize) -> usize {
    ((survivors as f64).cbrt() as usize).clamp(2, 64)
}

pub(super) struct Grid {
    /// The points, cell by cell.
    points: Vec<Point>,
    /// The cells that are not empty.
    cells: Vec<Cell>,
}

/// In local coordinates.
struct Cell {
    points: Range<usize>,
    /// The box of the cell's points: tighter than the cell, and right however they were binned.
    bounds: Bounds<2>,
    any_point: [f64; 2],
}

type CellPair = (usize, usize);

impl Grid {
    pub fn new(points: &[Point], bounds: &Bounds<2>, size: usize) -> Self {
        let local = LocalCoordinates::new(bounds);
        let bounds = Bounds { min: local.of(bounds.min), max: local.of(bounds.max) };
        let cells_per_unit = [0, 1].map(|axis| size as f64 / (bounds.max[axis] - bounds.min[axis]));
        let cell_of = |point: &Point| {
            let at = local.of(point.at);
            // The far edge falls in cell `size`. A box without width gives NaN, which casts to 0.
            let [column, row] = [0, 1].map(|axis| {
                (((at[axis] - bounds.min[axis]) * cells_per_unit[axis]) as usize).min(size - 1)
            });
            row * size + column
        };

        let buckets = Buckets::deal(points, size * size, cell_of);
        let ranges =
            (0..size * size).map(|cell| buckets.range(cell)).filter(|range| !range.is_empty());
        let local_at = |position: usize| local.of(buckets.points[position].at);
        let cells = ranges.map(|points| Cell {
            bounds: Bounds::of(points.clone().map(local_at)),
            any_point: local_at(points.start),
            points,
        });
        Self { cells: cells.collect(), points: buckets.points }
    }

    /// The pairs of cells whose largest distance `D` reaches `d_max`, a distance known to occur.
    ///
    /// The paper takes `d_max` from the cells' nearest corners; a point of each cell is as cheap
    /// and never gives less. A cell is also paired with itself.
    pub fn prune_cell_pairs(&self) -> Vec<CellPair> {
        let mut d_max = 0.0;
        for (number, cell) in self.cells.iter().enumerate() {
            for other in &self.cells[..number] {
                d_max = greater(squared_distance(cell.any_point, other.any_point), d_max);
            }
        }
        let mut pairs = Vec::new();
        for (first, cell) in self.cells.iter().enumerate() {
            for (second, other) in self.cells[..=first].iter().enumerate() {
                if cell.bounds.farthest(&other.bounds) >= d_max - MARGIN {
                    pairs.push((first, second));
                }
            }
        }
        pairs
    }

    fn points_of(&self, cell: usize) -> &[Point] {
        &self.points[self.cells[cell].points.clone()]
    }

    pub fn points_in(&self, pairs: &[CellPair]) -> Vec<Point> {
        let mut is_paired = vec![false; self.cells.len()];
        for &(first, second) in pairs {
            (is_paired[first], is_paired[second]) = (true, true);
        }
        let paired = (0..self.cells.len()).filter(|&cell| is_paired[cell]);
        paired.map(|cell| self.points_of(cell)).collect::<Vec<_>>().concat()
    }

    pub fn point_pairs_in(&self, pairs: &[CellPair]) -> usize {
        let count = |cell| self.points_of(cell).len();
        pairs.iter().map(|&(a, b)| count(a).saturating_mul(count(b))).fold(0, usize::saturating_add)
    }

    pub fn offer_point_pairs(&self, pairs: &[CellPair], best: &mut BestPair<2>) {
        for &(first, second) in pairs {
            for &p in self.points_of(first) {
                self.points_of(second).iter().for_each(|&q| best.offer(p, q));
            }
        }
    }
}
