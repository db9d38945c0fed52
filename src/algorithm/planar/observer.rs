use crate::algorithm::candidate::Point;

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
    /// The single read of a long input, through a polygon inside the hull of a sample.
    /// Outside a trace, a read through a few circles takes its place where that leaves little.
    Sieve,
    /// The polygon through the extreme points (the paper's section 2.1).
    ExtremePolygon,
    /// The polar sectors (2.2), of which those go that are far from no other.
    PolarSectors,
    /// The test of each point against a radius that the sectors' outermost points give (2.3).
    Recheck,
    /// The uniform grid and the pruning of pairs of its cells (2.4 and 2.5).
    CellPairs,
}

/// Sees each stage's work. `()` sees nothing and costs nothing.
pub(crate) trait Observer {
    /// Whether a stage should run even on points too few to repay it.
    const WANTS_EVERY_STAGE: bool = true;
    /// Whether it wants to know what each test discards, where two run in one pass.
    const TELLS_TESTS_APART: bool = true;

    fn kept(&mut self, _stage: Stage, _points: &[Point]) {}
    /// The corners of the polygon that a stage works with.
    fn outline(&mut self, _stage: Stage, _corners: &[[f64; 2]]) {}
    /// May change the number of cells along each side of the grid.
    fn grid_size(&mut self, size: usize) -> usize {
        size
    }
}

impl Observer for () {
    const WANTS_EVERY_STAGE: bool = false;
    const TELLS_TESTS_APART: bool = false;
}
