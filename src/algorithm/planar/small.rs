//! Short inputs, which most real features are: every pair, in SIMD lanes, without allocating.

use pulp::{Arch, Simd, WithSimd};

use super::point::Point;
use crate::algorithm::best_pair::BestPair;
use crate::algorithm::pair::{MeasuredPair, Pairing};
use crate::algorithm::validation::{check_each, finite};
use crate::algorithm::vertices::{self, VertexSlices};
use crate::error::Error;
use crate::numeric::point::squared_distance;

/// Beyond this many vertices subdivision is faster.
pub(super) const LIMIT: usize = 128;

#[inline]
pub(super) fn farthest_pair(
    arch: Arch,
    geometry: &(impl VertexSlices + ?Sized),
    count: usize,
) -> Result<MeasuredPair<2>, Error> {
    // Filling the columns is a large part of the cost, so they come in sizes.
    match count {
        0 => Err(Error::Empty),
        1..=8 => search::<8>(arch, geometry, count),
        9..=32 => search::<32>(arch, geometry, count),
        33..=72 => search::<72>(arch, geometry, count),
        _ => search::<LIMIT>(arch, geometry, count),
    }
}

/// `N` is a multiple of every lane count.
#[repr(align(64))]
struct Columns<const N: usize> {
    x: [f64; N],
    y: [f64; N],
    count: usize,
}

#[inline(never)]
fn search<const N: usize>(
    arch: Arch,
    geometry: &(impl VertexSlices + ?Sized),
    count: usize,
) -> Result<MeasuredPair<2>, Error> {
    let mut columns = Columns { x: [0.0; N], y: [0.0; N], count };
    let mut all_finite = true;
    vertices::for_each(geometry, |Point { at: [x, y], index }| {
        (columns.x[index], columns.y[index]) = (x, y);
        all_finite &= x.is_finite() & y.is_finite();
    });
    if !all_finite {
        check_each::<2>(geometry, finite)?;
    }
    // A ring's closing vertex can only tie with its first, and lose.
    if count > 1 && columns.point(count - 1).at == columns.point(0).at {
        columns.count -= 1;
    }
    Ok(arch.dispatch(&mut columns))
}

impl<const N: usize> Columns<N> {
    #[inline(always)]
    fn point(&self, index: usize) -> Point {
        Point { at: [self.x[index], self.y[index]], index }
    }
}

impl<const N: usize> WithSimd for &mut Columns<N> {
    type Output = MeasuredPair<2>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> MeasuredPair<2> {
        let (count, lanes) = (self.count, S::F64_LANES);
        // Spare lanes repeat the first point, which adds no new distance.
        let padded = count.next_multiple_of(lanes);
        let [x0, y0] = self.point(0).at;
        self.x[count..padded].fill(x0);
        self.y[count..padded].fill(y0);

        // Each point's squared distance to the farthest of those in its own or an earlier vector.
        let mut reach = [0.0; N];
        let mut longest = simd.splat_f64s(0.0);
        let vectors = S::as_simd_f64s(&self.x[..padded]).0.iter().zip(S::as_simd_f64s(&self.y).0);
        let reaches = S::as_mut_simd_f64s(&mut reach).0;
        for (number, ((&xs, &ys), reach)) in vectors.zip(reaches).enumerate() {
            let mut farthest = simd.splat_f64s(0.0);
            for (&x, &y) in self.x[..count.min((number + 1) * lanes)].iter().zip(&self.y) {
                let dx = simd.sub_f64s(xs, simd.splat_f64s(x));
                let dy = simd.sub_f64s(ys, simd.splat_f64s(y));
                farthest =
                    simd.max_f64s(farthest, simd.mul_add_e_f64s(dx, dx, simd.mul_f64s(dy, dy)));
            }
            *reach = farthest;
            longest = simd.max_f64s(longest, farthest);
        }

        let (floor, _) = BestPair::<2>::close_to(simd.reduce_max_f64s(longest));
        let mut best = BestPair::new(Pairing::Within, self.point(0), self.point(0));
        for end in (0..count).filter(|&end| reach[end] >= floor) {
            let end = self.point(end);
            for start in (0..end.index).map(|start| self.point(start)) {
                if squared_distance(start.at, end.at) >= floor {
                    best.offer(start, end);
                }
            }
        }
        best.finish()
    }
}
