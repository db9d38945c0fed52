//! Coordinates in which one absolute margin covers all rounding.

use super::bounds::Bounds;
use super::point::greater;

/// What a discard must clear in [`LocalCoordinates`].
///
/// Local coordinates lie in [-1, 1] and are off by at most 2u (u = 2⁻⁵³), so a difference is at
/// most 2 and off by 6u, a product of two differences is off by 28u, and a sum of three products
/// by under 110u. The margin is 900u: enough for both sides of any comparison made here.
pub(crate) const MARGIN: f64 = 1e-13;

/// A shift and a uniform scale that take a box into [-1, 1], whatever its offset or magnitude.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LocalCoordinates<const D: usize> {
    pub origin: [f64; D],
    pub scale: f64,
}

impl<const D: usize> LocalCoordinates<D> {
    pub fn new(bounds: &Bounds<D>) -> Self {
        let origin = bounds.centre();
        // The floor keeps the scale finite when the box is a point or subnormal.
        let reach = (0..D)
            .map(|axis| greater(bounds.max[axis] - origin[axis], origin[axis] - bounds.min[axis]))
            .fold(f64::MIN_POSITIVE, greater);
        Self { origin, scale: 1.0 / reach }
    }

    #[inline(always)]
    pub fn of(&self, point: [f64; D]) -> [f64; D] {
        std::array::from_fn(|axis| (point[axis] - self.origin[axis]) * self.scale)
    }

    pub fn undo(&self, local: [f64; D]) -> [f64; D] {
        std::array::from_fn(|axis| local[axis] / self.scale + self.origin[axis])
    }
}
