//! How long a line is that is straight on the map.

use crate::numeric::{Bounds, greater, squared_distance};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Surface {
    Plane,
    /// The unit sphere, on its gnomonic map.
    Sphere,
}

impl Surface {
    /// The best point to count from within these `bounds`. The sphere's map has its own centre.
    pub fn origin(self, bounds: &Bounds<2>) -> [f64; 2] {
        if self == Self::Plane { bounds.centre() } else { [0.0; 2] }
    }

    /// The greatest distance from one of `these` points to one of `those`.
    #[inline]
    pub fn farthest<const N: usize>(self, these: [[f64; 2]; N], those: [[f64; 2]; N]) -> f64 {
        let most = |measure: fn([f64; 2], [f64; 2]) -> f64| {
            these.iter().flat_map(|&p| those.map(|q| measure(p, q))).fold(0.0, greater).sqrt()
        };
        match self {
            Self::Plane => most(squared_distance),
            Self::Sphere => match most(squared_tangent) {
                f64::INFINITY => f64::INFINITY,
                tangent => tangent.atan(),
            },
        }
    }
}

/// Of the angle between two points. From a right angle on, two segments may be farthest apart
/// between their ends, and it is infinite.
#[inline]
fn squared_tangent(p: [f64; 2], q: [f64; 2]) -> f64 {
    let cross = p[0] * (q[1] - p[1]) - p[1] * (q[0] - p[0]);
    let dot = 1.0 + p[0] * q[0] + p[1] * q[1];
    if dot > 0.0 { (squared_distance(p, q) + cross * cross) / (dot * dot) } else { f64::INFINITY }
}
