//! The exact farthest pair of points in 3D.

use super::best_pair::BestPair;
use super::candidate::Candidate;
use super::cell_tree::{self, Judge, Site, Sites};
use super::pair::MeasuredPair;
use super::radial_filter::OuterVertices;
use super::sieve::{self, Cartesian};
use super::vertices::{NO_SECOND, Slices};
use crate::error::Result;
use crate::numeric::{MARGIN, arch, squared_distance};

/// The farthest pair within `first`, or between it and `second`.
pub(crate) fn farthest_pair(
    first: impl Slices,
    second: Option<impl Slices>,
) -> Result<MeasuredPair<3>> {
    let search = |points: &[Candidate<3>]| farthest_pair(points, NO_SECOND);
    if second.is_none()
        && let Some(pair) = sieve::farthest_pair(arch(), &Cartesian::new, first, &search)
    {
        return Ok(pair);
    }
    let (outer, local) = OuterVertices::cartesian(first, second)?;
    let (start, end) = outer.any_pair();
    let mut judge = Exact { best: BestPair::new(outer.pairing(), start, end), floor: 0.0 };
    cell_tree::search(Sites::new(&outer, |at| local.of(at)), &mut judge);
    Ok(judge.best.finish())
}

struct Exact {
    best: BestPair<3>,
    floor: f64,
}

impl Judge<3> for Exact {
    fn floor(&self) -> f64 {
        self.floor
    }

    fn offer(&mut self, p: &Site<3>, q: &Site<3>) {
        self.floor = self.floor.max(squared_distance(p.at, q.at) - MARGIN);
        self.best.offer(p.vertex, q.vertex);
    }
}
