//! The way to a boundary for a part whose rings cross or nearly touch on the map.
//!
//! What the rings enclose is decided as they were drawn, where a contact is exact. Only then do they go
//! to the map, where they are widened, and what still overlaps is merged.

use super::boundary::Boundary;
use super::map::Map;
use super::overlay::{self, FillRule, Ring};
use super::rings;
use super::surface::Surface;
use super::touches::Fault;
use super::widen::widened;
use crate::algorithm::candidate::Point;
use crate::algorithm::ground::Ground;
use crate::error::Result;
use crate::numeric::exact::distance;
use crate::numeric::{Bounds, midpoint, squared_distance, step};

/// Into how many steps an edge as long as the part is cut, where it has to follow its drawing.
const STEPS: f64 = 512.0;

/// A part's rings, in the coordinates that tell what they enclose.
pub(super) struct Drawing<'a> {
    ground: Ground<'a>,
    /// The vertices of all parts, by which a placement may choose its way.
    all: &'a [[f64; 2]],
    map: &'a Map,
    rings: Vec<Vec<Point>>,
    /// Whether those coordinates are the map's, and not the input's.
    is_on_map: bool,
    /// Why the rings enclose no polygon, with a place in the input's coordinates.
    pub fault: Option<Fault>,
}

impl<'a> Drawing<'a> {
    /// The rings are valid if they are so either as `drawn` or `on_map`. `near` is one of their vertices, placed.
    pub fn new(
        ground: Ground<'a>,
        all: &'a [[f64; 2]],
        map: &'a Map,
        [drawn, on_map]: [Vec<Vec<Point>>; 2],
        near: [f64; 2],
    ) -> Result<Self> {
        let fault_of = |rings: &[Vec<Point>]| {
            let rings = rings.iter().map(|ring| rings::corners(ring.clone(), |_| false));
            rings::checked(rings::oriented(rings), Surface::Plane).err()
        };
        let mut own = Self { ground, all, map, rings: drawn, is_on_map: false, fault: None };
        // Across the antimeridian, longitudes draw the part only if they go on without a jump.
        let mut is_drawn = ground.placement.is_some() || ground.globe.is_some();
        if is_drawn && !own.follows(&on_map) {
            let first = own.rings.iter().flatten().next().map_or(0.0, |vertex| vertex.at[0]);
            for Point { at: [x, _], .. } in own.rings.iter_mut().flatten() {
                *x -= 360.0 * ((*x - first) / 360.0).round();
            }
            is_drawn = ground.placement.is_none() && own.follows(&on_map);
        }
        let as_drawn = is_drawn.then(|| fault_of(&own.rings));
        if as_drawn == Some(None) {
            return Ok(own);
        }
        match (as_drawn.flatten(), fault_of(&on_map)) {
            (Some(fault), Some(_)) => own.fault = Some(fault),
            (_, mut fault) => {
                if let Some(Fault { place: Some(at), .. }) = &mut fault {
                    *at = ground.unplace(map.unplace(*at, near), all)?;
                }
                (own.rings, own.is_on_map, own.fault) = (on_map, true, fault);
            }
        }
        Ok(own)
    }

    /// The boundaries that may hold a line longer than `floor`, and the origin on the map that they count from.
    pub fn pieces(&self, floor: f64) -> Result<(Vec<Boundary>, [f64; 2]), Fault> {
        let rings: Vec<Ring> = self.rings.iter().map(|ring| places(ring)).collect();
        let centre = Bounds::of(rings.iter().flatten().copied()).centre();
        let mut pieces = overlay::pieces(&rings, centre, FillRule::EvenOdd);
        for at in pieces.iter_mut().flatten().flatten() {
            *at = [at[0] + centre[0], at[1] + centre[1]];
        }
        // A valid polygon stays one, even where its rings touch and so cut it.
        if self.fault.is_none() {
            pieces = vec![pieces.concat()];
        }
        let mut mapped = self.on_map(&pieces.concat())?.into_iter();
        let mut origin = None;
        let mut boundaries = Vec::new();
        for piece in pieces {
            let rings: Vec<_> = mapped.by_ref().take(piece.len()).collect();
            let bounds = Bounds::of(rings.iter().flatten().map(|vertex| vertex.at));
            if bounds.farthest(&bounds).sqrt() <= floor {
                continue;
            }
            let origin = *origin.get_or_insert_with(|| self.map.surface().origin(&bounds));
            let (mut merged, has_crossed) = self.merged(rings, origin);
            if has_crossed && !self.is_on_map {
                merged = self.merged(self.on_map(&densified(&piece))?, origin).0;
            }
            for rings in merged {
                let rings = rings.iter().map(|ring| rings::corners(numbered(ring), |_| false));
                boundaries.extend(rings::checked(renumbered(rings), self.map.surface())?);
            }
        }
        Ok((boundaries, origin.unwrap_or_default()))
    }

