//! Long inputs in lon/lat, in 3D and on a grid, and lon/lat features, beside what they cost at least.
//!
//! `cargo bench --bench large -- [places] [sweep] [solids] [plane] [features] [hulls]`
//!
//! With `GEO_MAX_DISTANCE_SIMD=avx2` it times AVX2 on a processor that also has AVX-512.

mod support;

use geo::{Coord, Distance, Euclidean, Geodesic, LineString};
use geo_max_distance::{MaxDistance, MaxDistanceMeasure, MinEnclosingCircle, MinRectangle};
use support::clouds::{self, Cloud, moved_to};
use support::{Timed, header, pool, race, reads, wants};

const COUNT: usize = 10_000_000;

fn main() {
    let sections: [(_, fn()); 6] = [
        ("places", places),
        ("sweep", sweep),
        ("solids", solids),
        ("plane", plane),
        ("features", features),
        ("hulls", hulls),
    ];
    for (_, section) in sections.into_iter().filter(|(name, _)| wants(name)) {
        pool(1).install(section);
    }
}

/// The reads that the geodesic diameter takes.
fn on_globe(points: &[[f64; 2]]) -> (Timed, f64) {
    let timed = reads(points.as_flattened(), 7, &mut || Geodesic.max_distance(points).unwrap());
    // The search between two geometries has no sieve.
    assert_eq!(Geodesic.max_distance_between(points, points), Ok(timed.0.answer));
    timed
}

fn row(name: &str, (timed, reads): (Timed, f64)) {
    println!("| {name} | {:.0} | {reads:.1} |", timed.ms());
}

fn places() {
    header("10⁷ points in lon/lat | ms | reads");
    for (name, cloud, centre, km) in [
        ("40 towns", clouds::REAL[2], [10.0, 50.0], 300.0),
        ("a track", clouds::TRACK, [10.0, 50.0], 0.01),
        ("a smooth ring", clouds::SMOOTH, [10.0, 50.0], 200.0),
        ("a smooth ring of a continent's size", clouds::SMOOTH, [20.0, 5.0], 2500.0),
        ("a continent's coast", clouds::COAST, [20.0, 5.0], 2000.0),
        ("a continent, filled", clouds::TRIANGLE, [-70.0, -40.0], 5000.0),
        ("a disc across the antimeridian", clouds::DISC, [180.0, -17.0], 500.0),
        ("a disc around a pole", clouds::DISC, [0.0, -90.0], 1500.0),
    ] {
        row(name, on_globe(&moved_to(&cloud.points(COUNT, 1), centre, km)));
    }
}

fn sweep() {
    let (points, sizes) =
        (clouds::PAPER[0].points(COUNT, 1), [10.0, 1000.0, 8000.0, 14_000.0, 20_000.0]);
    header(&format!(
        "Reads for an ellipse, by its length in km | {}",
        sizes.map(|it| it.to_string()).join(" | ")
    ));
    for centre in [[0.0, 0.0], [10.0, 50.0], [180.0, -20.0], [-100.0, 80.0], [0.0, 90.0]] {
        let cells =
            sizes.map(|km| format!("{:.1}", on_globe(&moved_to(&points, centre, km / 4.0)).1));
        println!("| at {centre:?} | {} |", cells.join(" | "));
    }
}

fn solids() {
    header("10⁷ points in 3D | ms | reads");
    for cloud in clouds::LARGE_SOLIDS.into_iter().chain([clouds::BALL]) {
        let points = cloud.points(COUNT, 1);
        let timed = reads(points.as_flattened(), 7, &mut || points.max_distance().unwrap());
        assert_eq!(Euclidean.max_distance_between(&points, &points), Ok(timed.0.answer));
        row(cloud.name, timed);
    }
}

fn plane() {
    header("10⁷ points in the plane | ms | reads");
    for cloud in [clouds::RASTER, clouds::SMOOTH, clouds::OUTLINE] {
        let points = cloud.points(COUNT, 1);
        let timed = reads(points.as_flattened(), 7, &mut || points.max_distance().unwrap());
        // This goes by the two hulls.
        assert_eq!(Euclidean.max_distance_between(&points, &points), Ok(timed.0.answer));
        row(cloud.name, timed);
    }
}

fn hulls() {
    header("Reads for 10⁷ points | circle | rectangle");
    for cloud in [&clouds::PAPER[..], &[clouds::DISC, clouds::REAL[2], clouds::RASTER]].concat() {
        let points = cloud.points(COUNT, 1);
        let (circle, circle_reads) =
            reads(points.as_flattened(), 7, &mut || points.min_enclosing_circle().unwrap().radius);
        let (long, long_reads) =
            reads(points.as_flattened(), 7, &mut || points.min_rectangle().unwrap().long);
        let length = points.max_distance().unwrap();
        assert!(
            (0.4999..0.578).contains(&(circle.answer / length))
                && (0.707..=1.0).contains(&(long.answer / length))
        );
        println!("| {} | {circle_reads:.1} | {long_reads:.1} |", cloud.name);
    }
}

fn features() {
    const SIZES: [usize; 7] = [8, 16, 32, 64, 256, 1000, 4000];
    header(&format!(
        "Multiple of the plane and one geodesic, by vertices | {}",
        SIZES.map(|n| n.to_string()).join(" | ")
    ));
    for (name, cloud, km) in [
        ("coasts", clouds::COAST, 2.0),
        ("jagged rings", clouds::STAR, 2.0),
        ("tracks", clouds::TRACK, 0.02),
        ("buffers of 100 m", clouds::CIRCLE, 0.1),
        ("buffers of 5 km", clouds::CIRCLE, 5.0),
    ] {
        println!(
            "| {name} | {} |",
            SIZES.map(|n| format!("{:.1}", feature_cost(cloud, n, km))).join(" | ")
        );
    }
}

/// The features are rounded to 7 decimals in lon/lat, and lie in a UTM zone in the plane.
fn feature_cost(cloud: Cloud, n: usize, km: f64) -> f64 {
    let made = |seed: u64| {
        let points = cloud.points(n, seed);
        let place = [-170.0 + (seed * 37 % 340) as f64, -60.0 + (seed * 13 % 130) as f64];
        let rounded = |at: [f64; 2]| Coord::from(at.map(|it| (it * 1e7).round() / 1e7));
        let flat = |&[x, y]: &[f64; 2]| {
            Coord::from([5e5 + seed as f64 + 1e3 * km * x, 5.5e6 + 1e3 * km * y])
        };
        let lon_lat: LineString = moved_to(&points, place, km).into_iter().map(rounded).collect();
        (lon_lat, points.iter().map(flat).collect::<LineString>())
    };
    let (lon_lat, flat): (Vec<_>, Vec<_>) = (0..(200_000 / n) as u64).map(made).unzip();
    let one_geodesic = |line: &LineString| Geodesic.distance(line[0].into(), line[n / 2].into());
    let [ours, plane, geodesic] = race(
        9,
        [
            &mut || lon_lat.iter().map(|it| Geodesic.max_distance(it).unwrap()).sum(),
            &mut || flat.iter().map(|it| it.max_distance().unwrap()).sum(),
            &mut || lon_lat.iter().map(one_geodesic).sum(),
        ],
    );
    assert!((ours.answer / plane.answer - 1.0).abs() < 1e-3);
    ours.seconds / (plane.seconds + geodesic.seconds)
}
