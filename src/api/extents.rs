//! The results of the measures other than the farthest pair.

use geo_types::{Coord, CoordNum, Line};

use super::farthest_pair::FarthestPair;
use super::vertices::{Scalar, Vertex};
use crate::algorithm::width::Gap;

/// How wide a geometry is. See [`MinWidth`](crate::MinWidth) for an example.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Width<T: CoordNum = f64> {
    /// The least gap between two parallel lines that enclose the vertices.
    pub distance: T,
    /// A line across that gap, from the vertex on one of the two to the point opposite it on the other.
    pub line: Line<T>,
    /// The extent of the vertices at right angles to the longest line.
    pub breadth: T,
    /// That longest line.
    pub longest: FarthestPair<T>,
    /// The most that `distance` may be off, as a share of it. In the plane it is 0.
    pub uncertainty: f64,
}

/// The longest straight line that stays in a polygon. See
/// [`LongestInteriorLine`](crate::LongestInteriorLine) for an example.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct InteriorLine<T: CoordNum = f64> {
    /// One end, which lies on the boundary but need not be a vertex.
    pub start: Coord<T>,
    /// The other end.
    pub end: Coord<T>,
    /// Its length in the metric's unit.
    pub distance: T,
    /// Its direction, as in [`FarthestPair::azimuth`].
    pub azimuth: Option<f64>,
    /// How far it may lie from the true line, as a share of `distance`. In the plane it is 0.
    pub uncertainty: f64,
    /// Whether the polygon was [`Repaired`](crate::Repaired), and needed it.
    pub was_repaired: bool,
}

fn narrowed<T: Scalar>(at: Coord) -> Coord<T> {
    Vertex::narrow(&[at.x, at.y])
}

impl Width {
    pub(super) fn new(gap: Gap, longest: FarthestPair) -> Self {
        let Gap { width, vertex, foot, breadth, uncertainty } = gap;
        Self { distance: width, line: Line::new(vertex.at, foot), breadth, longest, uncertainty }
    }

    pub(super) fn narrowed<T: Scalar>(self) -> Width<T> {
        let Self { distance, line, breadth, longest, uncertainty } = self;
        let (line, longest) = (
            Line::new(narrowed(line.start), narrowed(line.end)),
            longest.with_ends::<T, _, 2>(longest.start.into(), longest.end.into()),
        );
        Width {
            distance: T::narrow(distance),
            line,
            breadth: T::narrow(breadth),
            longest,
            uncertainty,
        }
    }
}

impl InteriorLine {
    pub(super) fn narrowed<T: Scalar>(self) -> InteriorLine<T> {
        let Self { start, end, distance, azimuth, uncertainty, was_repaired } = self;
        let (start, end, distance) = (narrowed(start), narrowed(end), T::narrow(distance));
        InteriorLine { start, end, distance, azimuth, uncertainty, was_repaired }
    }
}
