//! The types that can be measured, one file for each family. Each shows its vertices as slices.

/// Implements [`Vertices`](super::vertices::Vertices) for types whose coordinates are `f64`.
///
/// Each entry is a type, with an example or none, and the code that shows its slices to the visitor.
#[cfg(any(feature = "geojson", feature = "shapefile"))]
macro_rules! f64_geometries {
    (|$this:ident, $visitor:ident| $($(#[$doc:meta])* $geometry:ty => $visit:expr,)*) => {$(
        $(#[$doc])*
        impl Vertices for $geometry {}

        impl VertexSlices for $geometry {
            #[inline]
            fn visit_slices(&$this, $visitor: &mut impl SliceVisitor) {
                $visit
            }
        }
    )*};
}

pub(crate) mod geo_traits;
mod geo_types;
#[cfg(feature = "geojson")]
mod geojson;
pub(crate) mod lists;
#[cfg(feature = "shapefile")]
mod shapefile;
