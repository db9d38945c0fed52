//! The discards in lon/lat, on vertices that are only just outside a ring of geodesics.

use std::cell::Cell;

use geo::{Bearing, Destination, Distance, GeodesicMeasure, Point};
use rand::RngExt;

use super::ellipsoid::Ellipsoid;
use super::{far_from_centre, farthest_pair, polygon, regional};
use crate::algorithm::candidate::Contenders;
use crate::algorithm::clouds::{COAST, REGION, WORLD, rng};
use crate::algorithm::planar::point::Points;
use crate::algorithm::vertices::NO_SECOND;

/// Three or four corners around `centre`, then a vertex a millimetre outside each of their edges, and
/// then vertices well inside. Returns how many are not of the last kind.
fn ring(ellipsoid: Ellipsoid, centre: Point, radius: f64, seed: u64) -> (Vec<[f64; 2]>, usize) {
    let (globe, mut rng) =
        (GeodesicMeasure::new(ellipsoid.radius, ellipsoid.flattening), rng(seed));
    let (count, turn) = (rng.random_range(3..=4), rng.random_range(0.0..360.0));
    let corner = |number| {
        globe.destination(centre, turn + 360.0 * f64::from(number) / f64::from(count), radius)
    };
    let mut points: Vec<_> = (0..count).map(corner).collect();
    for (from, to) in (0..count).map(|number| (corner(number), corner(number + 1))) {
        let way = rng.random_range(0.2..0.8) * globe.distance(from, to);
        let on_edge = globe.destination(from, globe.bearing(from, to), way);
        points.push(globe.destination(on_edge, globe.bearing(on_edge, to) - 90.0, 0.001));
    }
    let outer = points.len();
    points.extend(
        (0..70).map(|number| globe.destination(centre, f64::from(5 * number), 0.1 * radius)),
    );
    (points.into_iter().map(Into::into).collect(), outer)
}

#[test]
fn no_vertex_outside_the_geodesic_hull_is_discarded() {
    let (mut polygons, mut thinned) = (0, 0);
    for (seed, centre) in (0..).zip(WORLD.points(1500, 0)) {
        let flattening = [Ellipsoid::WGS84.flattening, 0.0, 0.02, -0.02][seed as usize % 4];
        let ellipsoid = Ellipsoid { flattening, ..Ellipsoid::WGS84 };
        let radius = [3e2, 2e4, 3e5, 1.5e6, 3.5e6][seed as usize % 5];
        let (points, outer) = ring(ellipsoid, centre.into(), radius, seed);

        let mut kept = Points::new();
        if polygon::keep_outside(ellipsoid, &points, &mut kept) {
            assert!(kept.iter().map(|vertex| vertex.index).take(outer).eq(0..outer), "{seed}");
            polygons += usize::from(kept.len() == outer);
        }
        let kept = regional::contenders(ellipsoid, &points).kept().unwrap();
        assert!(kept.iter().copied().take(outer).eq(0..outer), "{seed}");
        thinned += usize::from(kept.len() == outer);
    }
    assert!(polygons > 900 && thinned > 1400, "{polygons} and {thinned} lost their inside");
}

#[test]
fn a_region_is_thinned_to_its_hull_and_the_world_to_two_far_vertices() {
    assert!(
        regional::contenders(Ellipsoid::WGS84, &REGION.points(50_000, 0)).kept().unwrap().len()
            < 200
    );

    let world = WORLD.points(500, 0);
    let Contenders::PastRegion([one, other]) = regional::contenders(Ellipsoid::WGS84, &world)
    else {
        panic!("it was thinned")
    };
    let distance = geo::Geodesic.distance(world[one].into(), world[other].into());
    assert!(regional::is_past(Ellipsoid::WGS84, distance));
}

#[test]
fn the_discards_leave_what_the_manual_says() {
    let (ellipsoid, mut kept) = (Ellipsoid::WGS84, Points::new());
    let coast: Vec<_> = COAST.points(3000, 1).iter().map(|[x, y]| [10.0 + x, 50.0 + y]).collect();
    assert!(polygon::keep_outside(ellipsoid, &coast, &mut kept));
    let distance = |p: [f64; 2], q: [f64; 2]| geo::Geodesic.distance(p.into(), q.into());
    let outer = far_from_centre(ellipsoid, &distance, &kept[..], NO_SECOND).unwrap();
    let solved = Cell::new(0);
    let counted = |p, q| {
        solved.set(solved.get() + 1);
        distance(p, q)
    };
    farthest_pair(ellipsoid, &counted, &coast, NO_SECOND).unwrap();
    assert_eq!((kept.len(), outer.vertices.len(), solved.get()), (581, 24, 1));
}
