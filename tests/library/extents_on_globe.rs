//! The width and the line inside in lon/lat, against Karney's geodesics alone.

use geo::{
    Coord, CoordsIter, Distance, Geodesic, LinesIter, MapCoords, MultiPolygon, Polygon, coord, wkt,
};
use geo_max_distance::{
    Error, LongestInteriorLine, LongestInteriorLineMeasure, MaxDistance, MinWidthMeasure,
};
use geographiclib_rs::{DirectGeodesic, InverseGeodesic};

use crate::clouds::rng;
use crate::polygons::FAMILIES;

/// The equator, a middle latitude, the antimeridian, both poles, and beside one.
const CENTRES: [[f64; 2]; 6] =
    [[0.0, 0.0], [14.4, 50.1], [180.0, -17.0], [0.0, 90.0], [77.0, -90.0], [-179.99, 89.95]];

/// From Karney's gnomonic map around `centre`, in metres. On it, geodesics within 10 km are straight to 0.1 mm.
fn lon_lat([lon, lat]: [f64; 2], at: Coord) -> Coord {
    let (earth, azimuth, radius) =
        (geographiclib_rs::Geodesic::wgs84(), at.x.atan2(at.y).to_degrees(), at.x.hypot(at.y));
    let (mut length, mut place) = (radius, Coord::zero());
    for _ in 0..8 {
        let (y, x, _, reduced, scale, _): (f64, f64, f64, f64, f64, f64) =
            earth.direct(lat, lon, azimuth, length);
        (length, place) = (length - (reduced - radius * scale) * scale, coord! { x: x, y: y });
    }
    place
}

/// So many metres across, and around the origin.
fn sized(shape: MultiPolygon, metres: f64) -> MultiPolygon {
    let pair = shape.farthest_pair().unwrap();
    shape.map_coords(|at| (at - (pair.start + pair.end) / 2.0) * (metres / pair.distance))
}

/// How far `at` is to the right of the geodesic through `from` and `to`, by walking to its nearest point.
fn offset([from, to]: [Coord; 2], at: Coord) -> f64 {
    let earth = geographiclib_rs::Geodesic::wgs84();
    let (_, azimuth, _, _): (f64, f64, f64, f64) = earth.inverse(from.y, from.x, to.y, to.x);
    let (mut along, mut across) = (0.0, 0.0);
    for _ in 0..8 {
        let (lat, lon, heading): (f64, f64, f64) = earth.direct(from.y, from.x, azimuth, along);
        let (distance, bearing, _, _): (f64, f64, f64, f64) = earth.inverse(lat, lon, at.y, at.x);
        let (sin, cos) = (bearing - heading).to_radians().sin_cos();
        (along, across) = (along + distance * cos, distance * sin);
    }
    across
}

#[test]
fn the_width_is_right_to_a_millionth_at_20_km_and_within_its_uncertainty_beyond() {
    for (centre, seed) in CENTRES.into_iter().zip(0..) {
        for (metres, thinness) in
            [(20.0, 1.0), (20e3, 1.0), (20e3, 1e-3), (500e3, 1.0), (3000e3, 0.1), (3000e3, 1.0)]
        {
            let star = FAMILIES[0].1(&mut rng(seed))
                .map_coords(|at| coord! { x: at.x + at.y * thinness, y: at.x - at.y * thinness });
            let hull = geo::ConvexHull::convex_hull(&sized(star, metres))
                .map_coords(|at| lon_lat(centre, at));
            let gap = |edge: geo::Line| {
                hull.coords_iter()
                    .map(|at| offset([edge.start, edge.end], at).abs())
                    .fold(0.0, f64::max)
            };
            let expected = hull.lines_iter().map(gap).fold(f64::INFINITY, f64::min);

            let width = Geodesic.width(&hull).unwrap();
            let allowed = if metres <= 20e3 { 1e-6 } else { width.uncertainty } * expected;
            assert!(
                (width.distance - expected).abs() <= allowed,
                "{centre:?}, {metres}: {width:?}, not {expected}"
            );
            let drawn = Geodesic.distance(width.line.start_point(), width.line.end_point());
            assert!(
                (drawn - expected).abs() <= 2.0 * allowed,
                "{centre:?}, {metres}: {drawn}, not {expected}"
            );
        }
    }
}

#[test]
fn the_line_inside_is_right_to_a_millionth_at_20_km() {
    for (centre, seed) in CENTRES.into_iter().zip(0..) {
        // In these two families no three vertices are on one line, which rounding would bend.
        for (name, make) in [FAMILIES[0], FAMILIES[2]] {
            for metres in [20.0, 20e3] {
                let flat = sized(make(&mut rng(seed)), metres);
                let on_map = flat.longest_interior_line().unwrap();
                let [start, end] =
                    [on_map.start, on_map.end].map(|end| lon_lat(centre, end).into());
                let expected = Geodesic.distance(start, end);
                let line = Geodesic
                    .longest_interior_line(&flat.map_coords(|at| lon_lat(centre, at)))
                    .unwrap();
                assert!(
                    (line.distance - expected).abs() <= 1e-6 * expected,
                    "{name}, {centre:?}: {line:?}, not {expected}"
                );
                assert!(line.uncertainty < 1e-6);
            }
        }
    }
}

#[test]
fn a_long_line_grazes_its_corner_within_its_uncertainty() {
    let field = wkt!(POLYGON((0. 0., 400. 0., 400. 75., 100. 75., 100. 350., 0. 350., 0. 0.)));
    for centre in CENTRES {
        for metres in [500e3, 5000e3] {
            let land = sized(field.clone().into(), metres).map_coords(|at| lon_lat(centre, at));
            let (line, corners) =
                (Geodesic.longest_interior_line(&land).unwrap(), &land.0[0].exterior().0);
            assert_eq!(line.start, corners[1]);
            for stray in [
                offset([line.start, line.end], corners[3]),
                offset([corners[5], corners[0]], line.end),
            ] {
                assert!(
                    stray.abs() <= line.uncertainty * line.distance,
                    "{centre:?}, {metres}: {stray} m, {line:?}"
                );
            }
        }
    }
}

#[test]
fn a_cap_that_is_cut_open_to_the_pole_is_one_area() {
    let shore = [
        [-180.0, -89.9],
        [-100.0, -89.92],
        [-60.0, -89.98],
        [-10.0, -89.91],
        [90.0, -89.93],
        [180.0, -89.9],
    ];
    let [closed, cut]: [f64; 2] = [&[][..], &[[180.0, -90.0], [-180.0, -90.0]]].map(|seam| {
        let cap = Polygon::new([&shore[..], seam].concat().into(), Vec::new());
        Geodesic.longest_interior_line(&cap).unwrap().distance
    });
    assert!((closed - cut).abs() < 1e-6 && (20e3..23e3).contains(&cut), "{closed}, {cut}");
}

#[test]
fn points_on_one_geodesic_have_no_width() {
    for line in
        [[[5.0, 40.0], [5.0, 40.03], [5.0, 40.1]], [[179.9, 0.0], [-180.0, 0.0], [-179.8, 0.0]]]
    {
        assert_eq!(Geodesic.min_width(&line), Ok(0.0));
    }
}

#[test]
fn what_no_flat_map_holds_is_refused() {
    let ocean = wkt!(POLYGON((0. 0., 100. 0., 50. 10., 50. 40., 0. 0.)));
    assert_eq!(Geodesic.min_width(&ocean), Err(Error::TooWide));
    assert_eq!(Geodesic.longest_interior_line(&ocean), Err(Error::TooWide));
}
