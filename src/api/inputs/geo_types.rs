//! The geometries of `geo-types`.

use geo::CoordsIter;
use geo_types::{
    Geometry, GeometryCollection, Line, LineString, MultiLineString, MultiPoint, MultiPolygon,
    Point, Polygon, Rect, Triangle,
};

use crate::algorithm::vertices::{Position, SliceVisitor, VertexSlices};
use crate::api::vertices::{Scalar, Vertices};

impl<T: Scalar> Position for Point<T> {
    #[inline(always)]
    fn wide<const D: usize>(&self) -> [f64; D] {
        self.0.wide()
    }
}

macro_rules! geometries {
    (|$this:ident, $visitor:ident| $($geometry:ident => $visit:expr,)*) => {$(
        impl<T: Scalar> Vertices<T> for $geometry<T> {}

        impl<T: Scalar> VertexSlices for $geometry<T> {
            #[inline]
            fn visit_slices(&$this, $visitor: &mut impl SliceVisitor) {
                $visit
            }
        }
    )*};
}

geometries! { |self, visitor|
    Point => visitor.visit(&[self.0]),
    Line => visitor.visit(&[self.start, self.end]),
    Triangle => visitor.visit(&self.to_array()),
    Rect => self.coords_iter().for_each(|corner| visitor.visit(&[corner])),
    LineString => visitor.visit(&self.0),
    MultiPoint => visitor.visit(&self.0),
    Polygon => {
        self.exterior().visit_slices(visitor);
        self.interiors().iter().for_each(|ring| ring.visit_slices(visitor));
    },
    MultiLineString => self.iter().for_each(|line| line.visit_slices(visitor)),
    MultiPolygon => self.iter().for_each(|polygon| polygon.visit_slices(visitor)),
    GeometryCollection => self.iter().for_each(|member| member.visit_slices(visitor)),
    Geometry => match self {
        Self::Point(inner) => inner.visit_slices(visitor),
        Self::Line(inner) => inner.visit_slices(visitor),
        Self::Triangle(inner) => inner.visit_slices(visitor),
        Self::Rect(inner) => inner.visit_slices(visitor),
        Self::LineString(inner) => inner.visit_slices(visitor),
        Self::MultiPoint(inner) => inner.visit_slices(visitor),
        Self::Polygon(inner) => inner.visit_slices(visitor),
        Self::MultiLineString(inner) => inner.visit_slices(visitor),
        Self::MultiPolygon(inner) => inner.visit_slices(visitor),
        Self::GeometryCollection(inner) => inner.visit_slices(visitor),
    },
}
