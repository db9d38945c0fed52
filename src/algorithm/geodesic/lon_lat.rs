//! What counts as longitude and latitude.

use crate::algorithm::candidate::Candidate;
use crate::algorithm::validation::finite;
use crate::error::{Error, Result};

/// How many degrees rounding may have pushed a coordinate past its range.
pub(crate) const OVERSHOOT: f64 = 1e-8;

#[inline]
pub(crate) fn check(vertex: Candidate<2>) -> Result<()> {
    finite(vertex)?;
    let Candidate { at: [_, latitude], index } = vertex;
    if latitude.abs() > 90.0 + OVERSHOOT {
        return Err(Error::LatitudeOutOfRange { index, latitude });
    }
    Ok(())
}

/// The same point, with angles small enough for their sines to be precise.
#[inline]
pub(crate) fn normalised([longitude, latitude]: [f64; 2]) -> [f64; 2] {
    let longitude = if longitude.abs() > 720.0 { longitude % 360.0 } else { longitude };
    [longitude, latitude.clamp(-90.0, 90.0)]
}
