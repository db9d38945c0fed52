//! The outline of a measure as a map should show it.

use geo::{Winding, coord};
use geo_types::{Coord, LineString};

use crate::algorithm::geodesic::lon_lat::OVERSHOOT;
use crate::read::{Part, Shape};
use crate::survey::{Input, LongestLine};

/// As the geometry of a layer.
pub(super) fn shape(ring: &[[f64; 2]], line: &LongestLine, input: &Input) -> Shape {
    let (pieces, mut shape) = (pieces(ring, line, input), Shape::default());
    shape.parts.extend((pieces.len() > 1).then_some((Part::MultiPolygon, pieces.len())));
    for piece in pieces {
        shape.parts.extend([(Part::Polygon, 1), (Part::Shell, piece.len())]);
        shape.coords.extend(piece);
    }
    shape
}

/// Closed and anticlockwise rings for the convex `ring` around a row with this `line`.
///
/// In lon/lat there are two where it leaves the map at one side. One around a pole runs along the map's edges.
pub(super) fn pieces(ring: &[[f64; 2]], line: &LongestLine, input: &Input) -> Vec<Vec<Coord>> {
    let ring: Vec<Coord> = ring.iter().map(|&at| at.into()).collect();
    let is_on_globe = input.unit.as_ref().is_some_and(|unit| unit.metres().is_some());
    let degrees = input.crs.as_ref().and_then(|crs| crs.unit().degrees());
    let pieces = match degrees.filter(|_| is_on_globe) {
        _ if ring.is_empty() => Vec::new(),
        Some(degrees) => {
            let is_past_180 = |at: &Coord| at.x * degrees > 180.0 + OVERSHOOT;
            let counts_from_0 = ring.iter().chain([&line.start, &line.end]).any(is_past_180);
            cut(ring, if counts_from_0 { 0.0 } else { -180.0 / degrees }, 360.0 / degrees)
        }
        None => vec![ring],
    };
    let anticlockwise = |piece| {
        let mut piece = LineString(piece);
        piece.make_ccw_winding();
        piece.0
    };
    pieces.into_iter().map(anticlockwise).collect()
}

/// For the map that starts at the longitude `west`, and is a full `turn` wide.
fn cut(mut ring: Vec<Coord>, west: f64, turn: f64) -> Vec<Vec<Coord>> {
    let shifted = |ring: &[Coord], turns: f64| -> Vec<Coord> {
        ring.iter().map(|at| coord! { x: at.x + turns * turn, y: at.y }).collect()
    };
    // Longitudes go on without a jump, from one that is on the map.
    let mut last = west + turn / 2.0;
    for at in &mut ring {
        at.x += turn * ((last - at.x) / turn * (1.0 - 1e-12)).round();
        // Rounding must not cut a sliver off a side that runs along the map's edge.
        let edge = west + turn * ((at.x - west) / turn).round();
        at.x = if (at.x - edge).abs() < 1e-13 * turn { edge } else { at.x };
        last = at.x;
    }
    if ring.iter().all(|at| (west..=west + turn).contains(&at.x))
        && (last - ring[0].x).abs() < turn / 2.0
    {
        return vec![ring];
    }
    let windings = ((last - ring[0].x) / turn).round();
    let copies = if windings == 0.0 {
        [-1.0, 0.0, 1.0].map(|turns| shifted(&ring, turns)).into()
    } else {
        let pole = (turn / 4.0).copysign(ring.iter().map(|at| at.y).sum());
        let mut band = [-1.0, 0.0, 1.0].map(|turns| shifted(&ring[1..], turns * windings)).concat();
        band.insert(0, shifted(&ring[..1], -windings)[0]);
        let [end, start] = [band[band.len() - 1], band[0]];
        band.extend([Coord { y: pole, ..end }, Coord { y: pole, ..start }, start]);
        vec![band]
    };
    let on_map = copies.iter().map(|ring| clipped(&clipped(ring, west, 1.0), west + turn, -1.0));
    on_map.filter(|piece| piece.iter().any(|at| at.x > west && at.x < west + turn)).collect()
}

/// The part of a closed ring that is east of the meridian `x`, or for a negative `side` west of it.
fn clipped(ring: &[Coord], x: f64, side: f64) -> Vec<Coord> {
    let mut kept = Vec::new();
    for step in ring.windows(2) {
        let [from, to] = [step[0], step[1]];
        let [before, after] = [from, to].map(|at| (at.x - x) * side);
        kept.extend((before >= 0.0).then_some(from));
        let y = from.y + (to.y - from.y) * before / (before - after);
        kept.extend((before * after < 0.0).then_some(Coord { x, y }));
    }
    kept.extend(kept.first().copied());
    kept
}
