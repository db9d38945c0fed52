//! Geodesic and 3D searches: beside an exhaustive one, and as the input grows tenfold.
//!
//! `cargo bench --bench curved -- [coast] [growth] [worst]`

#[path = "../tests/support/oracle.rs"]
mod oracle;
mod support;

use geo::{Coord, CoordsIter, Distance, Euclidean, Geodesic, Haversine};
use geo_max_distance::{MaxDistance, MaxDistanceMeasure};
use support::clouds::{BALL, GEODESIC_CIRCLE, GLOBE, REGION, SPHERE, WORLD};
use support::{Timed, header, pool, race, wants};

fn main() {
    pool(1).install(|| {
        if wants("coast") {
            coast();
        }
        if wants("growth") {
            growth();
        }
        if wants("worst") {
            worst_cases();
        }
    });
}

fn geodesic(p: Coord, q: Coord) -> f64 {
    Geodesic.distance(p.into(), q.into())
}

fn coast() {
    let (_, iceland) = support::coasts().into_iter().find(|(name, _)| name == "Iceland").unwrap();
    let coords: Vec<_> = iceland.coords_iter().collect();
    let [ours] = race(101, [&mut || Geodesic.max_distance(&iceland).unwrap()]);
    let [exhaustive] = race(1, [&mut || oracle::exhaustive(&coords, None, geodesic).1]);
    header("Coastline | ms | exhaustive, ms | share");
    let share = 100.0 / ours.speed_up(exhaustive);
    println!(
        "| Iceland, {} vertices | {:.3} | {:.0} | {share:.4}% |",
        coords.len(),
        ours.ms(),
        exhaustive.ms()
    );
}

fn growth() {
    header("Points | 10⁵, ms | 10⁶, ms | growth");
    for cloud in [REGION, WORLD, GEODESIC_CIRCLE] {
        let distance = |p: &[f64; 2], q: &[f64; 2]| geodesic((*p).into(), (*q).into());
        grow(cloud, distance, oracle::coords, |coords| Geodesic.max_distance(coords).unwrap());
    }
    for cloud in [BALL, SPHERE] {
        let distance = |p: &[f64; 3], q: &[f64; 3]| {
            (0..3).map(|axis| (p[axis] - q[axis]).powi(2)).sum::<f64>().sqrt()
        };
        grow(cloud, distance, <[_]>::to_vec, |points| points.max_distance().unwrap());
    }
}

/// The two inputs whose cost grows faster than n log n.
fn worst_cases() {
    header("Worst case | n | ms | ms for 10 n | growth");
    let row = |name: &str, n: usize, measure: &dyn Fn(usize) -> Timed| {
        let (small, large) = (measure(n), measure(10 * n));
        let growth = large.seconds / small.seconds;
        println!("| {name} | {n} | {:.1} | {:.0} | {growth:.0} |", small.ms(), large.ms());
    };
    row("between two concentric spheres", 100_000, &|n| {
        let (outer, inner) =
            (SPHERE.points(n, 1), oracle::placed(&SPHERE.points(n, 2), (0.5, 0.0)));
        let [timed] = race(1, [&mut || Euclidean.max_distance_between(&outer, &inner).unwrap()]);
        assert!((1.4999..1.500001).contains(&timed.answer));
        timed
    });
    row("`Haversine`, clusters within metres of antipodes", 2000, &|n| {
        let cloud = GLOBE.iter().find(|cloud| cloud.name == "antipodes within metres").unwrap();
        let points = cloud.points(n, 1);
        let [timed] = race(1, [&mut || Haversine.max_distance(&points).unwrap()]);
        assert!((Haversine.radius() * std::f64::consts::PI - timed.answer).abs() < 1.0);
        timed
    });
}

/// Times three seeds together, since a cloud's cost depends on its luck.
fn grow<P, V>(
    cloud: support::clouds::Cloud<P>,
    distance: impl Fn(&P, &P) -> f64,
    convert: impl Fn(&[P]) -> Vec<V>,
    measure: impl Fn(&Vec<V>) -> f64,
) {
    let [small, large] = [100_000, 1_000_000].map(|n| {
        [1, 2, 3].map(|seed| {
            let points = cloud.points(n, seed);
            let input = convert(&points);
            // No exhaustive search is possible here. The answer must at least beat walking from
            // farthest point to farthest point, which on these shapes comes within a percent.
            let farthest = |from| {
                points
                    .iter()
                    .map(|to| (distance(from, to), to))
                    .max_by(|a, b| a.0.total_cmp(&b.0))
                    .unwrap()
            };
            let (walked, _) = farthest(farthest(&points[0]).1);
            assert!(
                (walked * (1.0 - 1e-15)..1.01 * walked).contains(&measure(&input)),
                "{}",
                cloud.name
            );
            input
        })
    });
    let [small, large] = race(
        3,
        [&mut || small.iter().map(&measure).sum(), &mut || large.iter().map(&measure).sum()],
    );
    println!(
        "| {} | {:.1} | {:.0} | {:.1} |",
        cloud.name,
        small.ms() / 3.0,
        large.ms() / 3.0,
        large.seconds / small.seconds
    );
}
