//! Slices, arrays and vectors of points.

use geo_types::{Coord, Point};

use crate::api::vertices::{Scalar, Vertices};

/// A point that an iterator may yield, and the vertex that it stands for.
pub trait ListItem<T, V> {
    fn to_vertex(&self) -> V;
}

impl<T, V, P: ListItem<T, V>> ListItem<T, V> for &P {
    fn to_vertex(&self) -> V {
        P::to_vertex(self)
    }
}

impl<T: Scalar> ListItem<T, Coord<T>> for (T, T) {
    fn to_vertex(&self) -> Coord<T> {
        (*self).into()
    }
}

macro_rules! lists {
    ($($(#[$doc:meta])* $item:ty => $vertex:ty,)*) => {$(
        $(#[$doc])*
        impl<T: Scalar> Vertices<T, $vertex> for [$item] {}
        impl<T: Scalar> Vertices<T, $vertex> for Vec<$item> {}
        impl<T: Scalar, const N: usize> Vertices<T, $vertex> for [$item; N] {}

        impl<T: Scalar> ListItem<T, $vertex> for $item {
            fn to_vertex(&self) -> $vertex {
                (*self).into()
            }
        }
    )*};
}

lists! {
    Coord<T> => Coord<T>,
    Point<T> => Coord<T>,
    /// Pairs of `x` and `y`, or of longitude and latitude.
    ///
    /// ```
    /// use geo::Geodesic;
    /// use geo_max_distance::{MaxDistance, MaxDistanceMeasure};
    ///
    /// assert_eq!([[0.0, 0.0], [3.0, 4.0]].max_distance()?, 5.0);
    ///
    /// // A flat buffer with Prague and Pilsen is measured where it lies.
    /// let buffer = [14.42, 50.09, 13.38, 49.75_f64];
    /// let metres = Geodesic.max_distance(buffer.as_chunks::<2>().0)?;
    /// assert_eq!((metres / 1000.0).round(), 84.0);
    /// # Ok::<(), geo_max_distance::Error>(())
    /// ```
    [T; 2] => Coord<T>,
    /// Points in 3D. A metric on lon/lat carries the heights along, and measures without them.
    ///
    /// ```
    /// use geo::Geodesic;
    /// use geo_max_distance::{MaxDistance, MaxDistanceMeasure};
    ///
    /// assert_eq!([[0.0, 0.0, 0.0], [3.0, 4.0, 12.0]].max_distance()?, 13.0);
    ///
    /// // From base camp to the summit of Everest.
    /// let climb = Geodesic.farthest_pair(&[[86.853, 28.003, 5364.0], [86.925, 27.988, 8849.0_f64]])?;
    /// assert_eq!(((climb.distance / 100.0).round(), climb.end[2]), (73.0, 8849.0));
    /// # Ok::<(), geo_max_distance::Error>(())
    /// ```
    [T; 3] => [T; 3],
}
