//! A cut for coherent inputs, as real rings are: whole blocks of vertices go by their boxes.

use pulp::{Arch, Simd, WithSimd};

use super::scan::{BLOCK, MIN_SHARE};
use crate::algorithm::pair::MeasuredPair;
use crate::algorithm::vertices::{Position, SliceVisitor, VertexSlices};
use crate::numeric::bounds::Bounds;
use crate::numeric::hints::prefetch_after;
use crate::numeric::local_coordinates::{LocalCoordinates, MARGIN};
use crate::numeric::point::{greater, lesser, midpoint, squared_distance};
use crate::numeric::threads;

/// A shorter input has too few blocks.
const MIN_COUNT: usize = 1500;

/// A geometry without the blocks that cannot hold an end of its farthest pair.
pub(super) struct FarBlocks<'a, G: ?Sized> {
    geometry: &'a G,
    block_len: usize,
    is_kept: Vec<bool>,
}

impl<'a, G: VertexSlices + ?Sized> FarBlocks<'a, G> {
    /// `None` if neighbours are too far apart for boxes to tell anything, or one is not finite.
    pub fn new(
        arch: Arch,
        geometry: &'a G,
        count: usize,
        farthest_pair: impl FnOnce(&[[f64; 2]]) -> Option<MeasuredPair<2>>,
    ) -> Option<Self> {
        if count < MIN_COUNT || !is_coherent(geometry, count) {
            return None;
        }
        let block_len = BLOCK * (count.isqrt() / 128).clamp(1, 16);
        let mut boxing =
            Boxing { arch, block_len, blocks: Vec::with_capacity(count / block_len + 1) };
        geometry.visit_slices(&mut boxing);
        let blocks = boxing.blocks;
        if !blocks.iter().all(|block| block.is_finite) {
            return None;
        }

        let firsts: Vec<_> = blocks.iter().map(|block| block.first).collect();
        let known = farthest_pair(&firsts)?;
        let whole =
            Bounds::of(blocks.iter().flat_map(|block| [block.bounds.min, block.bounds.max]));
        let local = LocalCoordinates::new(&whole);
        let local_box =
            |bounds: &Bounds<2>| Bounds { min: local.of(bounds.min), max: local.of(bounds.max) };
        let (start, end, whole) =
            (local.of(known.start.at), local.of(known.end.at), local_box(&whole));

        // No vertex is farther from a block than the whole box's corners are, nor than by way of
        // the known pair's midpoint.
        let centre = Bounds::of([midpoint(start, end)]);
        let from_centre = |block: &Block| local_box(&block.bounds).farthest(&centre);
        let reach = blocks.iter().map(from_centre).fold(0.0, greater).sqrt();
        let floor = squared_distance(start, end).sqrt() - MARGIN;
        let [box_floor, centre_floor] =
            [floor, floor - reach].map(|length| length.max(0.0).powi(2));
        let is_far = |block: &Block| {
            from_centre(block) >= centre_floor
                && local_box(&block.bounds).farthest(&whole) >= box_floor
        };
        Some(Self { geometry, block_len, is_kept: blocks.iter().map(is_far).collect() })
    }
}

impl<G: VertexSlices + ?Sized> VertexSlices for FarBlocks<'_, G> {
    fn visit_slices(&self, visitor: &mut impl SliceVisitor) {
        struct Filter<'a, V>(&'a mut V, &'a [bool], usize);

        impl<V: SliceVisitor> SliceVisitor for Filter<'_, V> {
            fn visit<P: Position>(&mut self, mut run: &[P]) {
                let Self(visitor, is_kept, block_len) = self;
                let own;
                (own, *is_kept) = is_kept.split_at(run.len().div_ceil(*block_len));
                for alike in own.chunk_by(|a, b| a == b) {
                    let stretch;
                    (stretch, run) = run.split_at(run.len().min(alike.len() * *block_len));
                    if alike[0] { visitor.visit(stretch) } else { visitor.skip(stretch.len()) }
                }
            }
        }

        self.geometry.visit_slices(&mut Filter(visitor, &self.is_kept, self.block_len));
    }
}

/// Whether, at a few places, a block's length of vertices spans little of the whole.
fn is_coherent(geometry: &(impl VertexSlices + ?Sized), count: usize) -> bool {
    const PLACES: usize = 24;

    struct Probe {
        stride: usize,
        /// From the start of the next run.
        next: usize,
        bounds: Bounds<2>,
        steps: f64,
    }

    impl SliceVisitor for Probe {
        fn visit<P: Position>(&mut self, run: &[P]) {
            while self.next < run.len() {
                let [here, near] = [self.next, (self.next + BLOCK - 1).min(run.len() - 1)]
                    .map(|at| run[at].wide());
                self.bounds.include(here);
                self.steps += Bounds::of([here, near]).longest_side().1;
                self.next += self.stride;
            }
            self.next -= run.len();
        }
    }

    let mut probe =
        Probe { stride: count.div_ceil(PLACES), next: 0, bounds: Bounds::EMPTY, steps: 0.0 };
    geometry.visit_slices(&mut probe);
    probe.steps / PLACES as f64 <= probe.bounds.longest_side().1 / 20.0
}

struct Block {
    first: [f64; 2],
    bounds: Bounds<2>,
    is_finite: bool,
}

struct Boxing {
    arch: Arch,
    block_len: usize,
    blocks: Vec<Block>,
}

impl SliceVisitor for Boxing {
    fn visit<P: Position>(&mut self, run: &[P]) {
        let Self { arch, block_len, .. } = *self;
        let boxes = |share| arch.dispatch(Boxes { share, block_len });
        if run.len() < 2 * MIN_SHARE {
            return self.blocks.extend(boxes(run));
        }
        let shares: Vec<_> = run.chunks(MIN_SHARE.next_multiple_of(block_len)).collect();
        self.blocks.extend(threads::map(&shares, 1, |&share| boxes(share)).into_iter().flatten());
    }
}

struct Boxes<'a, P> {
    share: &'a [P],
    block_len: usize,
}

impl<P: Position> WithSimd for Boxes<'_, P> {
    type Output = Vec<Block>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Vec<Block> {
        let mut blocks = Vec::with_capacity(self.share.len().div_ceil(self.block_len));
        for block in self.share.chunks(self.block_len) {
            // Four vertices side by side, so that the compiler needs no shuffle.
            let (mut min, mut max, mut zero) =
                ([f64::INFINITY; 8], [f64::NEG_INFINITY; 8], [0.0; 8]);
            let (whole, rest) = block.as_chunks::<BLOCK>();
            for vertices in whole {
                prefetch_after(vertices);
                for four in vertices.as_chunks::<4>().0 {
                    for lane in 0..8 {
                        let value = four[lane / 2].wide::<2>()[lane % 2];
                        (min[lane], max[lane]) =
                            (lesser(value, min[lane]), greater(value, max[lane]));
                        // NaN for NaN and infinity.
                        zero[lane] += value * 0.0;
                    }
                }
            }
            let mut bounds = Bounds::EMPTY;
            let mut is_finite = zero.iter().sum::<f64>() == 0.0;
            if !whole.is_empty() {
                for corner in min.as_chunks::<2>().0.iter().chain(max.as_chunks::<2>().0) {
                    bounds.include(*corner);
                }
            }
            for [x, y] in rest.iter().map(|vertex| vertex.wide()) {
                bounds.include([x, y]);
                is_finite &= x.is_finite() & y.is_finite();
            }
            blocks.push(Block { first: block[0].wide(), bounds, is_finite });
        }
        blocks
    }
}
