//! The loop that every discard runs in: test a block of points at once, and copy out those that stay.
//!
//! It is written once, and compiled for each instruction set.

use pulp::{Arch, Simd, WithSimd};

use super::point::Points;
use crate::algorithm::candidate::Candidate;
use crate::algorithm::vertices::{Position, SliceVisitor, VertexSlices};
use crate::numeric::hints::prefetch_after;
use crate::numeric::simd::less_f32s;

/// How many points are tested with one branch.
pub(crate) const BLOCK: usize = 32;

pub(crate) type Column = [f32; BLOCK];
pub(super) type Columns = [Column; 2];

pub(crate) trait Filter {
    /// One bit for each point, which is set if it stays.
    fn stays<S: Simd>(&self, simd: S, block: &[impl Position; BLOCK]) -> u32;
}

/// Adds the points that stay to `kept`, in their order.
pub(super) fn keep(
    arch: Arch,
    filter: &impl Filter,
    geometry: &(impl VertexSlices + ?Sized),
    kept: &mut Points,
) {
    struct Keep<'a, F>(Arch, &'a F, &'a mut Points, usize);

    impl<F: Filter> SliceVisitor for Keep<'_, F> {
        fn visit<P: Position>(&mut self, slice: &[P]) {
            keep_from_slice(self.0, self.1, slice, self.3, self.2);
            self.3 += slice.len();
        }
    }

    geometry.visit_slices(&mut Keep(arch, filter, kept, 0));
}

/// The same for one slice, whose first point has the index `first`.
pub(crate) fn keep_from_slice<const D: usize>(
    arch: Arch,
    filter: &impl Filter,
    slice: &[impl Position],
    first: usize,
    kept: &mut impl Extend<Candidate<D>>,
) {
    arch.dispatch(Pass::<_, _, _, D> { filter, slice, first, kept });
}

struct Pass<'a, F, P, K, const D: usize> {
    filter: &'a F,
    slice: &'a [P],
    first: usize,
    kept: &'a mut K,
}

impl<F: Filter, P: Position, K: Extend<Candidate<D>>, const D: usize> WithSimd
    for Pass<'_, F, P, K, D>
{
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { filter, slice, first, kept } = self;
        let mut done = 0;
        while done < slice.len() {
            let stays = if slice.len() >= BLOCK {
                // The last block overlaps the one before it.
                let start = done.min(slice.len() - BLOCK);
                let Some(block) = slice[start..].first_chunk() else { return };
                prefetch_after(block);
                filter.stays(simd, block) >> (done - start)
            } else {
                filter.stays(simd, &padded::<D>(slice)) & ((1 << slice.len()) - 1)
            };
            if stays != 0 {
                copy_out(stays, &slice[done..], first + done, kept);
            }
            done += BLOCK;
        }
    }
}

/// The `x` and the `y` of each point after `change`, in single precision.
#[inline(always)]
pub(super) fn columns(
    block: &[impl Position; BLOCK],
    change: impl Fn([f64; 2]) -> [f64; 2],
) -> Columns {
    let mut columns = [[0.0; BLOCK]; 2];
    for (lane, point) in block.iter().enumerate() {
        let [x, y] = change(point.wide());
        (columns[0][lane], columns[1][lane]) = (x as f32, y as f32);
    }
    columns
}

#[inline(always)]
pub(super) fn squared_radii<S: Simd>(simd: S, [x, y]: &Columns) -> Column {
    let mut squares = [0.0; BLOCK];
    let vectors = S::as_simd_f32s(x).0.iter().zip(S::as_simd_f32s(y).0);
    for (square, (&x, &y)) in S::as_mut_simd_f32s(&mut squares).0.iter_mut().zip(vectors) {
        *square = simd.mul_add_e_f32s(x, x, simd.mul_f32s(y, y));
    }
    squares
}

/// A bit for each point whose value in `a` is less than that in `b`.
#[inline(always)]
pub(crate) fn less<S: Simd>(simd: S, a: &Column, b: &Column) -> u32 {
    let (a, b, mut bits) = (S::as_simd_f32s(a).0, S::as_simd_f32s(b).0, 0);
    for vector in 0..a.len() {
        bits |= less_f32s(simd, a[vector], b[vector]) << (vector * S::F32_LANES);
    }
    bits
}

/// Fewer points than a block, with the first in the spare places.
#[inline(always)]
pub(crate) fn padded<const D: usize>(points: &[impl Position]) -> [[f64; D]; BLOCK] {
    let mut block = [points[0].wide(); BLOCK];
    for (place, point) in block.iter_mut().zip(points) {
        *place = point.wide();
    }
    block
}

#[inline(always)]
fn copy_out<const D: usize>(
    mut stays: u32,
    points: &[impl Position],
    first: usize,
    kept: &mut impl Extend<Candidate<D>>,
) {
    kept.extend((0..stays.count_ones()).map(|_| {
        let lane = stays.trailing_zeros() as usize;
        stays &= stays - 1;
        Candidate { at: points[lane].wide(), index: first + lane }
    }));
}
