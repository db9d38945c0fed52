//! One read of a long input that discards the inside of a few balls: in the plane, in 3D or on a globe.
//!
//! The balls are fitted to a sample, and so are only a guess. The points that they leave are searched, and the
//! answer stands only if no point of a ball can be as far from any other point. That is checked afterwards, on
//! the balls themselves and on all that was kept, so a sample that misleads costs time and nothing else.

mod balls;
#[cfg(test)]
mod tests;

use pulp::{Arch, Simd};

use super::candidate::Candidate;
use super::pair::MeasuredPair;
use super::planar::filter::{self, BLOCK, Column, Filter};
use super::vertices::{self, Position, SliceVisitor, VertexSlices};
use crate::error::Error;
use crate::numeric::threads;
use balls::Ball;

/// With fewer vertices the fit costs more than it saves.
pub(crate) const MIN_SIEVED: usize = 1 << 15;
/// An outlier that the sample lacks spoils the first guess, and then joins the sample.
const GUESSES: usize = 3;
/// Points that one thread reads in one piece.
const STRETCH: usize = 1 << 16;

/// Places in 3D for the points of some space, such that a long distance forces a long chord.
///
/// They are counted from one end of a known pair, and in units of that pair's [`floor`](Self::floor).
pub(crate) trait Frame<const D: usize>: Sync {
    /// The most that a place is off, as a share of its distance from the origin.
    const ROUGHNESS: f64;
    /// The greatest share of the sample that the balls may leave, and still be worth a read.
    const MOST_LEFT: f64 = 0.25;

    /// The part of the way to a place that needs double precision. It is not finite unless the point is valid.
    fn steps(&self, at: [f64; D]) -> [f32; 3];

    /// The rest of the way, for a block of points. It is apart, since twice as many lanes can take it at once.
    #[inline(always)]
    fn bend(&self, _steps: &mut [Column; 3]) {}

    /// A chord that the places of any two points reach which are at least this `distance` apart.
    fn floor(&self, distance: f64) -> f64;
}

/// For the plane, or for 3D.
pub(crate) struct Cartesian([f64; 3], f64);

impl Cartesian {
    pub fn new<const D: usize>(origin: [f64; D], distance: f64) -> Self {
        Self(origin.wide(), distance.recip())
    }
}

impl<const D: usize> Frame<D> for Cartesian {
    const ROUGHNESS: f64 = f32::EPSILON as f64;
    /// In the plane the inner polygon follows most other shapes more closely.
    const MOST_LEFT: f64 = if D == 2 { 0.005 } else { 0.25 };

    #[inline(always)]
    fn steps(&self, at: [f64; D]) -> [f32; 3] {
        let (Self(origin, scale), mut steps) = (self, [0.0; 3]);
        for axis in 0..D {
            steps[axis] = ((at[axis] - origin[axis]) * scale) as f32;
        }
        steps
    }

    fn floor(&self, distance: f64) -> f64 {
        distance * self.1 * (1.0 - 4.0 * f64::EPSILON)
    }
}

/// The farthest pair of some points, with their positions in that list for indices.
pub(crate) type Search<'a, const D: usize> =
    &'a dyn Fn(&[Candidate<D>]) -> Result<MeasuredPair<D>, Error>;

/// What `search` would give for all vertices. `None` if the input is short, is not valid or does not suit.
///
/// `frame` makes that for a pair with this start and distance.
pub(crate) fn farthest_pair<F: Frame<D>, const D: usize>(
    arch: Arch,
    frame: &dyn Fn([f64; D], f64) -> F,
    geometry: &(impl VertexSlices + ?Sized),
    search: Search<D>,
) -> Option<MeasuredPair<D>> {
    let count = Some(vertices::count(geometry)).filter(|&count| count >= MIN_SIEVED)?;
    let read = |sieve: &Sieve<F, D>| {
        let mut reader = Reader { arch, sieve, kept: Vec::new(), first: 0 };
        geometry.visit_slices(&mut reader);
        Some(reader.kept).filter(|kept| kept.len() <= count / 2)
    };
    guess_and_check(frame, vertices::sample(geometry, count, count.isqrt() / 2), &read, search)
}

