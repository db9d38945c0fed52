//! Arithmetic that knows nothing of geometries: exact comparisons, boxes, local coordinates, threads.

pub(crate) mod bounds;
pub(crate) mod exact;
pub(crate) mod hints;
pub(crate) mod local_coordinates;
pub(crate) mod point;
pub(crate) mod simd;
pub(crate) mod sine;
pub(crate) mod threads;
