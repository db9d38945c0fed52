//! Discards the vertices near the centre of a set, before anything is copied.
//!
//! A vertex is discarded if its distance from the centre, plus the largest such distance, is less
//! than the longest pair found so far.

use super::candidate::Candidate;
use super::pair::Pairing;
use super::validation::{checked_bounds, finite};
use super::vertices::{self, Slices};
use crate::error::Result;
use crate::numeric::{LocalCoordinates, MARGIN, cold_path, squared_distance};

/// With fewer vertices the cut costs more than it saves.
const MIN_CUT: usize = 10;

/// The vertices of one or two geometries that may still end the farthest pair, in index order.
pub(crate) struct OuterVertices<const D: usize> {
    pub vertices: Vec<Candidate<D>>,
    /// Where those of the second geometry start.
    pub second: Option<usize>,
}

impl<const D: usize> OuterVertices<D> {
    /// Filters by Cartesian distance, and also returns local coordinates around the geometries.
    pub fn cartesian(
        first: impl Slices,
        second: Option<impl Slices>,
    ) -> Result<(Self, LocalCoordinates<D>)> {
        let local = LocalCoordinates::new(&checked_bounds(first, second, finite)?);
        let lower_bound = |p, q| squared_distance(local.of(p), local.of(q)).sqrt() - MARGIN;
        Ok((Self::new(first, second, move |at| local.of(at), lower_bound), local))
    }

    /// Drops each vertex whose way to the centre and on to the outermost vertex is shorter than a
    /// known distance: by the triangle inequality, so is its way to any vertex.
    ///
    /// `flatten` maps the centre to the origin and never shortens a distance. `lower_bound` gives
    /// two vertices' distance in the same unit, less a margin for the rounding of both.
    pub fn new(
        first: impl Slices,
        second: Option<impl Slices>,
        flatten: impl Fn([f64; D]) -> [f64; D] + Copy,
        lower_bound: impl FnOnce([f64; D], [f64; D]) -> f64,
    ) -> Self {
        if vertices::count(first) + second.map_or(0, vertices::count) < MIN_CUT {
            return Self::beyond(first, second, flatten, [0.0; 2]);
        }
        let (outermost, reach) = farthest(first, flatten, [0.0; D]);
        let from = flatten(outermost);
        let ((partner, _), (_, other_reach)) = match second {
            Some(second) => (farthest(second, flatten, from), farthest(second, flatten, [0.0; D])),
            None => (farthest(first, flatten, from), (outermost, reach)),
        };
        let known = lower_bound(outermost, partner);
        Self::beyond(first, second, flatten, [known - other_reach, known - reach])
    }

    fn beyond(
        first: impl Slices,
        second: Option<impl Slices>,
        flatten: impl Fn([f64; D]) -> [f64; D],
        radii: [f64; 2],
    ) -> Self {
        let mut vertices = Vec::with_capacity(2 * MIN_CUT);
        let [first_floor, second_floor] = radii.map(|radius| radius.max(0.0).powi(2));
        let keep = |vertices: &mut Vec<_>, vertex: Candidate<D>, floor: f64| {
            if floor == 0.0 || squared_distance(flatten(vertex.at), [0.0; D]) >= floor {
                vertices.push(vertex);
            }
        };
        vertices::for_each(first, |vertex| keep(&mut vertices, vertex, first_floor));
        let second = second.map(|second| {
            let start = vertices.len();
            vertices::for_each(second, |vertex| keep(&mut vertices, vertex, second_floor));
            start
        });
        Self { vertices, second }
    }

    pub fn pairing(&self) -> Pairing {
        if self.second.is_some() { Pairing::Between } else { Pairing::Within }
    }

    /// The pair with the lowest indices.
    pub fn any_pair(&self) -> (Candidate<D>, Candidate<D>) {
        (self.vertices[0], self.vertices[self.second.unwrap_or(0)])
    }
}

/// The vertex farthest from a flattened point, and that distance.
fn farthest<const D: usize>(
    geometry: impl Slices,
    flatten: impl Fn([f64; D]) -> [f64; D],
    from: [f64; D],
) -> ([f64; D], f64) {
    let (mut farthest, mut longest) = ([0.0; D], -1.0);
    vertices::for_each(geometry, |vertex| {
        let squared = squared_distance(flatten(vertex.at), from);
        if squared > longest {
            cold_path();
            (farthest, longest) = (vertex.at, squared);
        }
    });
    (farthest, longest.sqrt())
}
