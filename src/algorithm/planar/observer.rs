use super::point::Point;

/// A step of the planar algorithm that discards points.
///
/// ```
/// use geo_max_distance::{Stage, Tracer};
///
/// let trace = Tracer::new().trace(&geo::Rect::new((0.0, 0.0), (3.0, 4.0)))?;
/// assert_eq!(trace.kept(Stage::Recheck).len(), 4);
/// # Ok::<(), geo_max_distance::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// The quick cut that thins the input ahead of the paper's stages.
    Sieve,
    /// The polygon through the extreme points (the paper's section 2.1).
    ExtremePolygon,
    /// The eight sectors and their `R_min` points (2.2).
    PolarSectors,
    /// The test against the final `R_min` points (2.3).
    Recheck,
    /// The uniform grid and the pruning of pairs of its cells (2.4 and 2.5).
    CellPairs,
}

/// Sees each stage's work. `()` sees nothing and costs nothing.
pub(crate) trait Observer {
    fn kept(&mut self, _stage: Stage, _points: &[Point]) {}
    /// `outlines` gives the corners of the extreme-point polygon and of the recheck's.
    fn outlines(&mut self, _outlines: impl FnOnce() -> (Vec<[f64; 2]>, Vec<[f64; 2]>)) {}
    fn grid_size(&mut self, _size: usize) {}
}

impl Observer for () {}
