//! Geometries as flat lists of vertices, and the encodings of them that several formats share.

mod arc;
pub(super) mod builder;
pub(crate) mod shape;
mod surface;
pub(crate) mod wkb;
pub(super) mod wkt;

use std::borrow::Cow;

use geo_types::Geometry;

use shape::{Part, Shape};

impl Shape {
    /// The same geometry without the parts that only a shapefile has, and with its holes in their shells.
    pub fn plain(&self) -> Cow<'_, Self> {
        match self.parts.first() {
            Some((Part::Surface, _)) => Cow::Owned(surface::to_polygons(self)),
            _ => Cow::Borrowed(self),
        }
    }

    pub fn to_geometry(&self) -> Option<Geometry> {
        self.plain().walk().geometry()
    }
}
