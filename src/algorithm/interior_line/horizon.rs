//! How far a line can run at most, from an octagon around the whole boundary.

use std::array::from_fn;

use crate::numeric::{greater, lesser};

/// How far a point lies along the outward normal of each side. Opposite sides are four apart.
#[inline(always)]
fn along_normals([x, y]: [f64; 2]) -> [f64; 8] {
    [x, x + y, y, y - x, -x, -x - y, -y, x - y]
}

pub(super) struct Octagon([f64; 8]);

/// For one point, one over its gap to each side, and to the opposite one.
pub(super) struct Horizon([[f64; 8]; 2]);

impl Octagon {
    pub fn around(points: impl Iterator<Item = [f64; 2]>, margin: f64) -> Self {
        let outer = |a: [f64; 8], b: [f64; 8]| from_fn(|side| greater(a[side], b[side]));
        Self(points.map(along_normals).fold([f64::MIN; 8], outer).map(|offset| offset + margin))
    }

    pub fn seen_from(&self, at: [f64; 2]) -> Horizon {
        let own = along_normals(at);
        Horizon([0, 4].map(|half| from_fn(|side| 1.0 / (self.0[side ^ half] - own[side ^ half]))))
    }
}

impl Horizon {
    /// Forward and backward, in any direction between these two of length 1. The map never shortens a
    /// distance, so this holds on the sphere too.
    #[inline(always)]
    pub fn reaches(&self, directions: [[f64; 2]; 2]) -> [f64; 2] {
        let [one, other] = directions.map(along_normals);
        // Toward a side, no direction between the two is slower than both. The last term is for rounding.
        let speeds: [f64; 8] = from_fn(|side| lesser(one[side], other[side]) - 1e-14);
        let reach = |nearness: &[f64; 8]| {
            1.0 / (0..8).map(|side| speeds[side] * nearness[side]).fold(0.0, greater)
        };
        [reach(&self.0[0]), reach(&self.0[1])]
    }
}
