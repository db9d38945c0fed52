//! The kernel against an exact brute force, on each instruction set that this CPU has.

use geo_types::{LineString, MultiLineString};
use pulp::Arch;

use super::hull::Hull;
use super::observer::Observer;
use super::scan::Scan;
use super::subdivision::{FEW, subdivide};
use super::{MIN_SCANNED, all_pairs, convex_ring, hull_of, within};
use crate::algorithm::candidate::Point;
use crate::algorithm::clouds::{self, AWKWARD, Cloud, PAPER};
use crate::algorithm::oracle::{self, PLACEMENTS, coords, placed};
use crate::algorithm::vertices;
use crate::{Error, Stage, Tracer};

fn instruction_sets() -> Vec<Arch> {
    let sets = [Arch::Scalar, Arch::new()].into_iter();
    #[cfg(target_arch = "x86_64")]
    let sets = sets.chain(pulp::x86::V3::try_new().map(Arch::V3));
    sets.collect()
}

fn all_clouds() -> impl Iterator<Item = Cloud> {
    PAPER.into_iter().chain(AWKWARD).chain([clouds::COAST, clouds::TRACK])
}

#[track_caller]
fn assert_exact(points: &[[f64; 2]], expected: oracle::Indices, case: &str) {
    for arch in instruction_sets() {
        let found = within(arch, &coords(points)).unwrap();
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
        for n in (1..=12).chain([16, 17, 31, 32, 33, 48, 49, FEW]) {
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
fn subdivided_inputs_are_exact() {
    for cloud in all_clouds() {
        for (seed, placement) in (0..).zip(PLACEMENTS) {
            for n in [FEW + 1, all_pairs::LIMIT, all_pairs::LIMIT + 1, 700, 2200] {
                let points = placed(&cloud.points(n, seed), placement);
                let case = format!("{} of {n} at {placement:?}", cloud.name);
                assert_exact(&points, oracle::exact(&points, None), &case);
            }
        }
    }
}

/// The longest pair wins by a hair, and turns through every sector and its borders.
#[test]
fn the_sectors_keep_a_pair_that_barely_wins_in_any_direction() {
    for (n, inner) in [(256, 1.0), (600, 1.0), (600, 0.9999)] {
        for start in 0..n / 2 {
            let mut points = placed(&clouds::CIRCLE.points(n, 0), (inner, 0.0));
            for end in [start, start + n / 2] {
                points[end] = points[end].map(|value| value / inner * (1.0 + 1e-12));
            }
            // With its centre it is no convex ring.
            points.push([0.0; 2]);
            assert_exact(&points, (start, start + n / 2), "circle");
        }
    }
}

/// The triangle's sides are within a hair of each other, in every position.
#[test]
fn the_first_recheck_keeps_a_pair_that_barely_wins() {
    for turns in (0..360).map(|step| f64::from(step) / 360.0) {
        let (sin, cos) = (turns * std::f64::consts::TAU).sin_cos();
        let mut points = placed(&clouds::DISC.points(200, 0), (0.1, 0.0));
        points.extend([[-1.0, -0.5], [1.0, -0.5], [0.0, 3_f64.sqrt() - 0.5 + 1e-9]]);
        let points: Vec<_> =
            points.iter().map(|&[x, y]| [cos * x - sin * y, sin * x + cos * y]).collect();
        assert_exact(&points, oracle::exact(&points, None), "triangle");
    }
}

#[test]
fn a_ring_is_taken_for_convex_only_if_it_is() {
    let oval: Vec<_> =
        clouds::CIRCLE.points(200, 0).iter().map(|&[x, y]| [x + 0.3 * y, y]).collect();
    for turn in 0..200 {
        let mut ring = oval.clone();
        ring.rotate_left(turn);
        if turn % 2 == 1 {
            ring.reverse();
        }
        let closed = [&ring[..], &ring[..1]].concat();
        assert!(convex_ring::farthest_pair(Arch::new(), &closed, 201).is_some());
        let twice_round = [placed(&ring, (0.999, 0.0)), ring.clone()].concat();
        let mut spiked = ring.clone();
        spiked[turn / 2] = spiked[turn / 2].map(|value| 1.4 * value);
        for points in [ring, closed, twice_round, spiked] {
            assert_exact(&points, oracle::exact(&points, None), &format!("turned by {turn}"));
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

/// Stronger than the right pair: a polygon that bites into the hull anywhere fails here.
#[track_caller]
fn assert_keeps_the_hull(points: &[[f64; 2]], case: &str) {
    let hull = Hull::new(vertices::collect(points)).into_corners();
    for arch in instruction_sets() {
        assert_eq!(hull_of(arch, points).unwrap().into_corners(), hull, "{case} on {arch:?}");
        // The single read, which inputs this short would not take by themselves.
        let scanned = Scan::new(arch, points, points.len()).hull(points).unwrap();
        assert_eq!(scanned.into_corners(), hull, "{case}, scanned on {arch:?}");
    }
}

#[test]
fn neither_polygon_discards_a_corner_of_the_hull() {
    for cloud in all_clouds().chain(clouds::REAL) {
        for (seed, placement) in (0..).zip(PLACEMENTS) {
            for n in [90, 9000] {
                let points = placed(&cloud.points(n, seed), placement);
                assert_keeps_the_hull(&points, &format!("{} at {placement:?}", cloud.name));
            }
        }
    }
}

/// The ring's first polygon leaves much, so a part is read first. The spike is not in that part.
#[test]
fn a_polygon_that_is_fitted_to_a_part_keeps_the_hull_of_the_whole() {
    let mut points = clouds::STAR.points(300_000, 1);
    assert_keeps_the_hull(&points, "jagged ring");
    points[40_000] = points[40_000].map(|value| 3.0 * value);
    assert_keeps_the_hull(&points, "with a spike");
}

#[test]
fn a_corner_one_ulp_outside_an_edge_is_kept() {
    let diamond = [[4096.0, 0.0], [0.0, 4096.0], [-4096.0, 0.0], [0.0, -4096.0]];
    for x in (1..4096).step_by(37).map(f64::from) {
        // So many repeats that any sample has the whole diamond.
        let mut points = diamond.repeat(500);
        points.push([x.next_up(), 4096.0 - x]);
        assert_eq!(Hull::new(vertices::collect(&points)).into_corners().len(), 5);
        assert_keeps_the_hull(&points, &format!("at {x}"));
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
    use Stage::{CellPairs, ExtremePolygon, PolarSectors, Recheck, Sieve};

    let kept = |points: &[[f64; 2]]| {
        let trace = Tracer::new().without_sieve().trace(points).unwrap();
        [Sieve, ExtremePolygon, PolarSectors, Recheck, CellPairs]
            .map(|stage| trace.kept(stage).len())
    };
    let filled = kept(&PAPER[0].points(20_000, 3));
    assert!(filled[..4].is_sorted_by(|before, after| *before > 5 * after), "{filled:?}");
    // At this size the other stages cannot run, and leave all the work to the grid.
    let huge = kept(&placed(&PAPER[0].points(20_000, 3), (1e200, 0.0)));
    assert!(huge[3] > 5 * huge[4], "{huge:?}");
    let long = PAPER[0].coords(MIN_SCANNED, 3);
    assert!(Tracer::new().trace(&long).unwrap().kept(Sieve).len() < 500);
}

#[test]
fn each_stage_discards_points_on_the_path_that_every_caller_takes() {
    struct Counts(Vec<usize>);

    impl Observer for Counts {
        const WANTS_EVERY_STAGE: bool = false;

        fn kept(&mut self, _: Stage, points: &[Point]) {
            self.0.push(points.len());
        }
    }

    let left = |points: &[[f64; 2]]| {
        let mut counts = Counts(vec![points.len()]);
        let pair = subdivide(Arch::new(), points, &mut counts).unwrap();
        assert_eq!(pair, Hull::new(vertices::collect(points)).farthest_pair());
        counts.0
    };
    let round = [clouds::CIRCLE.points(30_000, 0), clouds::DISC.points(30_000, 0)].concat();
    let oval = left(&round.iter().map(|&[x, y]| [1.05 * x, y]).collect::<Vec<_>>());
    assert!(oval[..4].is_sorted_by(|before, after| *before > after + 500), "{oval:?}");

    // The grid gets its turn only where the stages before it leave many points, but not all.
    // Here they cannot tell the second pair of small rings from the first.
    let rings = [(10_f64, 1.0), (55.0, 0.999_999), (100.0, 0.999_99)].into_iter().flat_map(
        |(degrees, reach)| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            let ring =
                clouds::CIRCLE.points(3000, 0).into_iter().zip([reach, -reach].into_iter().cycle());
            ring.map(move |([x, y], reach)| [reach * cos + 1e-8 * x, reach * sin + 1e-8 * y])
        },
    );
    let rings = left(&rings.collect::<Vec<_>>());
    assert!(matches!(rings[..], [_, _, _, before, after] if before > after + 500), "{rings:?}");
}

#[test]
fn many_runs_give_the_pair_of_one() {
    for cloud in all_clouds() {
        let points = cloud.coords(MIN_SCANNED + 1, 5);
        let whole = within(Arch::new(), &points);
        for length in [7, 2500] {
            let lines: MultiLineString =
                points.chunks(length).map(|run| LineString::new(run.into())).collect();
            assert_eq!(within(Arch::new(), &lines), whole, "{} in runs of {length}", cloud.name);
        }
    }
}

#[test]
fn the_first_vertex_that_is_not_finite_is_named() {
    let shapes = [PAPER[1], clouds::CIRCLE, clouds::STAR];
    for (cloud, n) in [3, 100, 1000, 300_000].into_iter().flat_map(|n| shapes.map(|it| (it, n))) {
        let clean = cloud.coords(n, 0);
        for (index, bad) in
            [(0, f64::NAN), (n / 2, f64::INFINITY), (n - 1, f64::NEG_INFINITY), (n / 3, f64::NAN)]
        {
            let mut points = clean.clone();
            (points[index].y, points[n - 1].x) = (bad, bad);
            for arch in instruction_sets() {
                assert_eq!(within(arch, &points), Err(Error::NonFinite { index }));
            }
        }
    }
}
