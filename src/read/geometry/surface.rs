//! Groups the rings and patches of a shapefile's record into polygons.

use geo::{BoundingRect, Contains, Intersects, Winding};
use geo_types::{Coord, Polygon};
use std::cell::OnceCell;

use super::shape::{Part, Piece, Shape};

#[derive(Default)]
struct Ring {
    /// Without holes, for geo's predicates. It is made when it is first needed.
    outline: OnceCell<Polygon>,
    vertices: Vec<(Coord, Option<f64>)>,
}

impl Ring {
    fn closed(mut vertices: Vec<(Coord, Option<f64>)>) -> Self {
        if let [first, .., last] = vertices[..]
            && first.0 != last.0
        {
            vertices.push(first);
        }
        Self { vertices, ..Self::default() }
    }

    fn outline(&self) -> &Polygon {
        let coords = self.vertices.iter().map(|vertex| vertex.0);
        self.outline.get_or_init(|| Polygon::new(coords.collect(), Vec::new()))
    }
}

pub(super) fn to_polygons(surface: &Shape) -> Shape {
    let polygons = grouped(surface);
    let mut shape = Shape { had_measures: surface.had_measures, ..Shape::default() };
    shape.parts.extend((polygons.len() != 1).then_some((Part::MultiPolygon, polygons.len())));
    for rings in polygons {
        shape.parts.push((Part::Polygon, rings.len()));
        for (number, ring) in rings.into_iter().enumerate() {
            shape
                .parts
                .push((if number == 0 { Part::Shell } else { Part::Hole }, ring.vertices.len()));
            ring.vertices.into_iter().for_each(|(Coord { x, y }, z)| shape.push(x, y, z));
        }
    }
    shape
}

/// Each polygon as its shell and then its holes.
fn grouped(surface: &Shape) -> Vec<Vec<Ring>> {
    let (mut polygons, mut holes) = (Vec::<Vec<Ring>>::new(), Vec::new());
    // geo's predicates may panic on NaN, and overflow makes NaN.
    let is_tame = surface.coords.iter().all(|coord| coord.x.abs() < 1e150 && coord.y.abs() < 1e150);
    let may_have_holes = is_tame && surface.parts.len() > 2;
    // Shells should be clockwise, but some writers wind all rings the other way. The largest is a shell.
    let areas = surface.runs().filter(|_| may_have_holes).map(Piece::twice_area);
    let is_reversed = areas.max_by(|a, b| a.abs().total_cmp(&b.abs())).is_some_and(|it| it > 0.0);
    for run in surface.runs() {
        let vertices: Vec<_> = run.vertices().collect();
        let triangle = |corners: [_; 3]| vec![Ring::closed(corners.into())];
        match (run.part, polygons.last_mut()) {
            (Part::TriangleStrip, _) => {
                polygons.extend(vertices.windows(3).map(|it| triangle([it[0], it[1], it[2]])));
            }
            (Part::TriangleFan, _) => polygons.extend(
                vertices.windows(2).skip(1).map(|it| triangle([vertices[0], it[0], it[1]])),
            ),
            (Part::Hole, Some(polygon)) => polygon.push(Ring::closed(vertices)),
            _ => {
                let ring = Ring::closed(vertices);
                let may_be_hole = run.part == Part::Ring && may_have_holes;
                if may_be_hole && ring.outline().exterior().is_ccw() != is_reversed {
                    holes.push(ring);
                } else {
                    polygons.push(vec![ring]);
                }
            }
        }
    }
    if holes.is_empty() {
        return polygons;
    }
    // A hole that no shell holds is a shell wound the wrong way.
    let boxes: Vec<_> = polygons.iter().map(|it| it[0].outline().bounding_rect()).collect();
    for ring in holes {
        let own_box = ring.outline().bounding_rect();
        let shells = boxes.iter().zip(&polygons).enumerate();
        let holders = shells.filter_map(|(number, (outer, polygon))| {
            let outer = outer.filter(|outer| own_box.is_some_and(|own| outer.contains(&own)))?;
            let holds =
                ring.vertices.iter().take(2).all(|it| polygon[0].outline().intersects(&it.0));
            holds.then_some((number, outer.width() * outer.height()))
        });
        match holders.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((innermost, _)) => polygons[innermost].push(ring),
            None => polygons.push(vec![ring]),
        }
    }
    polygons
}
