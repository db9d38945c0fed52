//! A change of CRS, and the refusal that stands in for it in a build without PROJ.

use super::describe::CrsKind;
use super::error::{CrsError, CrsErrorKind};
use super::system::Crs;
use crate::api::metrics::placed::Placement;
use crate::error::Error;

const NO_PROJ: &str = "reprojection needs a build with PROJ: install cmake, g++, sqlite3 and libsqlite3-dev, \
    then run `cargo install geo-max-distance --features proj` \
    (in a checkout, `cargo install --path . --features proj`)";

/// The definitions of the source and the target. Threads can share it.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "proj"), expect(dead_code, reason = "none can be made"))]
pub(crate) struct Transform([String; 2]);

impl Transform {
    pub fn new(from: &Crs, to: &Crs) -> Result<Self, CrsError> {
        if let Some(crs) = [from, to].into_iter().find(|crs| crs.kind() == CrsKind::Geocentric) {
            return Err(CrsError::new(
                CrsErrorKind::WrongKind,
                format!("{} is geocentric, and only x and y can be projected", crs.name()),
            ));
        }
        if cfg!(not(feature = "proj")) {
            return Err(CrsError::new(CrsErrorKind::NeedsProj, NO_PROJ));
        }
        let transform = Self([from, to].map(|crs| crs.definition.clone()));
        transform.convert(&mut []).map_err(|cause| {
            CrsError::new(
                CrsErrorKind::NoTransformation,
                format!("cannot project from {} to {}: {cause}", from.name(), to.name()),
            )
        })?;
        Ok(transform)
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

    #[cfg(feature = "proj")]
    fn convert(&self, points: &mut [[f64; 3]]) -> Result<(), String> {
        super::proj_library::convert(&self.0, points)
    }

    #[cfg(not(feature = "proj"))]
    fn convert(&self, _: &mut [[f64; 3]]) -> Result<(), String> {
        Err(NO_PROJ.into())
    }
}

impl Placement for Transform {
    /// Every vertex is projected, since a convex hull does not survive projection. Z stays.
    fn place(&self, vertices: &mut [[f64; 3]]) -> Result<(), Error> {
        self.convert(vertices).map_err(|_| Error::Unprojectable { index: 0 })?;
        match vertices.iter().position(|[x, y, _]| !(x.is_finite() && y.is_finite())) {
            Some(index) => Err(Error::Unprojectable { index }),
            None => Ok(()),
        }
    }
}
