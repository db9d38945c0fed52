//! The traits that find the longest line inside: on a polygon, and on a metric.

use geo::Euclidean;
use geo_types::{Geometry, MultiPolygon, Polygon};

use super::extents::InteriorLine;
use super::metric::Surface;
use super::vertices::Scalar;
use crate::algorithm::interior_line::Polygons;
use crate::error::Error;

/// The longest straight line that stays in a polygon, in its own unit. Sealed.
///
/// The line may touch the boundary and run along it. It avoids holes and lies in one part, and its ends
/// need not be vertices. Rings may touch each other and themselves, but not cross. For lon/lat
/// coordinates use [`LongestInteriorLineMeasure`] with [`geo::Geodesic`] instead.
///
/// ```
/// use geo::{coord, wkt};
/// use geo_max_distance::{LongestInteriorLine, MaxDistance};
///
/// // A field in the shape of an L, in metres. The longest runway grazes its inner corner.
/// let field = wkt!(POLYGON((0. 0., 400. 0., 400. 75., 100. 75., 100. 350., 0. 350., 0. 0.)));
/// let runway = field.longest_interior_line()?;
/// assert_eq!((runway.start, runway.end), (coord! { x: 400.0, y: 0.0 }, coord! { x: 0.0, y: 100.0 }));
/// assert!(runway.distance < field.max_distance()?);
/// # Ok::<(), geo_max_distance::Error>(())
/// ```
pub trait LongestInteriorLine<T: Scalar = f64>: Areas {
    /// See the [trait](LongestInteriorLine) for an example.
    ///
    /// # Errors
    ///
    /// [`Error::Empty`], [`Error::NonFinite`], [`Error::CrossingRings`] and [`Error::StrayHole`]. A
    /// [`Geometry`] that is not made of polygons gives [`Error::NotPolygon`].
    fn longest_interior_line(&self) -> Result<InteriorLine<T>, Error> {
        Euclidean.longest_interior_line(self)
    }
}

/// The longest line inside, under any of the metrics that
/// [`MaxDistanceMeasure`](crate::MaxDistanceMeasure) lists. Sealed.
///
/// In lon/lat the line and the polygon's edges are geodesics. It is right to a millionth for a polygon
/// up to 20 km across, anywhere on the globe, and [`InteriorLine::uncertainty`] bounds the error.
///
/// ```
/// use geo::Geodesic;
/// use geo_max_distance::{LongestInteriorLineMeasure, read::Layer};
///
/// let hokkaido = Layer::open("data/hokkaido.geojson")?.next().unwrap()?.geometry.unwrap();
/// assert_eq!((Geodesic.longest_interior_line(&hokkaido)?.distance / 1000.0).round(), 484.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait LongestInteriorLineMeasure: Surface {
    /// See the [trait](LongestInteriorLineMeasure) for an example.
    ///
    /// # Errors
    ///
    /// Those of [`LongestInteriorLine`], a vertex that the metric cannot take, and [`Error::TooWide`].
    fn longest_interior_line<T: Scalar>(
        &self,
        polygon: &(impl LongestInteriorLine<T> + ?Sized),
    ) -> Result<InteriorLine<T>, Error> {
        self.longest_interior_line_while(polygon, || true)
    }

    /// The same, for as long as `goes_on` returns true. It is asked every few milliseconds of the search.
    ///
    /// ```
    /// use geo::{Euclidean, wkt};
    /// use geo_max_distance::{Error, LongestInteriorLineMeasure};
    ///
    /// let field = wkt!(POLYGON((0. 0., 9. 0., 9. 1., 1. 1., 1. 9., 0. 9., 0. 0.)));
    /// assert_eq!(Euclidean.longest_interior_line_while(&field, || false), Err(Error::Interrupted));
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`longest_interior_line`](Self::longest_interior_line), and [`Error::Interrupted`].
    fn longest_interior_line_while<T: Scalar>(
        &self,
        polygon: &(impl LongestInteriorLine<T> + ?Sized),
        mut goes_on: impl FnMut() -> bool,
    ) -> Result<InteriorLine<T>, Error> {
        let mut polygons = Polygons::default();
        polygon.add_to(&mut polygons)?;
        self.inside(&polygons, &mut goes_on).map(InteriorLine::narrowed)
    }
}

impl<M: Surface> LongestInteriorLineMeasure for M {}

/// No other crate can name it, which seals [`LongestInteriorLine`].
pub trait Areas {
    fn add_to(&self, polygons: &mut Polygons) -> Result<(), Error>;
}

impl<T: Scalar> LongestInteriorLine<T> for Polygon<T> {}
impl<T: Scalar> LongestInteriorLine<T> for MultiPolygon<T> {}
impl<T: Scalar> LongestInteriorLine<T> for Geometry<T> {}

impl<T: Scalar> Areas for Polygon<T> {
    fn add_to(&self, Polygons { vertices, parts }: &mut Polygons) -> Result<(), Error> {
        let add = |ring: &geo_types::LineString<T>| {
            vertices.extend(ring.coords().map(|at| [at.x, at.y].map(Into::<f64>::into)));
            vertices.len() - ring.0.len()..vertices.len()
        };
        parts.push([self.exterior()].into_iter().chain(self.interiors()).map(add).collect());
        Ok(())
    }
}

impl<T: Scalar> Areas for MultiPolygon<T> {
    fn add_to(&self, polygons: &mut Polygons) -> Result<(), Error> {
        self.iter().try_for_each(|part| part.add_to(polygons))
    }
}

impl<T: Scalar> Areas for Geometry<T> {
    fn add_to(&self, polygons: &mut Polygons) -> Result<(), Error> {
        match self {
            Self::Polygon(it) => it.add_to(polygons),
            Self::MultiPolygon(it) => it.add_to(polygons),
            Self::Rect(it) => it.to_polygon().add_to(polygons),
            Self::Triangle(it) => it.to_polygon().add_to(polygons),
            Self::GeometryCollection(it) => {
                it.iter().try_for_each(|member| member.add_to(polygons))
            }
            _ => Err(Error::NotPolygon),
        }
    }
}
