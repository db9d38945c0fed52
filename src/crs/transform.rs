//! A change of CRS, and the refusal that stands in for it in a build without PROJ.

use super::axes::Axes;
use super::description::CrsKind;
use super::error::{CrsError, CrsErrorKind};
#[cfg(feature = "proj")]
use super::proj_library::{self, Recipe};
use super::system::Crs;
use crate::algorithm::ground::Placement;
use crate::error::Error;

/// The way from one system to another. Threads can share it.
#[derive(Clone, Debug)]
pub(crate) struct Transform(#[cfg(feature = "proj")] Recipe);

impl Transform {
    pub fn new(from: &Crs, to: &Crs) -> Result<Self, CrsError> {
        if let Some(crs) = [from, to].into_iter().find(|crs| crs.kind() == CrsKind::Geocentric) {
            return Err(CrsError::new(
                CrsErrorKind::WrongKind,
                format!("{} is geocentric, and only x and y can be projected", crs.name()),
            ));
        }
        // PROJ would take the first coordinate of such a system for the latitude.
        let is_turned = |crs: &&Crs| crs.kind() == CrsKind::Geographic && crs.axes() != Axes::USUAL;
        if let Some(crs) = [from, to].into_iter().find(is_turned) {
            let cause = format!(
                "{} does not count its angles east and north, and cannot be projected",
                crs.name()
            );
            return Err(CrsError::new(CrsErrorKind::WrongKind, cause));
        }
        Self::by_proj(from, to)
    }

    /// A transform for measuring in the plane of `to`.
    pub fn to_plane(from: &Crs, to: &Crs) -> Result<Self, CrsError> {
        if to.kind() == CrsKind::Geographic {
            return Err(CrsError::new(
                CrsErrorKind::WrongKind,
                format!("{} is geographic, and the target must be a projected CRS", to.name()),
            ));
        }
        Self::new(from, to)
    }

    /// The same, held to the one operation that [`place`](Self::place) would choose for these vertices.
    pub fn chosen_for(&self, vertices: &[[f64; 3]]) -> Self {
        self.choose(vertices).0
    }

    /// Also gives the converted vertices, where choosing has had to convert them.
    fn choose(&self, vertices: &[[f64; 3]]) -> (Self, Option<Vec<[f64; 3]>>) {
        // PROJ chooses by a point. The leftmost does not depend on the order, and is on the hull.
        let leftmost =
            vertices.iter().min_by(|p, q| p[0].total_cmp(&q[0]).then(p[1].total_cmp(&q[1])));
        let Some(first) = leftmost.and_then(|&at| self.operation_at(at)) else {
            return (self.clone(), None);
        };
        // An operation may rest on a grid that the vertices leave. The one from out there may do for all.
        let mut converted = vertices.to_vec();
        match first.convert(&mut converted) {
            Err(Error::Unprojectable { index }) => {
                (self.operation_at(vertices[index]).unwrap_or(first), None)
            }
            _ => (first, Some(converted)),
        }
    }

    fn convert(&self, vertices: &mut [[f64; 3]]) -> Result<(), Error> {
        #[cfg(feature = "proj")]
        proj_library::convert(&self.0, vertices).map_err(|_| Error::Unprojectable { index: 0 })?;
        match vertices.iter().position(|[x, y, _]| !(x.is_finite() && y.is_finite())) {
            Some(index) => Err(Error::Unprojectable { index }),
            None => Ok(()),
        }
    }
}

#[cfg(feature = "proj")]
impl Transform {
    fn by_proj(from: &Crs, to: &Crs) -> Result<Self, CrsError> {
        let recipe = Recipe::Systems([from, to].map(|crs| crs.definition.clone()));
        proj_library::convert(&recipe, &mut []).map_err(|cause| {
            let cause = format!("cannot project from {} to {}: {cause}", from.name(), to.name());
            CrsError::new(CrsErrorKind::NoTransformation, cause)
        })?;
        Ok(Self(recipe))
    }

    fn operation_at(&self, at: [f64; 3]) -> Option<Self> {
        proj_library::operation_at(&self.0, at).map(Self)
    }

    fn invert(&self, at: [f64; 2]) -> Option<[f64; 2]> {
        proj_library::invert(&self.0, at)
    }
}

#[cfg(not(feature = "proj"))]
impl Transform {
    fn by_proj(_: &Crs, _: &Crs) -> Result<Self, CrsError> {
        let advice = "reprojection needs a build with PROJ: install cmake, g++, sqlite3 and libsqlite3-dev, \
            then run `cargo install geo-max-distance --features proj` \
            (in a checkout, `cargo install --path . --features proj`)";
        Err(CrsError::new(CrsErrorKind::NeedsProj, advice))
    }

    fn operation_at(&self, _: [f64; 3]) -> Option<Self> {
        None
    }

    fn invert(&self, _: [f64; 2]) -> Option<[f64; 2]> {
        None
    }
}

impl Placement for Transform {
    /// Every vertex is projected, since a convex hull does not survive projection. Z stays.
    ///
    /// All go through one operation. A datum shift that changed among them would change their distance.
    fn place(&self, vertices: &mut [[f64; 3]]) -> Result<(), Error> {
        match self.choose(vertices) {
            (_, Some(converted)) => vertices.copy_from_slice(&converted),
            (chosen, None) => chosen.convert(vertices)?,
        }
        Ok(())
    }

    fn unplace(&self, placed: [f64; 2], vertices: &[[f64; 3]]) -> Result<[f64; 2], Error> {
        self.chosen_for(vertices).invert(placed).ok_or(Error::Unprojectable { index: 0 })
    }
}
