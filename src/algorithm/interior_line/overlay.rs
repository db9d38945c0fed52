//! Cuts rings where they cross, and gives the polygons that they enclose.

pub(super) use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::i_float::int::point::IntPoint;

use crate::numeric::exact::power_of_two_above;

pub(super) type Ring = Vec<[f64; 2]>;

/// The pieces that the `rule` fills, each as a shell and its holes, with the inside on the left.
///
/// They count from `origin`, on the finest grid whose points are all `f64`. So they are valid exactly as
/// they are returned. Vertices on a straight stretch stay, since on the globe they may be corners.
pub(super) fn pieces(rings: &[Ring], origin: [f64; 2], rule: FillRule) -> Vec<Vec<Ring>> {
    let local = |at: &[f64; 2]| [at[0] - origin[0], at[1] - origin[1]];
    let reach = power_of_two_above(rings.iter().flatten().flat_map(local));
    let cells = (1_u64 << 52) as f64;
    let on_grid = |at| {
        let [x, y] = local(at).map(|value| (value / reach * cells).round() as i64);
        IntPoint::new(x, y)
    };
    let contours: Vec<Vec<_>> =
        rings.iter().map(|ring| ring.iter().map(on_grid).collect()).collect();
    let options = IntOverlayOptions { ogc: true, ..IntOverlayOptions::keep_all_points() };
    let shapes = Overlay::from_subj_custom(&contours, options, Solver::default())
        .overlay(OverlayRule::Subject, rule);

    let off_grid = |at: &IntPoint<i64>| [at.x, at.y].map(|value| value as f64 / cells * reach);
    let ring = |contour: &Vec<_>| contour.iter().map(off_grid).collect();
    shapes.iter().map(|shape| shape.iter().map(ring).collect()).collect()
}