    /// Whether the middle of each edge as it is drawn stays between the edge's ends `on_map`.
    fn follows(&self, on_map: &[Vec<Point>]) -> bool {
        let middles = edges(&self.rings).map(|[p, q]| midpoint(p, q));
        self.placed(middles.collect()).is_ok_and(|middles| {
            edges(on_map).zip(middles).all(|([p, q], middle)| {
                let stray = squared_distance(self.map.place(middle), midpoint(p, q)).sqrt();
                stray <= distance(p, q) / 2.0 + self.map.rounding
            })
        })
    }

    /// Points of the drawing, placed in the way that the input's vertices were.
    fn placed(&self, mut points: Vec<[f64; 2]>) -> Result<Vec<[f64; 2]>> {
        if self.ground.placement.is_none() {
            return Ok(points);
        }
        let count = points.len();
        points.extend_from_slice(self.all);
        let placed = self.ground.place(&points);
        Ok(placed.map_err(|error| error.renumber(|it| it.saturating_sub(count)))?[..count].to_vec())
    }

    fn on_map(&self, rings: &[Ring]) -> Result<Vec<Vec<Point>>> {
        if self.is_on_map {
            return Ok(rings.iter().map(|ring| numbered(ring)).collect());
        }
        let placed = self.placed(rings.concat())?;
        let mut vertices =
            (0..placed.len()).map(|index| Point { at: self.map.place(placed[index]), index });
        let ring = |ring: &Ring| {
            rings::corners_on(self.map, vertices.by_ref().take(ring.len()).collect(), &placed)
        };
        Ok(rings.iter().map(ring).collect())
    }

    /// The polygons that widened `rings` enclose, and whether they cross by more than rounding.
    fn merged(&self, mut rings: Vec<Vec<Point>>, origin: [f64; 2]) -> (Vec<Vec<Ring>>, bool) {
        let margin = self.map.rounding;
        rings.iter_mut().flatten().for_each(|vertex| vertex.at = step(origin, vertex.at));
        // The map may be a mirror image of the drawing.
        let area: f64 = rings.iter().map(|ring| rings::twice_area(ring)).sum();
        if area < 0.0 {
            rings.iter_mut().for_each(|ring| ring.reverse());
        }
        let perimeter: f64 = edges(&rings).map(|[p, q]| distance(p, q)).sum();
        let rings: Vec<_> = rings.into_iter().map(|ring| places(&widened(ring, margin))).collect();
        let pieces = overlay::pieces(&rings, [0.0; 2], FillRule::Positive);
        // What rings enclose the wrong way round, or twice, counts in their area but not in that of the pieces.
        let filled: f64 = pieces.iter().flatten().map(|ring| rings::twice_area(ring)).sum();
        (pieces, (filled - area.abs()).abs() > 8.0 * margin * perimeter)
    }
}

fn edges(rings: &[Vec<Point>]) -> impl Iterator<Item = [[f64; 2]; 2]> {
    let ends = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    ends.map(|(from, to)| [from.at, to.at])
}

fn places(ring: &[Point]) -> Ring {
    ring.iter().map(|vertex| vertex.at).collect()
}

fn numbered(ring: &[[f64; 2]]) -> Vec<Point> {
    ring.iter().zip(0..).map(|(&at, index)| Point { at, index }).collect()
}

/// Oriented, and with an index of its own for each vertex.
fn renumbered(rings: impl Iterator<Item = Vec<Point>>) -> Vec<Vec<Point>> {
    let mut rings = rings::oriented(rings);
    rings.iter_mut().flatten().zip(0..).for_each(|(vertex, index)| vertex.index = index);
    rings
}

/// With further vertices along the edges, though not so many that memory gets out of proportion.
fn densified(rings: &[Ring]) -> Vec<Ring> {
    let rings: Vec<_> = rings.iter().map(|ring| numbered(ring)).collect();
    let bounds = Bounds::of(rings.iter().flatten().map(|vertex| vertex.at));
    let lengths: Vec<_> = edges(&rings).map(|[p, q]| distance(p, q)).collect();
    let least = lengths.iter().sum::<f64>() / (4.0 * lengths.len() as f64 + 8.0 * STEPS);
    let longest = (bounds.farthest(&bounds).sqrt() / STEPS).max(least);
    let cut = |[p, q]: [[f64; 2]; 2]| {
        let steps = (distance(p, q) / longest).ceil().max(1.0);
        (0..steps as u32)
            .map(move |it| [0, 1].map(|axis| p[axis] + (q[axis] - p[axis]) * f64::from(it) / steps))
    };
    rings.chunks(1).map(|ring| edges(ring).flat_map(cut).collect()).collect()
}
