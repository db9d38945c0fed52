//! Where a metric measures: in the plane or on a globe, and perhaps after a change of coordinates.

use std::borrow::Cow;

use super::geodesic::{self, Ellipsoid, lon_lat};
use super::pair::MeasuredPair;
use super::planar;
use super::validation::{check_each, finite};
use super::vertices::{self, NO_SECOND, VertexSlices};
use crate::error::Error;
use crate::numeric::simd::arch;

/// The one way in which the metrics on lon/lat differ: how each solves a pair of points.
pub(crate) trait Globe {
    fn ellipsoid(&self) -> Ellipsoid;

    /// The distance, and the azimuth at `p` if that comes at no cost.
    fn solve(&self, p: [f64; 2], q: [f64; 2]) -> (f64, Option<f64>);

    fn azimuth(&self, p: [f64; 2], q: [f64; 2]) -> f64 {
        self.solve(p, q).1.unwrap_or(f64::NAN)
    }
}

/// A change of coordinates, such as a projection.
pub(crate) trait Placement {
    /// Whether every vertex stays where it is, so that none need be copied.
    fn is_identity(&self) -> bool {
        false
    }

    /// Whether a vertex's new place depends on the other vertices. None can be discarded early then.
    fn depends_on_all_vertices(&self) -> bool {
        false
    }

    fn place(&self, vertices: &mut [[f64; 3]]) -> Result<(), Error>;

    /// Where a `placed` point came from, if it lay among these `vertices` as they were before.
    fn unplace(&self, placed: [f64; 2], vertices: &[[f64; 3]]) -> Result<[f64; 2], Error>;
}

#[derive(Clone, Copy, Default)]
pub struct Ground<'a> {
    pub(crate) placement: Option<&'a dyn Placement>,
    /// `None` for the plane.
    pub(crate) globe: Option<&'a dyn Globe>,
}

impl Ground<'_> {
    pub(crate) fn ellipsoid(self) -> Result<Option<Ellipsoid>, Error> {
        self.globe.map(|globe| globe.ellipsoid().checked()).transpose()
    }

    /// The vertices in the coordinates that are measured, unless there is none or one is not valid.
    pub(crate) fn place(self, vertices: &[[f64; 2]]) -> Result<Cow<'_, [[f64; 2]]>, Error> {
        let mut placed = Cow::Borrowed(vertices);
        if let Some(placement) = self.placement {
            check_each::<2>(vertices, finite)?;
            let mut moved = vertices::widened(vertices);
            placement.place(&mut moved)?;
            placed = moved.into_iter().map(|[x, y, _]| [x, y]).collect();
        }
        match self.globe {
            Some(_) => check_each(&*placed, lon_lat::check)?,
            None => check_each::<2>(&*placed, finite)?,
        }
        Ok(placed)
    }

    /// Where a `placed` point came from, if it lay among these `vertices` as they were before.
    pub(crate) fn unplace(
        self,
        placed: [f64; 2],
        vertices: &(impl VertexSlices + ?Sized),
    ) -> Result<[f64; 2], Error> {
        self.placement.map_or(Ok(placed), |it| it.unplace(placed, &vertices::widened(vertices)))
    }

    pub(crate) fn farthest_pair(self, placed: &[[f64; 2]]) -> Result<MeasuredPair<2>, Error> {
        let Some(globe) = self.globe else { return planar::within(arch(), placed) };
        geodesic::farthest_pair(globe.ellipsoid(), &|p, q| globe.solve(p, q).0, placed, NO_SECOND)
    }
}
