//! A longest line as a map should show it.

use geo_types::{Coord, Line};

use crate::algorithm::geodesic::lon_lat::OVERSHOOT;
use crate::algorithm::geodesic::{direct, inverse};
use crate::read::{Part, Shape};
use crate::survey::{Input, LongestLine};

/// As the geometry of a layer.
pub(super) fn shape(line: &LongestLine, input: &Input) -> Shape {
    let (pieces, mut shape) = (pieces(Line::new(line.start, line.end), input, 1), Shape::default());
    shape.parts.extend((pieces.len() > 1).then_some((Part::MultiLineString, pieces.len())));
    for piece in pieces {
        shape.parts.push((Part::LineString, piece.len()));
        piece.iter().zip(0..).for_each(|(at, end)| shape.push(at.x, at.y, line.z.map(|z| z[end])));
    }
    shape
}

/// The line in one piece or, where a geodesic leaves the map at one side, in two.
///
/// Each piece of a geodesic has `steps` segments. The cut is on the geodesic, so that the pieces'
/// lengths add up to the distance.
pub(super) fn pieces(line: Line, input: &Input, steps: u32) -> Vec<Vec<Coord>> {
    let straight = || vec![vec![line.start, line.end]];
    let Some((ellipsoid, degrees)) = &input.geodesics else { return straight() };
    let degrees = *degrees;
    let [start, end] = [line.start, line.end]
        .map(|coord| Coord { x: coord.x * degrees, y: (coord.y * degrees).clamp(-90.0, 90.0) });
    let wraps = (end.x - start.x).abs() > 180.0;
    if !wraps && steps == 1 {
        return straight();
    }

    let (length, azimuth) = inverse(ellipsoid, start.into(), end.into());
    // Longitudes go on from the start without a jump. A geodesic spans at most 180 degrees of them.
    let turn = if wraps { 360.0 * ((start.x - end.x) / 360.0).round() } else { 0.0 };
    let middle = (start.x + end.x + turn) / 2.0;
    let at = |share: f64| {
        let [x, y] = direct(ellipsoid, start.into(), azimuth, share * length);
        Coord { x: x + 360.0 * ((middle - x) / 360.0).round(), y }
    };
    let piece = |(from, first): (f64, Coord), (to, last): (f64, Coord), shift: f64| {
        let inner =
            (1..steps).map(|step| at(from + (to - from) * f64::from(step) / f64::from(steps)));
        let inner = inner.map(|coord| Coord { x: coord.x - shift, ..coord } / degrees);
        [first].into_iter().chain(inner).chain([last]).collect::<Vec<_>>()
    };
    if !wraps {
        return vec![piece((0.0, line.start), (1.0, line.end), 0.0)];
    }

    // The map's edge that the line crosses: that of 0 to 360 if an endpoint says so.
    let west = if start.x.max(end.x) > 180.0 + OVERSHOOT { 0.0 } else { -180.0 };
    let edge = if turn > 0.0 { west + 360.0 } else { west };
    let is_before_edge = |x: f64| (edge - x) * turn.signum() > OVERSHOOT;
    let is_past_edge = |x: f64| (x - edge) * turn.signum() > OVERSHOOT;
    let turned = |at: Coord, turn: f64| Coord { x: at.x + turn / degrees, ..at };
    if !is_before_edge(start.x) {
        return vec![piece((0.0, turned(line.start, -turn)), (1.0, line.end), turn)];
    } else if !is_past_edge(end.x + turn) {
        return vec![piece((0.0, line.start), (1.0, turned(line.end, turn)), 0.0)];
    }
    let (mut before, mut after) = (0.0, 1.0);
    for _ in 0..52 {
        let share = (before + after) / 2.0;
        *(if (edge - at(share).x) * turn > 0.0 { &mut before } else { &mut after }) = share;
    }
    let cut = |x: f64| (after, Coord { x, y: at(after).y } / degrees);
    vec![piece((0.0, line.start), cut(edge), 0.0), piece(cut(edge - turn), (1.0, line.end), turn)]
}
