//! The kernel against an exact brute force, on each instruction set that this CPU has.

#[path = "../../../tests/support/clouds.rs"]
mod clouds;
#[path = "../../../tests/support/oracle.rs"]
mod oracle;

use geo_types::{LineString, MultiLineString};
use pulp::Arch;

use super::hull::Hull;
use super::{MIN_SCANNED, contenders, scan, small, subdivide, within_on};
use crate::algorithm::vertices;
use crate::{Error, Stage, Tracer};
use clouds::{AWKWARD, Cloud, PAPER};
use oracle::{PLACEMENTS, coords, placed};

fn instruction_sets() -> Vec<Arch> {
    let sets = [Arch::Scalar, Arch::new()].into_iter();
    #[cfg(target_arch = "x86_64")]
    let sets = sets.chain(pulp::x86::V3::try_new().map(Arch::V3));
    sets.collect()
}

fn all_clouds() -> impl Iterator<Item = Cloud> {
    PAPER.into_iter().chain(AWKWARD)
}

#[track_caller]
fn assert_exact(points: &[[f64; 2]], expected: oracle::Indices, case: &str) {
    for arch in instruction_sets() {
        let found = within_on(arch, &coords(points)).unwrap();
        assert_eq!((found.start.index, found.end.index), expected, "{case} on {arch:?}");
        assert!(
            oracle::is_within_two_ulp(found.distance, points[expected.0], points[expected.1]),
            "{case}"
        );
    }
}

#[test]
fn short_inputs_are_exact_and_the_stages_agree() {
    for cloud in all_clouds() {
        for n in (1..=12).chain([31, 32, 33, 72, 73, small::LIMIT]) {
            for placement in PLACEMENTS {
                let points = placed(&cloud.points(n, n as u64), placement);
                let (expected, case) = (
                    oracle::exact(&points, None),
                    format!("{} of {n} at {placement:?}", cloud.name),
                );
                assert_exact(&points, expected, &case);
                let pair = Tracer::new().trace(&coords(&points)).unwrap().pair;
                assert_eq!((pair.start_index, pair.end_index), expected, "{case}, traced");
            }
        }
    }
}

#[test]
fn subdivided_and_sieved_inputs_are_exact() {
    for cloud in all_clouds() {
        for (seed, placement) in (0..).zip(PLACEMENTS) {
            for n in [small::LIMIT + 1, 700, 2200] {
                let points = placed(&cloud.points(n, seed), placement);
                let case = format!("{} of {n} at {placement:?}", cloud.name);
                let expected = oracle::exact(&points, None);
                assert_exact(&points, expected, &case);
                // The single read, which inputs this short would not take by themselves.
                for arch in instruction_sets() {
                    let survivors = scan::survivors(arch, &coords(&points)).unwrap();
                    let found = subdivide(survivors.points, None, &mut ());
                    assert_eq!(
                        (found.start.index, found.end.index),
                        expected,
                        "{case} on {arch:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn long_inputs_are_exact_on_any_number_of_threads() {
    let pools = [1, 2, 3]
        .map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    for cloud in all_clouds().filter(|cloud| {
        ["ellipse", "Halton", "Gauss", "tilted strip", "duplicates", "lattice"]
            .contains(&cloud.name)
    }) {
        let points = cloud.points(400_000, 1);
        let expected = oracle::exact(&points, None);
        for pool in &pools {
            pool.install(|| assert_exact(&points, expected, cloud.name));
        }
    }
}

#[test]
fn a_circle_of_a_quarter_million_points_yields_its_one_longer_diameter() {
    let mut points = clouds::CIRCLE.points(250_000, 0);
    points[77_777] = points[77_777].map(|value| value * (1.0 + 1e-14));
    assert_exact(&points, (77_777, 202_777), "circle");
}

/// Stronger than the right pair: a stage that bites into the hull anywhere fails here.
#[test]
fn no_stage_before_the_grid_discards_a_corner_of_the_hull() {
    for cloud in all_clouds() {
        for (seed, placement) in (0..).zip(PLACEMENTS) {
            for n in [90, 9000] {
                let points = coords(&placed(&cloud.points(n, seed), placement));
                let hull = Hull::new(vertices::collect(&points)).into_corners();
                let trace = Tracer::new().without_sieve().trace(&points).unwrap();
                let is_kept = |index| trace.kept(Stage::Recheck).binary_search(index).is_ok();
                assert!(
                    hull.iter().all(|corner| is_kept(&corner.index)),
                    "{} at {placement:?}",
                    cloud.name
                );
                assert_eq!(contenders(&points).unwrap(), hull, "{} at {placement:?}", cloud.name);
            }
        }
    }
}

#[test]
fn a_corner_one_ulp_outside_a_crowded_edge_is_kept() {
    for n in [300, 20_000] {
        // Slanted sides, with points along the first.
        let mut points = coords(&[[4096.0, 0.0], [0.0, 4096.0], [-4096.0, 0.0], [0.0, -4096.0]]);
        points.extend(coords(&placed(&clouds::DISC.points(n, 0), (2800.0, 0.0))));
        points.push([1000.0_f64.next_up(), 3096.0].into());
        assert!(contenders(&points).unwrap().iter().any(|corner| corner.index == n + 4));
    }
}

#[test]
fn every_grid_size_gives_the_same_pair() {
    for cloud in all_clouds() {
        let points = cloud.points(400, 9);
        let expected = oracle::exact(&points, None);
        for size in [1, 2, 3, 7, 50, 400] {
            let pair = Tracer::new().grid_size(size).trace(&coords(&points)).unwrap().pair;
            assert_eq!(
                (pair.start_index, pair.end_index),
                expected,
                "{} on a grid of {size}",
                cloud.name
            );
        }
    }
}

#[test]
fn each_stage_discards_points() {
    let points = PAPER[0].coords(20_000, 3);
    let trace = Tracer::new().without_sieve().trace(&points).unwrap();
    let kept = [
        Stage::Sieve,
        Stage::ExtremePolygon,
        Stage::PolarSectors,
        Stage::Recheck,
        Stage::CellPairs,
    ]
    .map(|stage| trace.kept(stage).len());
    assert!(kept.is_sorted_by(|before, after| before > after) && kept[4] < 500, "{kept:?}");
    assert!(Tracer::new().trace(&points).unwrap().kept(Stage::Sieve).len() < 1500);
}

#[test]
fn many_runs_give_the_pair_of_one() {
    for cloud in all_clouds() {
        let points = cloud.coords(MIN_SCANNED + 1, 5);
        let whole = within_on(Arch::new(), &points);
        for length in [7, 2500] {
            let lines: MultiLineString =
                points.chunks(length).map(|run| LineString::new(run.into())).collect();
            assert_eq!(within_on(Arch::new(), &lines), whole, "{} in runs of {length}", cloud.name);
        }
    }
}

#[test]
fn the_first_vertex_that_is_not_finite_is_named() {
    for (cloud, n) in
        [3, 100, 1000, 300_000].into_iter().flat_map(|n| [(PAPER[1], n), (clouds::CIRCLE, n)])
    {
        let clean = cloud.coords(n, 0);
        for (index, bad) in
            [(0, f64::NAN), (n / 2, f64::INFINITY), (n - 1, f64::NEG_INFINITY), (n / 3, f64::NAN)]
        {
            let mut points = clean.clone();
            (points[index].y, points[n - 1].x) = (bad, bad);
            for arch in instruction_sets() {
                assert_eq!(within_on(arch, &points), Err(Error::NonFinite { index }));
            }
        }
    }
}
