use geo::{Bearing, Coord, Distance, Geodesic, GeodesicMeasure, Haversine, Point};
use geo_max_distance::{Error, MaxDistanceMeasure};
use geographiclib_rs::InverseGeodesic;

use crate::clouds::{DISC, GEODESIC_CIRCLE, GLOBE};
use crate::{indices, oracle};

fn assert_exhaustive(
    metric: &impl MaxDistanceMeasure,
    distance: impl Fn(Coord, Coord) -> f64,
    sizes: &[usize],
) {
    for (number, cloud) in GLOBE.iter().enumerate() {
        for (step, &n) in sizes.iter().enumerate() {
            let a = cloud.coords(n, n as u64);
            let pair = metric.farthest_pair(&a).unwrap();
            assert_eq!(
                (indices(&pair), pair.distance),
                oracle::exhaustive(&a, None, &distance),
                "{} of {n}",
                cloud.name
            );

            for other in [cloud, &GLOBE[(number + step + 1) % GLOBE.len()]] {
                let b = other.coords(n / 4 + 1, 7);
                let pair = metric.farthest_pair_between(&a, &b).unwrap();
                let expected = oracle::exhaustive(&a, Some(&b), &distance);
                assert_eq!(
                    (indices(&pair), pair.distance),
                    expected,
                    "{} of {n} to {}",
                    cloud.name,
                    other.name
                );
            }
        }
    }
}

fn by(metric: &impl Distance<f64, Point, Point>) -> impl Fn(Coord, Coord) -> f64 {
    |p, q| metric.distance(p.into(), q.into())
}

#[test]
fn wgs84_equals_an_exhaustive_search() {
    assert_exhaustive(&Geodesic, by(&Geodesic), &[1, 2, 3, 7, 20, 50, 70, 240]);
}

#[test]
fn haversine_equals_an_exhaustive_search() {
    assert_exhaustive(&Haversine, by(&Haversine), &[1, 2, 9, 70, 600]);
}

#[test]
fn other_ellipsoids_equal_an_exhaustive_search() {
    for flattening in [0.0, 1.0 / 169.8, 0.098, 0.3, -0.01, -0.2] {
        let body = geographiclib_rs::Geodesic::new(3_396_190.0, flattening);
        assert_exhaustive(&body, |p, q| body.inverse(p.y, p.x, q.y, q.x), &[5, 90]);
    }
    let mars = GeodesicMeasure::new(3_396_190.0, 1.0 / 169.8);
    assert_exhaustive(&mars, by(&mars), &[5, 90]);
}

/// Enough near ties that the search gives up on chords and turns to a pivot.
#[test]
fn dense_rings_equal_an_exhaustive_search() {
    let rings = ["geodesic circle", "wide circle", "nearly a great circle", "equator", "parallel"];
    for cloud in GLOBE.iter().filter(|cloud| rings.contains(&cloud.name)) {
        let points = cloud.coords(1100, 0);
        // The sphere is within 0.6% of the ellipsoid, so what it puts 2% short cannot win.
        let (_, on_sphere) = oracle::exhaustive(&points, None, by(&Haversine));
        let distance =
            |p, q| if by(&Haversine)(p, q) < 0.98 * on_sphere { 0.0 } else { by(&Geodesic)(p, q) };
        let pair = Geodesic.farthest_pair(&points).unwrap();
        assert_eq!(
            (indices(&pair), pair.distance),
            oracle::exhaustive(&points, None, distance),
            "{}",
            cloud.name
        );
    }
}

#[test]
fn a_large_circle_yields_its_one_longer_diameter() {
    let mut points = GEODESIC_CIRCLE.coords(30_000, 0);
    points[0].y += 1e-11;
    assert_eq!(indices(&Geodesic.farthest_pair(&points).unwrap()), (0, 15_000));
}

#[test]
fn the_ellipsoid_and_the_sphere_can_disagree_on_the_winner() {
    let cross = [(0.0, -10.02), (0.0, 10.02), (-10.0, 0.0), (10.0, 0.0)].map(Point::from);
    assert_eq!(indices(&Haversine.farthest_pair(&cross).unwrap()), (0, 1));
    assert_eq!(indices(&Geodesic.farthest_pair(&cross).unwrap()), (2, 3));
}

