//! Finds the first vertex that cannot be measured.

use super::candidate::Candidate;
use super::vertices::{self, VertexSlices};
use crate::error::Error;
use crate::numeric::bounds::Bounds;
use crate::numeric::hints::cold_path;

/// The first error that `check` finds, or [`Error::Empty`] if there is nothing to check.
pub(crate) fn check_each<const D: usize>(
    geometry: &(impl VertexSlices + ?Sized),
    check: impl Fn(Candidate<D>) -> Result<(), Error>,
) -> Result<(), Error> {
    if vertices::count(geometry) == 0 {
        return Err(Error::Empty);
    }
    // Without a branch, this first pass is several times as fast as the one that finds the error.
    let mut all_pass = true;
    vertices::for_each(geometry, |vertex| all_pass &= check(vertex).is_ok());
    if all_pass {
        return Ok(());
    }
    let mut first_error = None;
    vertices::for_each(geometry, |vertex| {
        if let Err(error) = check(vertex) {
            first_error.get_or_insert(error);
        }
    });
    first_error.map_or(Ok(()), Err)
}

#[inline]
pub(crate) fn finite<const D: usize>(vertex: Candidate<D>) -> Result<(), Error> {
    if vertex.at.iter().fold(true, |all, value| all & (value.abs() < f64::INFINITY)) {
        Ok(())
    } else {
        Err(Error::NonFinite { index: vertex.index })
    }
}

/// The box around one or two geometries whose vertices all pass `check`.
pub(crate) fn checked_bounds<const D: usize>(
    first: &(impl VertexSlices + ?Sized),
    second: Option<&(impl VertexSlices + ?Sized)>,
    check: impl Fn(Candidate<D>) -> Result<(), Error> + Copy,
) -> Result<Bounds<D>, Error> {
    let mut bounds = extend_checked(Bounds::EMPTY, first, check)?;
    if let Some(second) = second {
        bounds = extend_checked(bounds, second, check)?;
    }
    Ok(bounds)
}

fn extend_checked<const D: usize>(
    mut bounds: Bounds<D>,
    geometry: &(impl VertexSlices + ?Sized),
    check: impl Fn(Candidate<D>) -> Result<(), Error>,
) -> Result<Bounds<D>, Error> {
    let mut is_sound = vertices::count(geometry) > 0;
    vertices::for_each(geometry, |vertex| {
        // Only a vertex outside the box so far can be the first to fail, and NaN is outside.
        if !bounds.contains(vertex.at) {
            cold_path();
            is_sound &= check(vertex).is_ok();
            bounds.include(vertex.at);
        }
    });
    if !is_sound {
        check_each(geometry, check)?;
    }
    Ok(bounds)
}
