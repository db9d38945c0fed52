//! The single read of a long input. It keeps every corner of the convex hull and little else.
//!
//! A sample gives a first [`Sieve`]. Points that pass it pile up until the paper's first stages and
//! a hull thin the pile, and that hull gives a tighter sieve.

use pulp::{Arch, Simd, WithSimd};

use super::hull::Hull;
use super::point::Point;
use super::sieve::{Outline, Sieve};
use super::subdivision::discard_interior;
use crate::algorithm::validation::{check_each, finite};
use crate::algorithm::vertices::{Position, SliceVisitor, VertexSlices};
use crate::error::Error;
use crate::numeric::hints::prefetch_after;
use crate::numeric::threads;

/// Points tested with one branch.
pub(super) const BLOCK: usize = 32;
/// Points between checks on the size of the pile.
const STRETCH: usize = 16 * BLOCK;
/// What the pile may grow by, beyond doubling, before it is thinned.
const PILE: usize = 512;
/// A shorter run does not repay a sample.
const MIN_SAMPLED: usize = 8192;
/// A shorter share does not repay waking a thread.
pub(super) const MIN_SHARE: usize = 1 << 17;

#[derive(Clone, Default)]
pub(crate) struct Survivors {
    pub points: Vec<Point>,
    /// Most points tried were corners of the hull, as on a circle, so subdivision would be wasted.
    pub are_on_hull: bool,
}

impl Survivors {
    pub(super) fn into_hull(mut self) -> Hull {
        if self.points.len() > 2 * BLOCK && !self.are_on_hull {
            discard_interior(&mut self.points, &mut ());
        }
        Hull::new(self.points)
    }
}

/// At least one point, all finite. One may be there twice.
pub(super) fn survivors(
    arch: Arch,
    geometry: &(impl VertexSlices + ?Sized),
) -> Result<Survivors, Error> {
    let mut scan = Scan {
        arch,
        survivors: Survivors::default(),
        sieve: None,
        thin_at: PILE,
        next_index: 0,
        all_finite: true,
    };
    geometry.visit_slices(&mut scan);
    if scan.survivors.points.is_empty() || !scan.check_finite() {
        check_each::<2>(geometry, finite)?;
    }
    Ok(scan.survivors)
}

#[derive(Clone)]
struct Scan {
    arch: Arch,
    survivors: Survivors,
    sieve: Option<Sieve>,
    thin_at: usize,
    next_index: usize,
    all_finite: bool,
}

impl SliceVisitor for Scan {
    fn skip(&mut self, count: usize) {
        self.next_index += count;
    }

    fn visit<P: Position>(&mut self, run: &[P]) {
        let first = self.next_index;
        self.next_index += run.len();
        // Thinning costs as much as the pile, which many short runs must not each pay for.
        if run.len() < MIN_SAMPLED.max(self.survivors.points.len()) {
            return self.read(run, first);
        }
        self.sample(run, first);
        if self.survivors.are_on_hull {
            // Thinning would discard next to nothing, so the run waits for one hull at the end.
            self.survivors.points.reserve(run.len() + 1);
            self.thin_at = self.survivors.points.len() + run.len() + 1;
            return self.read(run, first);
        }
        let shares = threads::map_shares(run, MIN_SHARE, |offset, share| {
            let mut scan = self.clone();
            scan.read(share, first + offset);
            scan
        });
        let merged = shares.into_iter().reduce(|mut merged, share| {
            merged.survivors.points.extend(share.survivors.points);
            merged.all_finite &= share.all_finite;
            merged
        });
        if let Some(merged) = merged {
            *self = merged;
        }
    }
}

impl Scan {
    /// Fits the sieve to one point from each of √n stretches.
    ///
    /// The place in each stretch is pseudo-random, because a fixed stride would see only a part of
    /// a Halton sequence or a lattice.
    fn sample<P: Position>(&mut self, run: &[P], first: usize) {
        let stride = run.len().isqrt();
        let mut state = 0_u64;
        self.survivors.points.extend((0..run.len() / stride).map(|stretch| {
            // Knuth's MMIX generator, whose high bits are the good ones.
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            let position = stretch * stride + (((state >> 32) * stride as u64) >> 32) as usize;
            Point { at: run[position].wide(), index: first + position }
        }));
        self.thin();
    }

    fn read<P: Position>(&mut self, run: &[P], first: usize) {
        for (stretch, first) in run.chunks(STRETCH).zip((first..).step_by(STRETCH)) {
            if !self.all_finite {
                return;
            }
            let pile = &mut self.survivors.points;
            match &self.sieve {
                &Some(sieve) => self.arch.dispatch(Sift { stretch, first, pile, sieve }),
                None => pile.extend(
                    stretch.iter().zip(first..).map(|(p, index)| Point { at: p.wide(), index }),
                ),
            }
            if pile.len() >= self.thin_at {
                self.thin();
            }
        }
    }

    fn thin(&mut self) {
        if !self.check_finite() {
            return;
        }
        let before = self.survivors.points.len();
        let corners = std::mem::take(&mut self.survivors).into_hull().into_corners();
        let are_on_hull = corners.len() > before / 8 * 7;
        self.sieve = Sieve::fit(&corners);
        // The pile at least doubles between thinnings, so all of them cost O(n log n) together.
        self.thin_at = corners.len() * if are_on_hull { 8 } else { 2 } + PILE;
        self.survivors = Survivors { points: corners, are_on_hull };
    }

    /// No sieve covers NaN or infinity, so only the pile needs checking.
    fn check_finite(&mut self) -> bool {
        self.all_finite &= self.survivors.points.iter().all(|&point| finite(point).is_ok());
        self.all_finite
    }
}

/// The hot loop, written so that the compiler vectorises it for each instruction set.
struct Sift<'a, P> {
    stretch: &'a [P],
    first: usize,
    pile: &'a mut Vec<Point>,
    sieve: Sieve,
}

impl<P: Position> WithSimd for Sift<'_, P> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        match self.sieve.outline {
            Outline::Ellipse => self.run(Outline::Ellipse),
            Outline::Box { bevel } => self.run(Outline::Box { bevel }),
        }
    }
}

impl<P: Position> Sift<'_, P> {
    #[inline(always)]
    fn run(mut self, outline: Outline) {
        let (blocks, rest) = self.stretch.as_chunks::<BLOCK>();
        for block in blocks {
            prefetch_after(block);
            self.block(block, outline);
        }
        self.block(rest, outline);
    }

    #[inline(always)]
    fn block(&mut self, block: &[P], outline: Outline) {
        let mut passed = 0_u64;
        for (lane, position) in block.iter().enumerate() {
            passed |= u64::from(!self.sieve.covers(outline, position.wide())) << lane;
        }
        while passed != 0 {
            let lane = passed.trailing_zeros() as usize;
            self.pile.push(Point { at: block[lane].wide(), index: self.first + lane });
            passed &= passed - 1;
        }
        self.first += BLOCK;
    }
}
