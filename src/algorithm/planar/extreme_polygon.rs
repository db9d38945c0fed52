//! Section 2.1: the polygon through the extreme points. No point inside it can end the farthest pair.
//!
//! The paper takes the extremes along the two axes. We add the diagonals, since an octagon leaves
//! far less of most shapes and costs the same two passes.

use pulp::{Arch, Simd};

use super::edges::{self, Edge, MARGIN};
use super::extremes;
use super::filter::{self, BLOCK, Filter};
use super::point::{Points, step};
use crate::algorithm::vertices::{Position, VertexSlices};
use crate::numeric::bounds::Bounds;
use crate::numeric::local_coordinates::LocalCoordinates;
use crate::numeric::point::{greater, squared_distance};

/// What a squared distance in local coordinates must fall short by.
///
/// The extremes may be off by 10⁻⁵ and a distance is at most 3, which makes 6 × 10⁻⁵. Single precision
/// adds under 10⁻⁵.
const REACH_MARGIN: f64 = 2e-4;

pub(crate) struct ExtremePolygon {
    /// Input points, anticlockwise from the rightmost. Neighbours may coincide.
    pub corners: [[f64; 2]; 8],
    /// The box of the corners. No point is outside it by more than 2⁻¹⁹ of its size.
    pub bounds: Bounds<2>,
}

impl ExtremePolygon {
    /// `None` if there is no extent, a point is not finite, or the size is so far from 1 that
    /// products might leave the range. The stages that use plain floating point are skipped then.
    pub fn find(arch: Arch, geometry: &(impl VertexSlices + ?Sized)) -> Option<Self> {
        let corners = extremes::find(arch, geometry)?;
        let bounds = Bounds::of(corners);
        (1e-100..1e100).contains(&bounds.longest_side().1).then_some(Self { corners, bounds })
    }

    /// Adds to `kept` every point that is not inside the polygon by more than rounding can explain.
    pub fn keep_outside(
        &self,
        arch: Arch,
        geometry: &(impl VertexSlices + ?Sized),
        kept: &mut Points,
    ) {
        self.keep_outside_inset(arch, geometry, |_, _| [0.0; 2], kept);
    }

    /// The same, with each edge first moved inward by as much along x and y as `inset` gives for it.
    #[inline]
    pub fn keep_outside_inset(
        &self,
        arch: Arch,
        geometry: &(impl VertexSlices + ?Sized),
        inset: impl Fn([f64; 2], [f64; 2]) -> [f64; 2],
        kept: &mut Points,
    ) {
        let local = LocalCoordinates::new(&self.bounds);
        let edges = self.edges(&local, inset);
        filter::keep(arch, &Octagon { local, edges, reaches: [] }, geometry, kept);
    }

    /// Also discards the points that cannot be as far from any other as two of the corners are.
    ///
    /// It is a first, coarse recheck (section 2.3), and leaves of a long coast little more than its ends.
    /// The ends of every pair that has this `share` of the greatest distance stay.
    #[inline]
    pub fn keep_far(
        &self,
        arch: Arch,
        geometry: &(impl VertexSlices + ?Sized),
        share: f64,
        kept: &mut Points,
    ) {
        let local = LocalCoordinates::new(&self.bounds);
        let corners = self.corners.map(|corner| local.of(corner));
        let diagonals = (0..4).map(|at| squared_distance(corners[at], corners[at + 4]));
        let known = share * share * diagonals.fold(0.0, greater) - REACH_MARGIN;

        // All points lie in the octagon whose sides touch the extremes, so none is farther from a point
        // p than some corner c of that is. And |p - c|² < known where |p|² < 2 c·p + known - |c|².
        let [
            [east, _],
            north_east,
            [_, north],
            north_west,
            [west, _],
            south_west,
            [_, south],
            south_east,
        ] = corners;
        let ([most_sum, least_sum], [most_rise, least_rise]) = (
            [north_east, south_west].map(|[x, y]| x + y),
            [north_west, south_east].map(|[x, y]| y - x),
        );
        let around = [
            [east, most_sum - east],
            [most_sum - north, north],
            [north - most_rise, north],
            [west, most_rise + west],
            [west, least_sum - west],
            [least_sum - south, south],
            [south - least_rise, south],
            [east, least_rise + east],
        ];
        let reaches = around
            .map(|[x, y]| [(2.0 * x) as f32, (2.0 * y) as f32, (known - x * x - y * y) as f32]);
        // A point that is some way inside falls short by that much, and no pair is longer than 3.
        let edges = self.edges(&local, |_, _| [3.0 * (1.0 - share) / local.scale; 2]);
        filter::keep(arch, &Octagon { local, edges, reaches }, geometry, kept);
    }

    #[inline]
    fn edges(
        &self,
        local: &LocalCoordinates<2>,
        inset: impl Fn([f64; 2], [f64; 2]) -> [f64; 2],
    ) -> [Edge; 8] {
        // A very short edge may point anywhere, so near neighbours count as one corner.
        let mut corners = self.corners;
        let is_near = |p, q| step(p, q).iter().all(|part: &f64| part.abs() * local.scale < 1e-5);
        for next in 1..8 {
            if let Some(earlier) =
                [0, next - 1].into_iter().find(|&at| is_near(corners[at], corners[next]))
            {
                corners[next] = corners[earlier];
            }
        }
        let mut edges = [[0.0, 0.0, 1.0]; 8];
        for (number, edge) in edges.iter_mut().enumerate() {
            let (from, to) = (corners[number], corners[(number + 1) % 8]);
            if from != to {
                let inset = inset(from, to).map(|inset| inset * local.scale + MARGIN);
                *edge = edges::edge(local.of(from), local.of(to), inset);
            }
        }
        edges
    }
}

struct Octagon<const REACHES: usize> {
    local: LocalCoordinates<2>,
    edges: [Edge; 8],
    /// A point also goes if its squared radius is less than its depth behind each of these.
    reaches: [Edge; REACHES],
}

impl<const REACHES: usize> Filter for Octagon<REACHES> {
    #[inline(always)]
    fn stays<S: Simd>(&self, simd: S, block: &[impl Position; BLOCK]) -> u32 {
        let (columns, mut goes) = (filter::columns(block, |point| self.local.of(point)), 0);
        if REACHES > 0 {
            let limits = edges::least_depths(simd, &columns, &self.reaches);
            goes = filter::less(simd, &filter::squared_radii(simd, &columns), &limits);
            if goes == u32::MAX {
                return 0;
            }
        }
        !(goes | edges::inside(simd, &columns, &self.edges))
    }
}
