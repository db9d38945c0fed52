//! What can be measured. The types themselves are in [`inputs`](super::inputs).

use geo_types::{Coord, CoordFloat};

use crate::algorithm::vertices::{Position, VertexSlices};

/// A coordinate type that can be measured: `f32` or `f64`. Sealed.
///
/// ```
/// use geo_max_distance::{MaxDistance, Scalar};
///
/// fn fits<T: Scalar>(parcel: &geo::Rect<T>, limit: T) -> bool {
///     parcel.max_distance().is_ok_and(|length| length <= limit)
/// }
/// assert!(fits(&geo::Rect::new((0.0, 0.0), (3.0, 4.0)), 5.0_f32));
/// ```
pub trait Scalar: CoordFloat + Narrow {}

impl Scalar for f32 {}
impl Scalar for f64 {}

/// Something with vertices of type `V`. Sealed.
///
/// | Input | Vertices count in the order of |
/// |---|---|
/// | every geo-types geometry | `coords_iter()` |
/// | slices, arrays and vectors of [`Coord`], [`Point`](geo_types::Point), `[T; 2]` or `[T; 3]` | the list |
/// | `geojson`'s `GeoJson`, `FeatureCollection`, `Feature`, `Geometry` and `GeometryValue` (feature `geojson`) | the text |
/// | `shapefile`'s `Shape` and its concrete shapes (feature `shapefile`) | the record |
/// | any other geometry, in [`GeoTraits`](crate::GeoTraits) | its parts |
///
/// Only `[T; 3]` is measured in 3D. The Z of any other input is ignored.
///
/// ```
/// use geo::{Geodesic, Point};
/// use geo_max_distance::{Error, MaxDistanceMeasure, Vertices};
///
/// fn kilometres(shape: &impl Vertices) -> Result<f64, Error> {
///     Ok(Geodesic.max_distance(shape)? / 1000.0)
/// }
/// let (prague, pilsen) = (Point::new(14.42, 50.09), Point::new(13.38, 49.75));
/// assert_eq!(kilometres(&[prague, pilsen])?.round(), 84.0);
/// # Ok::<(), Error>(())
/// ```
pub trait Vertices<T = f64, V = Coord<T>>: VertexSlices {}

pub trait Narrow: Into<f64> + Send + Sync + 'static {
    fn narrow(wide: f64) -> Self;
}

impl Narrow for f32 {
    fn narrow(wide: f64) -> Self {
        wide as f32
    }
}

impl Narrow for f64 {
    fn narrow(wide: f64) -> Self {
        wide
    }
}

/// A position that results are given in: [`Coord<T>`], or `[T; 3]` in 3D.
pub trait Vertex<T>: Position + Copy + Send {
    const HAS_Z: bool;

    /// A Z that `wide` lacks is 0.
    fn narrow(wide: &[f64]) -> Self;
}

impl<T: Scalar> Position for Coord<T> {
    #[inline(always)]
    fn wide<const D: usize>(&self) -> [f64; D] {
        [self.x, self.y].wide()
    }
}

impl<T: Scalar> Vertex<T> for Coord<T> {
    const HAS_Z: bool = false;

    fn narrow(wide: &[f64]) -> Self {
        Coord { x: T::narrow(wide[0]), y: T::narrow(wide[1]) }
    }
}

impl<T: Scalar> Vertex<T> for [T; 3] {
    const HAS_Z: bool = true;

    fn narrow(wide: &[f64]) -> Self {
        std::array::from_fn(|axis| T::narrow(wide.get(axis).copied().unwrap_or(0.0)))
    }
}

impl<T, V, G: Vertices<T, V> + ?Sized> Vertices<T, V> for &G {}
