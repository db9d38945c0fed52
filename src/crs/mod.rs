//! Coordinate reference systems: their kind, unit, axes and ellipsoid, known without PROJ.

mod arc_info;
mod axes;
mod code;
mod datum;
mod describe;
mod description;
mod error;
mod identify;
mod method;
mod method_names;
mod normal_form;
mod parse;
#[cfg(feature = "proj")]
mod proj_library;
mod proj_names;
mod proj_string;
#[cfg(feature = "proj")]
mod projection;
mod projjson;
mod system;
#[cfg(all(test, feature = "proj"))]
mod tests;
mod transform;
mod unit;
mod wkt;
mod wkt1;

pub(crate) use axes::Axes;
pub use description::CrsKind;
pub use error::{CrsError, CrsErrorKind};
#[cfg(feature = "proj")]
pub use projection::Projection;
pub use system::Crs;
pub(crate) use transform::Transform;
pub use unit::Unit;
