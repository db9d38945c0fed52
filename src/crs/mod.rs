//! Coordinate reference systems: their kind, unit and ellipsoid, known without PROJ.

mod code;
mod describe;
mod error;
#[cfg(feature = "proj")]
mod proj_library;
mod proj_string;
#[cfg(feature = "proj")]
mod projection;
mod system;
mod transform;
mod unit;
mod wkt;

pub use describe::CrsKind;
pub use error::{CrsError, CrsErrorKind};
#[cfg(feature = "proj")]
pub use projection::Projection;
pub use system::Crs;
pub(crate) use transform::Transform;
pub use unit::Unit;
