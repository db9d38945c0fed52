//! Streaming loaders for shapefiles, zipped shapefiles, GeoJSON and GeoJSON sequences.
//!
//! The format is known by content, not by name. `docs/formats.md` says what is read, the limits,
//! and what each kind of damage gets.

mod charset;
mod error;
mod feature;
mod file;
mod formats;
#[cfg(feature = "geojson")]
mod geojson;
mod inputs;
mod layer;
mod options;
mod shape;
#[cfg(feature = "shapefile")]
mod shapefile;
mod sidecar;
mod source;
mod value;
#[cfg(feature = "shapefile")]
mod zip;

pub(crate) use error::Problem;
pub use error::{ReadError, ReadErrorKind};
pub use feature::Feature;
pub use inputs::Inputs;
pub(crate) use inputs::WaitingLayer;
pub use layer::{Layer, Reading};
pub use options::ReadOptions;
pub(crate) use shape::{Part, Shape};
pub use sidecar::read_prj;
pub(crate) use sidecar::sidecars;
pub(crate) use source::{Batch, Field, FieldSearch, Record, Selection};
pub use value::Value;
pub(crate) use value::{Kind, write_real};
