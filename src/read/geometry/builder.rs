//! Builds a [`Shape`] from the geometry types of ISO 13249, which WKB, WKT and FlatGeobuf all use.

use smallvec::SmallVec;

use super::arc;
use super::shape::{Part, Shape};
use crate::read::error::Result;

/// How deep geometries may lie in each other.
const MAX_DEPTH: usize = 64;

/// A geometry type, with its number in WKB.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Type {
    Point = 1,
    LineString,
    Polygon,
    MultiPoint,
    MultiLineString,
    MultiPolygon,
    GeometryCollection,
    CircularString,
    CompoundCurve,
    CurvePolygon,
    MultiCurve,
    MultiSurface,
    PolyhedralSurface = 15,
    Tin,
    Triangle,
}

use Type::*;

const TYPES: [(Type, &str); 15] = [
    (Point, "Point"),
    (LineString, "LineString"),
    (Polygon, "Polygon"),
    (MultiPoint, "MultiPoint"),
    (MultiLineString, "MultiLineString"),
    (MultiPolygon, "MultiPolygon"),
    (GeometryCollection, "GeometryCollection"),
    (CircularString, "CircularString"),
    (CompoundCurve, "CompoundCurve"),
    (CurvePolygon, "CurvePolygon"),
    (MultiCurve, "MultiCurve"),
    (MultiSurface, "MultiSurface"),
    (PolyhedralSurface, "PolyhedralSurface"),
    (Tin, "Tin"),
    (Triangle, "Triangle"),
];

impl Type {
    #[inline]
    pub fn numbered(number: u32) -> Result<Self> {
        let found = TYPES.iter().map(|it| it.0).find(|&kind| kind as u32 == number);
        found.ok_or_else(|| problem!("the geometry type {number} is not known"))
    }

    /// In any letter case.
    pub fn named(name: &[u8]) -> Option<Self> {
        TYPES.iter().find(|(_, own)| own.as_bytes().eq_ignore_ascii_case(name)).map(|it| it.0)
    }

    /// Whether it is a list of vertices, and has no members.
    pub fn is_run(self) -> bool {
        matches!(self, Point | LineString | CircularString)
    }

    /// The type of a member that does not say its own.
    pub fn usual_member(self) -> Option<Self> {
        match self {
            Point | LineString | CircularString | GeometryCollection => None,
            MultiPoint => Some(Point),
            MultiPolygon | MultiSurface | PolyhedralSurface => Some(Polygon),
            Tin => Some(Triangle),
            _ => Some(LineString),
        }
    }

    /// The plain type that a part is of, with its name.
    pub fn of(part: Part) -> (Self, &'static str) {
        TYPES.into_iter().find(|(kind, _)| kind.part() == part).unwrap_or(TYPES[1])
    }

    pub fn part(self) -> Part {
        match self {
            Point => Part::Point,
            MultiPoint => Part::MultiPoint,
            LineString | CircularString | CompoundCurve => Part::LineString,
            Polygon | CurvePolygon | Triangle => Part::Polygon,
            MultiLineString | MultiCurve => Part::MultiLineString,
            MultiPolygon | MultiSurface | PolyhedralSurface | Tin => Part::MultiPolygon,
            GeometryCollection => Part::Collection,
        }
    }
}

/// Takes a geometry as calls of `begin` and `end` around each member, with vertices added to `shape`.
pub(in crate::read) struct Builder<'a> {
    pub shape: &'a mut Shape,
    open: SmallVec<[Open; 4]>,
    /// The index of each arc's middle vertex.
    arcs: Vec<usize>,
}

struct Open {
    kind: Type,
    /// Its place among the shape's parts, unless its vertices just join those of its container.
    part: Option<usize>,
    first_vertex: usize,
    members: usize,
}

impl<'a> Builder<'a> {
    /// Lets `describe` put one geometry into the empty `shape`, and turns its arcs into steps.
    #[inline]
    pub fn build(
        shape: &'a mut Shape,
        describe: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut builder = Self { shape, open: SmallVec::new(), arcs: Vec::new() };
        describe(&mut builder)?;
        if builder.arcs.is_empty() { Ok(()) } else { arc::densify(builder.shape, &builder.arcs) }
    }

    pub fn begin(&mut self, kind: Type) -> Result<()> {
        if self.open.len() >= MAX_DEPTH {
            bail!("the geometry is nested more than {MAX_DEPTH} deep");
        }
        let mut part = Some(kind.part());
        if let Some(container) = self.open.last_mut() {
            let usual = container.kind.usual_member();
            if usual.is_some_and(|usual| usual.part() != kind.part()) {
                bail!("a {:?} cannot hold a {kind:?}", container.kind);
            }
            match (container.kind.part(), container.members) {
                (Part::Polygon, 0) => part = Some(Part::Shell),
                (Part::Polygon, _) => part = Some(Part::Hole),
                (Part::MultiPoint | Part::LineString, _) => part = None,
                _ => {}
            }
            container.members += 1;
        }
        let (place, first_vertex) = (self.shape.parts.len(), self.shape.coords.len());
        self.shape.parts.extend(part.map(|part| (part, 0)));
        self.open.push(Open { kind, part: part.map(|_| place), first_vertex, members: 0 });
        Ok(())
    }

    pub fn end(&mut self) -> Result<()> {
        let Some(Open { kind, part, first_vertex, members }) = self.open.pop() else {
            return Ok(());
        };
        let Shape { coords, z, parts, .. } = self.shape;
        match (kind, &coords[first_vertex..]) {
            // The binary encodings have no other way to say that a point is empty.
            (Point, [only]) if only.x.is_nan() && only.y.is_nan() => {
                coords.pop();
                z.truncate(first_vertex);
            }
            (Point, [_, _, ..]) => bail!("a point has more than one vertex"),
            (CircularString, own @ [_, ..]) if own.len() < 3 || own.len() % 2 == 0 => {
                bail!("{} vertices do not make whole arcs", own.len());
            }
            (CircularString, _) => self.arcs.extend((first_vertex + 1..coords.len()).step_by(2)),
            _ => {}
        }
        if let Some(place) = part {
            parts[place].1 =
                if parts[place].0.is_run() { coords.len() - first_vertex } else { members };
        }
        Ok(())
    }
}
