use std::fmt::Debug;

use geo::{Euclidean, Geodesic, Point};
use geo_max_distance::{Accumulator, Error, MaxDistanceMeasure};

use crate::clouds::{AWKWARD, DISC, GLOBE, PAPER, SOLIDS};

/// Feeds two accumulators half of the points each, and merges them.
macro_rules! assert_batches_equal_one_call {
    ($metric:expr, $points:expr, $name:expr) => {
        let points = $points;
        for batch_size in [3, 400] {
            let [mut first, second] = [&points[..900], &points[900..]].map(|half| {
                let mut accumulator = Accumulator::new($metric);
                half.chunks(batch_size).for_each(|batch| accumulator.add(batch).unwrap());
                accumulator
            });
            first.merge(second).unwrap();
            assert_same(first.farthest_pair(), $metric.farthest_pair(&points), $name);
        }
    };
}

fn assert_same<P: Debug + PartialEq>(
    found: Result<P, Error>,
    expected: Result<P, Error>,
    name: &str,
) {
    assert_eq!(found.unwrap(), expected.unwrap(), "{name}");
}

#[test]
fn batches_and_merges_give_the_pair_of_one_call() {
    for cloud in PAPER.into_iter().chain(AWKWARD) {
        assert_batches_equal_one_call!(Euclidean, cloud.coords(2000, 0), cloud.name);
    }
    for cloud in SOLIDS {
        assert_batches_equal_one_call!(Euclidean, cloud.points(2000, 0), cloud.name);
    }
    for cloud in GLOBE {
        assert_batches_equal_one_call!(&Geodesic, cloud.coords(1200, 0), cloud.name);
    }
}

#[test]
fn in_the_plane_only_candidates_are_kept() {
    let mut accumulator = Accumulator::new(Euclidean);
    DISC.coords(100_000, 0).chunks(50).for_each(|batch| accumulator.add(batch).unwrap());
    assert_eq!(accumulator.added(), 100_000);
    assert!(accumulator.kept() < 700, "{}", accumulator.kept());
}

#[test]
fn a_bad_batch_is_refused_whole_and_named_by_its_overall_index() {
    let mut accumulator = Accumulator::new(Euclidean);
    assert_eq!(accumulator.max_distance(), Err(Error::Empty));
    accumulator.add(&[Point::new(0.0, 0.0), Point::new(3.0, 4.0)]).unwrap();
    accumulator.add(&Vec::<Point>::new()).unwrap();
    let bad = [Point::new(50.0, 0.0), Point::new(f64::NAN, 0.0)];
    assert_eq!(accumulator.add(&bad), Err(Error::NonFinite { index: 3 }));
    assert_eq!((accumulator.max_distance(), accumulator.added()), (Ok(5.0), 2));
}

#[test]
fn an_iterator_of_any_kind_of_point_gives_the_pair_of_one_call() {
    let (arrays, coords) = (DISC.points(40_000, 0), DISC.coords(40_000, 0));
    let expected = Euclidean.farthest_pair(&coords).unwrap();
    let collected: [Accumulator<Euclidean>; 4] = [
        coords.iter().collect(),
        arrays.iter().copied().collect(),
        coords.iter().map(|&coord| Point::from(coord)).collect(),
        coords.iter().map(|coord| coord.x_y()).collect(),
    ];
    for accumulator in collected {
        assert_eq!((accumulator.farthest_pair(), accumulator.added()), (Ok(expected), 40_000));
    }

    let mut on_the_globe: Accumulator<&geo::GeodesicMeasure> = coords[..9].iter().collect();
    on_the_globe.extend(&coords[9..]);
    assert_same(on_the_globe.farthest_pair(), Geodesic.farthest_pair(&coords), "lon/lat");

    let solid = SOLIDS[0].points(500, 0);
    let in_3d: Accumulator<Euclidean, f64, [f64; 3]> = solid.iter().collect();
    assert_same(in_3d.farthest_pair(), Euclidean.farthest_pair(&solid), "3D");
}

#[test]
fn a_bad_point_in_an_iterator_is_never_forgotten() {
    let mut points = DISC.points(40_000, 0);
    points[30_000][1] = f64::NAN;
    let mut spoilt: Accumulator<Euclidean> = points.iter().collect();
    spoilt.extend([[0.0, 0.0]]);
    spoilt.add(&[[0.0, 0.0]]).unwrap();
    assert_eq!(spoilt.max_distance(), Err(Error::NonFinite { index: 30_000 }));

    let mut sound: Accumulator<Euclidean> = [[0.0, 0.0], [3.0, 4.0]].into_iter().collect();
    assert_eq!(sound.merge(spoilt), Err(Error::NonFinite { index: 30_002 }));
    assert_eq!(sound.max_distance(), Ok(5.0));
}
