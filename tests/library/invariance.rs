//! What must not matter: where on its parallel a shape lies, on which side of the equator, and how its rings are listed.

use geo::{Coord, Euclidean, Geodesic, LineString, MapCoords, MultiPolygon, Polygon, coord};
use geo_max_distance::{LongestInteriorLineMeasure, MaxDistanceMeasure, MinWidthMeasure, Repaired};

use crate::clouds::rng;
use crate::polygons::{ALIGNED, FAMILIES, in_lon_lat};

fn with_rings(shape: &MultiPolygon, change: impl Fn(&mut Vec<Coord>)) -> MultiPolygon {
    let ring = |ring: &LineString| {
        let mut vertices = ring.0[1..].to_vec();
        change(&mut vertices);
        LineString(vertices)
    };
    shape
        .iter()
        .map(|it| Polygon::new(ring(it.exterior()), it.interiors().iter().map(ring).collect()))
        .collect()
}

#[track_caller]
fn check(
    metric: impl LongestInteriorLineMeasure + MaxDistanceMeasure + MinWidthMeasure,
    name: &str,
    shape: &MultiPolygon,
    share: f64,
) {
    let measures = |shape: &MultiPolygon| {
        let inside = metric.longest_interior_line(&Repaired(shape)).unwrap();
        (
            [
                metric.max_distance(shape).unwrap(),
                metric.min_width(shape).unwrap(),
                inside.distance,
            ],
            inside.was_repaired,
        )
    };
    let shifted = |east: f64| shape.map_coords(|at| coord! { x: at.x + east, y: at.y });
    let (expected, was_repaired) = measures(shape);
    for (change, other) in [
        ("one east", shifted(1.0)),
        ("far east", shifted(141.0)),
        ("far west", shifted(-83.0)),
        ("mirrored", shape.map_coords(|at| coord! { x: at.x, y: -at.y })),
        ("reversed", with_rings(shape, |ring| ring.reverse())),
        ("started elsewhere", with_rings(shape, |ring| ring.rotate_left(2))),
    ] {
        let found = measures(&other);
        let agree = found.0.iter().zip(expected).all(|(a, b)| (a - b).abs() <= share * b);
        assert!(agree && found.1 == was_repaired, "{name}, {change}: {found:?}, not {expected:?}");
    }
}

#[test]
fn a_shift_a_mirror_and_the_order_of_a_ring_change_an_answer_by_rounding_only() {
    for (name, make) in FAMILIES.into_iter().chain(ALIGNED) {
        for seed in 0..8 {
            let shape = make(&mut rng(seed));
            check(&Euclidean, &format!("{name} {seed}"), &shape, 1e-14);
            // The shift would round a vertex off the slanted edge that it touches, to either side.
            for corner in [[9.0, 50.0], [31.7, 0.0], [38.95, -72.0]]
                .into_iter()
                .filter(|_| name != "rings that touch")
            {
                check(
                    &Geodesic,
                    &format!("{name} {seed} at {corner:?}"),
                    &in_lon_lat(&shape, corner),
                    1e-9,
                );
            }
        }
    }
}

#[test]
fn a_hole_that_touches_a_meridian_or_shares_one_with_another_does_so_anywhere() {
    let square = |[x, y]: [f64; 2], size: f64| {
        geo::Rect::new([x, y], [x + size, y + size]).to_polygon().into_inner().0
    };
    let holes = vec![
        vec![[0.0, 3.0], [2.0, 2.0], [2.0, 4.0]].into(),
        square([3.0, 1.0], 5.0),
        square([8.0, 2.0], 2.0),
        square([8.0, 5.0], 3.0),
    ];
    let shape = MultiPolygon::from(Polygon::new(square([0.0, 0.0], 12.0), holes));
    for corner in [[9.0, 50.0], [17.3, -33.0], [179.95, 10.0]] {
        check(&Geodesic, &format!("{corner:?}"), &in_lon_lat(&shape, corner), 1e-9);
        assert!(Geodesic.longest_interior_line(&in_lon_lat(&shape, corner)).is_ok());
    }
}
