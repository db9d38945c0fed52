//! The points that may end the farthest pair, where the plane is true only to within some share.

use pulp::{Arch, Simd, WithSimd};
use smallvec::SmallVec;

use super::extreme_polygon::ExtremePolygon;
use super::filter;
use super::sector_pairs::SectorPairs;
use crate::algorithm::candidate::Points;
use crate::algorithm::outline::Positions;

/// Up to this many points, all their pairs are tried. A multiple of every lane count.
const FEW: usize = 96;

/// The positions, ascending, of all finite `points` that end a pair of at least `share` of the greatest
/// distance, and perhaps of a few more.
#[inline]
pub(crate) fn near_ends(arch: Arch, points: &[[f64; 2]], share: f64) -> Positions {
    // This covers the rounding of the distances.
    let share = share - 1e-14;
    if share.is_nan() || share < 0.5 {
        return (0..points.len()).collect();
    }
    match points.len() {
        ..=8 => arch.dispatch(AllPairs::<8> { points, share }),
        9..=32 => arch.dispatch(AllPairs::<32> { points, share }),
        33..=FEW => arch.dispatch(AllPairs::<FEW> { points, share }),
        _ => by_sectors(arch, points, share),
    }
}

fn by_sectors(arch: Arch, points: &[[f64; 2]], share: f64) -> Positions {
    let Some(polygon) = ExtremePolygon::find(arch, points) else {
        return (0..points.len()).collect();
    };
    let mut kept = Points::new();
    let sectors = SectorPairs::new(arch, points, &polygon.bounds, share);
    filter::keep(arch, &sectors.recheck(), points, &mut kept);
    if kept.len() > FEW {
        return kept.iter().map(|point| point.index).collect();
    }
    // Both ends of such a pair have been kept.
    let left: SmallVec<[_; FEW]> = kept.iter().map(|point| point.at).collect();
    near_ends(arch, &left, share).into_iter().map(|position| kept[position].index).collect()
}

struct AllPairs<'a, const N: usize> {
    points: &'a [[f64; 2]],
    share: f64,
}

impl<const N: usize> WithSimd for AllPairs<'_, N> {
    type Output = Positions;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Positions {
        let Self { points, share } = self;
        let Some(&[x, y]) = points.first() else { return Positions::new() };
        // Spare lanes repeat the first point, which adds no new distance.
        let (mut xs, mut ys, mut reaches) = ([x; N], [y; N], [0.0; N]);
        for (position, &[x, y]) in points.iter().enumerate().take(N) {
            (xs[position], ys[position]) = (x, y);
        }
        let mut longest = simd.splat_f64s(0.0);
        let vectors = S::as_simd_f64s(&xs).0.iter().zip(S::as_simd_f64s(&ys).0);
        let vectors = vectors.take(points.len().div_ceil(S::F64_LANES));
        for ((&xs, &ys), reach) in vectors.zip(S::as_mut_simd_f64s(&mut reaches).0) {
            for &[x, y] in points {
                let dx = simd.sub_f64s(xs, simd.splat_f64s(x));
                let dy = simd.sub_f64s(ys, simd.splat_f64s(y));
                *reach = simd.max_f64s(*reach, simd.mul_add_e_f64s(dx, dx, simd.mul_f64s(dy, dy)));
            }
            longest = simd.max_f64s(longest, *reach);
        }
        let floor = share * share * simd.reduce_max_f64s(longest);
        (0..points.len()).filter(|&position| reaches[position] >= floor).collect()
    }
}
