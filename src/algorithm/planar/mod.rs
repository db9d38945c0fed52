//! The farthest pair in the plane, by Skala and Majdisova's space subdivision.
//!
//! [`subdivision`] runs the paper's stages: [`extreme_polygon`] (its section 2.1), [`polar_sectors`]
//! with the radii of [`sector_pairs`] (2.2 and 2.3), and [`grid`] (2.4 and 2.5). An input too long for
//! the cache first goes through the [`sieve`] or else through [`scan`], which reads it once through an
//! [`inner_polygon`]. What is left in the end goes to [`all_pairs`] or, if that is much, to [`hull`].
//! A [`convex_ring`] is a hull already.

mod all_pairs;
mod buckets;
mod convex_ring;
mod edges;
pub(crate) mod extreme_polygon;
mod extremes;
pub(crate) mod filter;
mod grid;
pub(crate) mod hull;
pub(crate) mod indexed_hull;
pub(crate) mod inner_polygon;
pub(crate) mod near_ends;
pub(crate) mod observer;
mod polar_sectors;
mod scan;
mod sector_pairs;
pub(crate) mod subdivision;
#[cfg(test)]
mod tests;
pub(crate) mod wrapping;

use super::candidate::Point;
use super::pair::MeasuredPair;
use super::sieve::{self, Cartesian};
use super::validation::{check_each, finite};
use super::vertices::{self, Slices};
use crate::error::Result;
use crate::numeric::Arch;
use extreme_polygon::ExtremePolygon;
use hull::Hull;

use scan::Scan;
use subdivision::{FEW, from_sectors_on, subdivide};

/// A shorter input is in the cache, where a few cheap reads beat one clever one.
const MIN_SCANNED: usize = 1 << 17;
/// The same where the whole hull is wanted, so that fewer of the cheap stages apply.
const MIN_SCANNED_FOR_HULL: usize = 1 << 15;
/// Up to this many pairs between two geometries, trying all is faster than two hulls.
const MAX_PAIRS_BETWEEN: usize = 512;

#[inline]
pub(crate) fn within(arch: Arch, geometry: impl Slices) -> Result<MeasuredPair<2>> {
    match vertices::count(geometry) {
        count @ ..=FEW => all_pairs::of_geometry(arch, geometry, count),
        count => within_many(arch, geometry, count),
    }
}

fn within_many(arch: Arch, geometry: impl Slices, count: usize) -> Result<MeasuredPair<2>> {
    let search = |points: &[Point]| within(arch, points);
    let sieved = (count >= MIN_SCANNED)
        .then(|| sieve::farthest_pair(arch, &Cartesian::new, geometry, &search));
    if let Some(pair) =
        sieved.flatten().or_else(|| convex_ring::farthest_pair(arch, geometry, count))
    {
        return Ok(pair);
    } else if count < MIN_SCANNED {
        return subdivide(arch, geometry, &mut ());
    } else if let Some(corners) = sift(arch, geometry)? {
        return Ok(subdivide(arch, &corners[..], &mut ())?.among(&corners));
    }
    // The points lie on their hull, so no polygon inside it discards them. Pairs of sectors may.
    Ok(match ExtremePolygon::find(arch, geometry) {
        Some(polygon) => from_sectors_on(arch, geometry, |index| index, &polygon.bounds, &mut ()),
        None => hull_of(arch, geometry)?.farthest_pair(),
    })
}

/// The corners of the hull by index, if the input is long enough for a single read and suits one.
pub(crate) fn sift(arch: Arch, geometry: impl Slices) -> Result<Option<Vec<Point>>> {
    let count = vertices::count(geometry);
    let scan = (count >= MIN_SCANNED).then(|| Scan::new(arch, geometry, count));
    let Some(scan) = scan.filter(|scan| !scan.is_crowded) else { return Ok(None) };
    let mut corners = scan.hull(geometry)?.into_corners();
    corners.sort_unstable_by_key(|corner| corner.index);
    Ok(Some(corners))
}

pub(crate) fn between(
    arch: Arch,
    first: impl Slices,
    second: impl Slices,
) -> Result<MeasuredPair<2>> {
    if vertices::count(first).saturating_mul(vertices::count(second)) <= MAX_PAIRS_BETWEEN {
        return all_pairs::between(first, second);
    }
    Ok(hull_of(arch, first)?.farthest_pair_to(&hull_of(arch, second)?))
}

/// Its corners are the only vertices that can end a farthest pair, whatever others join them.
pub(crate) fn hull_of(arch: Arch, geometry: impl Slices) -> Result<Hull> {
    let count = vertices::count(geometry);
    let scan = (count >= MIN_SCANNED_FOR_HULL).then(|| Scan::new(arch, geometry, count));
    if let Some(scan) = scan.filter(|scan| !scan.is_all_corners) {
        return scan.hull(geometry);
    }
    let of_all =
        || check_each::<2>(geometry, finite).map(|()| Hull::new(vertices::collect(geometry)));
    Hull::of_geometry(arch, geometry).map_or_else(of_all, Ok)
}
