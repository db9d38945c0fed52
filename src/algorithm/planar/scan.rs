//! The single read of a long input, which finds its convex hull.
//!
//! The hull of a random sample gives a first inner polygon. Points outside that pile up until they
//! are merged into the hull, which then gives a tighter polygon. All threads share both.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use pulp::Arch;

use super::hull::Hull;
use super::inner_polygon::InnerPolygon;
use super::point::{Point, Points};
use crate::algorithm::validation::{check_each, finite};
use crate::algorithm::vertices::{self, Position, SliceVisitor, VertexSlices};
use crate::error::Error;
use crate::numeric::threads;

/// Points that are read in one piece. Shorter pieces would defeat prefetching.
const STRETCH: usize = 1 << 14;
/// The size of the pile at its first merge.
const FIRST_PILE: usize = 512;
/// A shorter share does not repay waking a thread.
const MIN_SHARE: usize = 1 << 17;

pub(super) struct Scan {
    arch: Arch,
    known: Mutex<Known>,
    /// Most of the sample lies on its hull, as on a circle or an outline, so little will be discarded.
    pub is_crowded: bool,
    /// More than that, most of the sample are corners, so merging early would be wasted.
    pub is_all_corners: bool,
}

/// What the points merged so far have shown.
struct Known {
    sample: Vec<Point>,
    corners: Vec<Point>,
    polygon: Option<Arc<InnerPolygon>>,
    merge_at: usize,
    all_finite: bool,
}

impl Scan {
    /// Starts from one point out of each of √n equal parts of a geometry of n vertices.
    pub fn new(arch: Arch, geometry: &(impl VertexSlices + ?Sized), count: usize) -> Self {
        let sample = vertices::sample(geometry, count, count.isqrt());
        let (corners, count) = (Vec::new(), sample.len());
        let mut known = Known {
            sample: sample.clone(),
            corners,
            polygon: None,
            merge_at: FIRST_PILE,
            all_finite: true,
        };
        known.merge(arch, &sample);
        let is_all_corners = known.corners.len() > count / 2;
        let is_crowded =
            is_all_corners || known.sample_left(arch) > known.corners.len() + count / 10;
        Self { arch, known: Mutex::new(known), is_crowded, is_all_corners }
    }

    pub fn hull(self, geometry: &(impl VertexSlices + ?Sized)) -> Result<Hull, Error> {
        let mut reader = Reader { scan: &self, pile: Points::new(), first: 0 };
        geometry.visit_slices(&mut reader);
        let Reader { mut pile, .. } = reader;
        let known = self.known.into_inner().unwrap_or_else(PoisonError::into_inner);
        if !known.all_finite || pile.iter().any(|&point| finite(point).is_err()) {
            check_each::<2>(geometry, finite)?;
        }
        pile.extend_from_slice(&known.corners);
        Ok(Hull::of_outer_points(self.arch, &pile))
    }

    /// Adds a stretch's points outside the current polygon to the pile, and merges that if it is due.
    ///
    /// While another thread is merging, this one goes on with the `polygon` that it has.
    fn read(
        &self,
        stretch: &[impl Position],
        first: usize,
        polygon: &mut Option<Arc<InnerPolygon>>,
        pile: &mut Points,
    ) {
        if let Ok(mut known) = self.known.try_lock() {
            if pile.len() >= known.merge_at {
                known.merge(self.arch, pile);
                pile.clear();
            }
            polygon.clone_from(&known.polygon);
        }
        keep(self.arch, polygon.as_deref(), stretch, first, pile);
    }

    fn lock(&self) -> std::sync::MutexGuard<'_, Known> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn keep(
    arch: Arch,
    polygon: Option<&InnerPolygon>,
    slice: &[impl Position],
    first: usize,
    pile: &mut Points,
) {
    match polygon {
        Some(polygon) => polygon.keep_outside(arch, slice, first, pile),
        None => {
            pile.extend(slice.iter().zip(first..).map(|(at, index)| Point { at: at.wide(), index }))
        }
    }
}

impl Known {
    /// How many points of the sample the polygon keeps.
    fn sample_left(&self, arch: Arch) -> usize {
        let mut left = Points::new();
        keep(arch, self.polygon.as_deref(), &self.sample, 0, &mut left);
        left.len()
    }

    fn merge(&mut self, arch: Arch, pile: &[Point]) {
        // No polygon discards NaN or infinity, so only the pile needs checking.
        self.all_finite &= pile.iter().all(|&point| finite(point).is_ok());
        if self.all_finite {
            self.corners.extend_from_slice(pile);
            self.corners = Hull::of_outer_points(arch, &self.corners).into_corners();
            // An edge costs each point about a thousandth of what it costs to keep one.
            for edges in [4, 8, 16, 32, 64] {
                self.polygon = InnerPolygon::fit(&self.corners, edges, 0.0).map(Arc::new);
                if edges >= self.corners.len()
                    || 1000 * self.sample_left(arch) <= edges * self.sample.len()
                {
                    break;
                }
            }
            // Merges cost O(n log n) together as long as a pile is no smaller than the hull.
            self.merge_at = (self.merge_at / 2 * 3).min(STRETCH / 4).max(self.corners.len());
        }
    }
}

struct Reader<'a> {
    scan: &'a Scan,
    pile: Points,
    /// The index of the next slice's first point.
    first: usize,
}

impl SliceVisitor for Reader<'_> {
    fn visit<P: Position>(&mut self, slice: &[P]) {
        let (scan, first) = (self.scan, self.first);
        self.first += slice.len();
        if slice.len() <= STRETCH {
            return scan.read(slice, first, &mut None, &mut self.pile);
        }
        // In scattered order, or a ring or sorted points would show each side of the hull too late.
        let stretches = slice.len().div_ceil(STRETCH);
        let (leap, turn, left_over) =
            (golden_leap(stretches - 1), AtomicUsize::new(0), Mutex::new(&mut self.pile));
        threads::on_each(slice.len() / MIN_SHARE, &|| {
            let (mut polygon, mut pile) = (scan.lock().polygon.clone(), Points::new());
            let turns = std::iter::repeat_with(|| turn.fetch_add(1, Ordering::Relaxed));
            for turn in turns.take_while(|&turn| turn < stretches) {
                // Sorted points have their tips in the last stretch and the first.
                let scattered =
                    |turn| (turn as u64 * leap as u64 % (stretches - 1) as u64) as usize;
                let start = turn.checked_sub(1).map_or(stretches - 1, scattered) * STRETCH;
                let stretch = &slice[start..slice.len().min(start + STRETCH)];
                scan.read(stretch, first + start, &mut polygon, &mut pile);
            }
            // Each thread thins its own pile, so that the last merge is short.
            if pile.len() > FIRST_PILE && pile.iter().all(|&point| finite(point).is_ok()) {
                pile = Hull::of_outer_points(scan.arch, &pile).into_corners().into();
            }
            left_over.lock().unwrap_or_else(PoisonError::into_inner).extend_from_slice(&pile);
        });
    }
}

/// A step that visits all of `count` places in a circle, and spreads its visits evenly from the start.
fn golden_leap(count: usize) -> usize {
    let shares_a_factor = |mut a: usize| {
        let mut b = count;
        while b > 0 {
            (a, b) = (b, a % b);
        }
        a > 1
    };
    ((count as f64 * 0.618_034) as usize..).find(|&leap| !shares_a_factor(leap)).unwrap_or(1)
}
