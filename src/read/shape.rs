//! A geometry as one flat list of vertices, which is all that measuring needs.

use std::slice;

use geo::{BoundingRect, Contains, Intersects, Winding};
use geo_types::{
    Coord, Geometry, GeometryCollection, LineString, MultiLineString, MultiPolygon, Polygon,
};

#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    pub coords: Vec<Coord>,
    /// The Z of each vertex, up to the first that has none.
    pub z: Vec<f64>,
    /// The structure, each container before its members, with the count of vertices or members.
    pub parts: Vec<(Part, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    // Runs of vertices.
    Point,
    MultiPoint,
    LineString,
    Shell,
    Hole,
    /// A shapefile's ring, whose winding tells whether it is a shell or a hole.
    Ring,
    TriangleStrip,
    TriangleFan,
    // Containers.
    Polygon,
    MultiLineString,
    MultiPolygon,
    /// A shapefile's rings or patches, not yet grouped into polygons.
    Surface,
    Collection,
}

impl Shape {
    pub fn clear(&mut self) {
        self.coords.clear();
        self.z.clear();
        self.parts.clear();
    }

    /// The Z of each vertex, up to the first that has none or has a value that stands for none.
    ///
    /// A shapefile says "no data" with any number under -10³⁸. Such values outlive a conversion to
    /// another format, and some writers take the largest number instead.
    pub fn heights(&self) -> &[f64] {
        let is_no_data =
            |&z: &f64| z.is_finite() && (z < -1e38 || z == f64::MAX || z as f32 == f32::MAX);
        self.z.split(is_no_data).next().unwrap_or_default()
    }

    pub fn vertices_3d(&self) -> Option<Vec<[f64; 3]>> {
        let is_3d = !self.z.is_empty() && self.heights().len() == self.coords.len();
        is_3d.then(|| {
            self.coords.iter().zip(&self.z).map(|(coord, &z)| [coord.x, coord.y, z]).collect()
        })
    }

    pub fn runs(&self) -> impl Iterator<Item = (Part, &[Coord])> {
        let mut walk = Walk { parts: self.parts.iter(), coords: &self.coords };
        std::iter::from_fn(move || walk.next_run())
    }

    pub fn to_geometry(&self) -> Option<Geometry> {
        Walk { parts: self.parts.iter(), coords: &self.coords }.geometry()
    }
}

struct Walk<'a> {
    parts: slice::Iter<'a, (Part, usize)>,
    coords: &'a [Coord],
}

impl<'a> Walk<'a> {
    fn next_run(&mut self) -> Option<(Part, &'a [Coord])> {
        use Part::{Collection, MultiLineString, MultiPolygon, Polygon, Surface};
        let is_run =
            |part| !matches!(part, Polygon | MultiLineString | MultiPolygon | Surface | Collection);
        let &(part, count) = self.parts.find(|(part, _)| is_run(*part))?;
        Some((part, self.coords.split_off(..count)?))
    }

    fn lines(&mut self, count: usize) -> Vec<LineString> {
        (0..count).filter_map(|_| self.next_run()).map(|(_, run)| run.to_vec().into()).collect()
    }

    fn polygon(&mut self) -> Option<Polygon> {
        let &(_, count) = self.parts.next()?;
        let mut rings = self.lines(count).into_iter();
        Some(Polygon::new(rings.next().unwrap_or_else(LineString::empty), rings.collect()))
    }

    fn geometry(&mut self) -> Option<Geometry> {
        let &(part, count) = self.parts.as_slice().first()?;
        Some(match part {
            Part::Point => Geometry::Point((*self.next_run()?.1.first()?).into()),
            Part::MultiPoint => Geometry::MultiPoint(self.next_run()?.1.iter().copied().collect()),
            Part::Polygon => self.polygon()?.into(),
            Part::MultiLineString => MultiLineString(self.lines(count)).into(),
            Part::MultiPolygon => {
                self.parts.next();
                MultiPolygon((0..count).filter_map(|_| self.polygon()).collect()).into()
            }
            Part::Surface => match <[Polygon; 1]>::try_from(self.surface(count)) {
                Ok([only]) => only.into(),
                Err(polygons) => MultiPolygon(polygons).into(),
            },
            Part::Collection => {
                self.parts.next();
                Geometry::GeometryCollection(GeometryCollection(
                    (0..count).filter_map(|_| self.geometry()).collect(),
                ))
            }
            _ => self.lines(1).pop()?.into(),
        })
    }

    fn surface(&mut self, count: usize) -> Vec<Polygon> {
        let (mut polygons, mut anticlockwise) = (Vec::<Polygon>::new(), Vec::new());
        // geo's predicates may panic on NaN, and overflow makes NaN.
        let is_tame =
            self.coords.iter().all(|coord| coord.x.abs() < 1e150 && coord.y.abs() < 1e150);
        let shell = |ring: Vec<Coord>| Polygon::new(ring.into(), Vec::new());
        for (part, run) in (0..count).filter_map(|_| self.next_run()) {
            match (part, polygons.last_mut()) {
                (Part::TriangleStrip, _) => {
                    polygons.extend(run.windows(3).map(|corners| shell(corners.to_vec())))
                }
                (Part::TriangleFan, _) => {
                    polygons.extend(
                        run.windows(2).skip(1).map(|edge| shell(vec![run[0], edge[0], edge[1]])),
                    );
                }
                (Part::Hole, Some(polygon)) => polygon.interiors_push(run.to_vec()),
                _ => {
                    let polygon = shell(run.to_vec());
                    if part == Part::Ring && is_tame && polygon.exterior().is_ccw() {
                        anticlockwise.push(polygon);
                    } else {
                        polygons.push(polygon);
                    }
                }
            }
        }
        // An anticlockwise ring that no shell holds is a shell wound the wrong way.
        let boxes: Vec<_> = polygons.iter().map(Polygon::bounding_rect).collect();
        for ring in anticlockwise {
            let own_box = ring.bounding_rect();
            let holders =
                boxes.iter().zip(&polygons).enumerate().filter_map(|(number, (outer, shell))| {
                    let outer =
                        outer.filter(|outer| own_box.is_some_and(|own| outer.contains(&own)))?;
                    let holds =
                        ring.exterior().coords().take(2).all(|coord| shell.intersects(coord));
                    holds.then_some((number, outer.width() * outer.height()))
                });
            match holders.min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((innermost, _)) => polygons[innermost].interiors_push(ring.into_inner().0),
                None => polygons.push(ring),
            }
        }
        polygons
    }
}
