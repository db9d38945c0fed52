//! The farthest pair in the plane, by Skala and Majdisova's space subdivision.
//!
//! The paper's stages are [`extreme_polygon`] (its section 2.1), [`polar_sectors`] (2.2),
//! [`recheck`] (2.3) and [`grid`] (2.4 and 2.5). In front of them, [`small`] takes inputs too short
//! to subdivide and the others thin the input: [`blocks`] by boxes, then the radial filter by distance
//! or, if much is left, [`scan`] in a single read. Behind them, [`hull`] bounds the worst case.

mod blocks;
mod buckets;
mod extreme_polygon;
mod grid;
mod hull;
pub(crate) mod observer;
pub(crate) mod point;
mod polar_sectors;
mod recheck;
mod scan;
mod sieve;
mod small;
pub(crate) mod subdivision;
#[cfg(test)]
mod tests;
mod triangle;

use pulp::Arch;

use super::pair::MeasuredPair;
use super::radial_filter::OuterVertices;
use super::vertices::{self, NO_SECOND, VertexSlices};
use crate::error::Error;
use blocks::FarBlocks;
use hull::Hull;
use point::Point;
use scan::Survivors;
use subdivision::subdivide;

/// A shorter input is in the cache, where a few cheap reads beat one clever one.
const MIN_SCANNED: usize = 1 << 16;

#[inline]
pub(crate) fn within(geometry: &(impl VertexSlices + ?Sized)) -> Result<MeasuredPair<2>, Error> {
    within_on(Arch::new(), geometry)
}

#[inline]
fn within_on(
    arch: Arch,
    geometry: &(impl VertexSlices + ?Sized),
) -> Result<MeasuredPair<2>, Error> {
    let count = vertices::count(geometry);
    if count <= small::LIMIT {
        return small::farthest_pair(arch, geometry, count);
    }
    let survivors = sift(arch, geometry, count)?;
    Ok(if survivors.are_on_hull {
        Hull::new(survivors.points).farthest_pair()
    } else {
        subdivide(survivors.points, None, &mut ())
    })
}

/// Thins the input ahead of the paper's stages, without copying it.
pub(crate) fn sift(
    arch: Arch,
    geometry: &(impl VertexSlices + ?Sized),
    count: usize,
) -> Result<Survivors, Error> {
    match FarBlocks::new(arch, geometry, count, |firsts| within_on(arch, firsts).ok()) {
        Some(blocks) => sift_vertices(arch, &blocks, vertices::count(&blocks)),
        None => sift_vertices(arch, geometry, count),
    }
}

fn sift_vertices(
    arch: Arch,
    geometry: &(impl VertexSlices + ?Sized),
    count: usize,
) -> Result<Survivors, Error> {
    if count < MIN_SCANNED {
        let (outer, _) = OuterVertices::cartesian(geometry, NO_SECOND)?;
        return Ok(Survivors { points: outer.vertices, are_on_hull: false });
    }
    scan::survivors(arch, geometry)
}

pub(crate) fn between(
    first: &(impl VertexSlices + ?Sized),
    second: &(impl VertexSlices + ?Sized),
) -> Result<MeasuredPair<2>, Error> {
    Ok(hull_of(first)?.farthest_pair_to(&hull_of(second)?))
}

/// The only vertices that can end a farthest pair, whatever other vertices join them.
pub(crate) fn contenders(geometry: &(impl VertexSlices + ?Sized)) -> Result<Vec<Point>, Error> {
    Ok(hull_of(geometry)?.into_corners())
}

fn hull_of(geometry: &(impl VertexSlices + ?Sized)) -> Result<Hull, Error> {
    Ok(scan::survivors(Arch::new(), geometry)?.into_hull())
}
