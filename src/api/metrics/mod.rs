//! Connects each metric to its algorithm.

mod euclidean;
pub(super) mod globe;
#[cfg(feature = "_crs")]
pub(crate) mod placed;
mod reference;
