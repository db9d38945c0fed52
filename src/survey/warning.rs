//! What a user should know about results that were measured all the same.

use super::layout::MixedCrs;
use super::placement::MAX_PAST_POLE;
use super::wording::{Message, Setting, display_worded};
use crate::crs::CrsError;
use crate::read::ReadError;

/// Something that the user should know about the results.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// A fault in a file was worked around.
    Read(ReadError),
    /// A layer's CRS is not understood, and so counts as unknown.
    #[non_exhaustive]
    CrsNotUnderstood {
        /// The layer's name.
        file: String,
        /// What is wrong with its definition.
        error: CrsError,
    },
    /// The layers differ in CRS, so each row is in that of its own.
    MixedCrs(MixedCrs),
    /// The numbers for the layer of this name are as asked for, but probably not what was meant.
    Hint(String, Hint),
}

/// Why a layer's numbers are probably not what was meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// They are measured on a Mercator map, not on the ground.
    Mercator,
    /// The layer has no CRS, but its values look like lon/lat.
    LooksLikeLonLat,
    /// Its CRS is in degrees, but its values cannot be.
    CannotBeLonLat,
    /// Each feature is one point, so each distance is 0.
    SinglePoints,
    /// Some latitudes are just past a pole, and were taken to be on it.
    PastPole,
    /// Some rows cover so much of the globe that their width or line inside may be off by over 0.1%.
    Approximate,
}

impl Message for Warning {
    fn worded(&self, name: fn(Setting) -> String) -> String {
        let crs = name(Setting::Crs);
        match self {
            Self::Read(error) => error.worded(name),
            Self::CrsNotUnderstood { file, error } => {
                format!("{file}: {error}; it counts as unknown unless given with {crs}")
            }
            Self::MixedCrs(mixed) => mixed.worded("each row is in the CRS of its own file", name),
            Self::Hint(file, Hint::Mercator) => format!(
                "{file}: distances on a Mercator map are not ground distances, and grow toward the poles; use {}",
                name(Setting::Geodesic)
            ),
            Self::Hint(file, Hint::LooksLikeLonLat) => format!(
                "{file}: it has no CRS, so distances are planar, but its values look like lon/lat; if so, add {crs} EPSG:4326"
            ),
            Self::Hint(file, Hint::CannotBeLonLat) => format!(
                "{file}: its CRS is in degrees, but its values cannot be lon/lat; give the right one with {crs}"
            ),
            Self::Hint(file, Hint::PastPole) => format!(
                "{file}: some latitudes are up to {MAX_PAST_POLE} degrees past a pole, and were taken to be on it"
            ),
            Self::Hint(file, Hint::Approximate) => format!(
                "{file}: some rows are so large on the globe that their width or line inside may be off by more than 0.1%"
            ),
            Self::Hint(file, Hint::SinglePoints) => format!(
                "{file}: each feature is a single point, of length 0; measure them together with {} or {}",
                name(Setting::GroupAll),
                name(Setting::GroupByFields)
            ),
        }
    }
}

display_worded!(Warning);