#[test]
fn a_latitude_may_pass_a_pole_by_rounding_only() {
    let to =
        |latitude: f64| Geodesic.max_distance(&[Point::new(0.0, 0.0), Point::new(0.0, latitude)]);
    assert_eq!(
        to(90.000_000_000_000_1),
        Ok(Geodesic.distance(Point::new(0.0, 0.0), Point::new(0.0, 90.0)))
    );
    assert_eq!(to(-90.001), Err(Error::LatitudeOutOfRange { index: 1, latitude: -90.001 }));
    assert_eq!(to(f64::NAN), Err(Error::NonFinite { index: 1 }));
}

#[test]
fn any_finite_longitude_is_measured() {
    let wound: Vec<_> =
        (0..99).map(|i| Point::new(f64::MAX / f64::from(2 * i - 99), f64::from(i) / 2.0)).collect();
    let unwound: Vec<_> =
        wound.iter().map(|point| Point::new(point.x() % 360.0, point.y())).collect();
    assert_eq!(Haversine.max_distance(&wound).unwrap(), Haversine.max_distance(&unwound).unwrap());
}

#[test]
fn an_inverse_flattening_passed_for_the_flattening_is_refused() {
    let point = Point::new(0.0, 0.0);
    assert_eq!(
        GeodesicMeasure::new(6_378_137.0, 298.25).max_distance(&point),
        Err(Error::InvalidEllipsoid)
    );
    assert_eq!(
        geographiclib_rs::Geodesic::new(f64::NAN, 0.0).max_distance(&point),
        Err(Error::InvalidEllipsoid)
    );
}

#[test]
fn crowds_at_both_poles_give_their_first_pair() {
    let poles = |n: u32| -> Vec<_> {
        (0..n)
            .map(|i| Coord {
                x: f64::from(i) * 0.7 % 360.0,
                y: [89.0, 90.0, -90.0][i as usize % 3],
            })
            .collect()
    };
    let (few, many) = (poles(600), poles(90_000));
    let expected = oracle::exhaustive(&few, None, by(&Geodesic));
    for pair in [
        Geodesic.farthest_pair(&few),
        Geodesic.farthest_pair(&many),
        Geodesic.farthest_pair_between(&many, &many),
    ] {
        assert_eq!(pair.map(|pair| (indices(&pair), pair.distance)), Ok(expected));
    }
}

#[test]
fn a_speck_and_the_ring_around_it_equal_an_exhaustive_search() {
    let ring = GEODESIC_CIRCLE.coords(500, 0);
    let speck: Vec<_> = DISC
        .coords(300, 0)
        .iter()
        .map(|&coord| coord * 1e-7 + Coord { x: 10.0, y: 50.0 })
        .collect();
    for (a, b) in [(&ring, &speck), (&speck, &ring)] {
        let pair = Geodesic.farthest_pair_between(a, b).unwrap();
        assert_eq!((indices(&pair), pair.distance), oracle::exhaustive(a, Some(b), by(&Geodesic)));
    }
}

#[test]
fn the_azimuth_is_the_bearing_of_each_metric() {
    let mars = GeodesicMeasure::new(3_396_190.0, 1.0 / 169.8);
    for cloud in GLOBE {
        let points = cloud.coords(40, 0);
        macro_rules! assert_bearing {
            ($($metric:expr),*) => {$(
                let pair = $metric.farthest_pair(&points).unwrap();
                let bearing = $metric.bearing(pair.start.into(), pair.end.into());
                assert!((pair.azimuth().unwrap() - bearing).abs() < 1e-9, "{}", cloud.name);
            )*};
        }
        assert_bearing!(Geodesic, Haversine, mars);
    }
    assert_eq!(Geodesic.farthest_pair(&[[0.0, 90.0], [70.0, 90.0]]).unwrap().azimuth(), None);
}
