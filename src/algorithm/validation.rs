//! Finds the first vertex that cannot be measured.

use super::candidate::Candidate;
use super::vertices::{self, Slices};
use crate::error::{Error, Result};
use crate::numeric::{Bounds, cold_path};

/// The first error that `check` finds, or [`Error::Empty`] if there is nothing to check.
pub(crate) fn check_each<const D: usize>(
    geometry: impl Slices,
    check: impl Fn(Candidate<D>) -> Result<()>,
) -> Result<()> {
    if vertices::count(geometry) == 0 {
        return Err(Error::Empty);
    }
    // Without a branch, this first pass is several times as fast as the one that finds the error.
    let mut all_pass = true;
    vertices::for_each(geometry, |vertex| all_pass &= check(vertex).is_ok());
    if all_pass {
        return Ok(());
    }
    let mut outcome = Ok(());
    vertices::for_each(geometry, |vertex| outcome = outcome.clone().and_then(|()| check(vertex)));
    outcome
}

#[inline]
pub(crate) fn finite<const D: usize>(vertex: Candidate<D>) -> Result<()> {
    let is_finite = vertex.at.iter().fold(true, |all, value| all & (value.abs() < f64::INFINITY));
    if is_finite { Ok(()) } else { Err(Error::NonFinite { index: vertex.index }) }
}

/// The box around one or two geometries whose vertices all pass `check`.
pub(crate) fn checked_bounds<const D: usize>(
    first: impl Slices,
    second: Option<impl Slices>,
    check: impl Fn(Candidate<D>) -> Result<()> + Copy,
) -> Result<Bounds<D>> {
    let bounds = extend_checked(Bounds::EMPTY, first, check)?;
    second.map_or(Ok(bounds), |second| extend_checked(bounds, second, check))
}

fn extend_checked<const D: usize>(
    mut bounds: Bounds<D>,
    geometry: impl Slices,
    check: impl Fn(Candidate<D>) -> Result<()>,
) -> Result<Bounds<D>> {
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