type Read<'a, F, const D: usize> = &'a dyn Fn(&Sieve<F, D>) -> Option<Vec<Candidate<D>>>;

fn guess_and_check<F: Frame<D>, const D: usize>(
    frame: &dyn Fn([f64; D], f64) -> F,
    mut sample: Vec<Candidate<D>>,
    read: Read<F, D>,
    search: Search<D>,
) -> Option<MeasuredPair<D>> {
    let mut known = search(&sample).ok()?;
    for _ in 0..GUESSES {
        (1e-100..1e100).contains(&known.distance).then_some(())?;
        let frame = frame(known.start.at, known.distance);
        let balls = balls::fit(
            &places(&frame, &sample),
            places(&frame, &[known.end])[0],
            F::ROUGHNESS,
            F::MOST_LEFT,
        )?;
        let sieve = Sieve { frame, balls };
        let kept = read(&sieve)?;
        known = search(&kept).ok()?;
        let [start, end] = [known.start, known.end].map(|end| kept[end.index]);
        let floor = sieve.frame.floor(known.distance);
        match balls::check(&sieve.balls, &places(&sieve.frame, &kept), floor, F::ROUGHNESS) {
            Ok(()) => return Some(MeasuredPair { start, end, ..known }),
            Err(rivals) => sample.extend(rivals.into_iter().map(|at| kept[at]).chain([start, end])),
        }
    }
    None
}

pub(super) fn places<const D: usize>(
    frame: &impl Frame<D>,
    points: &[Candidate<D>],
) -> Vec<[f64; 3]> {
    let of_block = |block: &[Candidate<D>]| {
        let columns = columns(frame, &filter::padded::<D>(block));
        (0..block.len()).map(move |lane| [0, 1, 2].map(|axis| f64::from(columns[axis][lane])))
    };
    points.chunks(BLOCK).flat_map(of_block).collect()
}

#[inline(always)]
fn columns<const D: usize>(frame: &impl Frame<D>, block: &[impl Position; BLOCK]) -> [Column; 3] {
    let mut columns = [[0.0; BLOCK]; 3];
    for (lane, point) in block.iter().enumerate() {
        [columns[0][lane], columns[1][lane], columns[2][lane]] = frame.steps(point.wide());
    }
    frame.bend(&mut columns);
    columns
}

struct Sieve<F, const D: usize> {
    frame: F,
    balls: Vec<Ball>,
}

/// A place that is not finite is in no ball, and stays.
impl<F: Frame<D>, const D: usize> Filter for Sieve<F, D> {
    #[inline(always)]
    fn stays<S: Simd>(&self, simd: S, block: &[impl Position; BLOCK]) -> u32 {
        let (columns, mut stays) = (columns(&self.frame, block), u32::MAX);
        for ball in &self.balls {
            stays &= !ball.holds(simd, &columns);
            if stays == 0 {
                break;
            }
        }
        stays
    }
}

struct Reader<'a, F, const D: usize> {
    arch: Arch,
    sieve: &'a Sieve<F, D>,
    /// In the order of their indices, by which ties are decided.
    kept: Vec<Candidate<D>>,
    /// The index of the next slice's first point.
    first: usize,
}

impl<F: Frame<D>, const D: usize> SliceVisitor for Reader<'_, F, D> {
    fn visit<P: Position>(&mut self, slice: &[P]) {
        let Self { arch, sieve, first, .. } = *self;
        self.first += slice.len();
        if slice.len() < 4 * STRETCH || threads::count() == 1 {
            return filter::keep_from_slice(arch, sieve, slice, first, &mut self.kept);
        }
        let stretches: Vec<_> = slice.chunks(STRETCH).zip((first..).step_by(STRETCH)).collect();
        let piles = threads::map(&stretches, 1, |&(stretch, first)| {
            let mut pile = Vec::new();
            filter::keep_from_slice(arch, sieve, stretch, first, &mut pile);
            pile
        });
        self.kept.extend(piles.into_iter().flatten());
    }
}
