use geo::{Euclidean, Geodesic, Haversine};
use geo_max_distance::{Error, MaxDistanceMeasure, Prepared};

use crate::clouds::{AWKWARD, CIRCLE, DISC, GEODESIC_CIRCLE, GLOBE, PAPER, SOLIDS, STAR};
use crate::oracle::{PLACEMENTS, placed};

macro_rules! assert_as_between {
    ($metric:expr, $rows:expr, $targets:expr, $name:expr) => {
        let prepared = Prepared::new($metric, &$targets).unwrap();
        for row in $rows {
            let expected = $metric.farthest_pair_between(&row, &$targets).unwrap();
            assert_eq!(prepared.farthest_pair_from(&row), Ok(expected), "{}", $name);
        }
    };
}

#[test]
fn a_prepared_geometry_gives_the_pair_between_the_two() {
    for (cloud, placement) in
        PAPER.into_iter().chain(AWKWARD).flat_map(|cloud| PLACEMENTS.map(|at| (cloud, at)))
    {
        let targets = placed(&cloud.points(900, 0), placement);
        let rows = AWKWARD.iter().zip(1..).map(|(row, n)| {
            let small = placed(&row.points(n, 1), (0.1_f64.powi(n as i32 % 4), 0.3));
            placed(&small, placement)
        });
        assert_as_between!(Euclidean, rows, targets, cloud.name);
    }
    for cloud in SOLIDS {
        let targets = cloud.points(900, 0);
        assert_as_between!(
            Euclidean,
            SOLIDS.map(|row| placed(&row.points(9, 1), (0.05, 0.2))),
            targets,
            cloud.name
        );
    }
    for cloud in GLOBE {
        let (targets, rows) = (cloud.points(400, 0), || {
            GLOBE.iter().flat_map(|row| [1, 7].map(|n| row.points(n, 1)))
        });
        assert_as_between!(&Geodesic, rows(), targets, cloud.name);
        assert_as_between!(Haversine, rows(), targets, cloud.name);
    }
}

#[test]
fn a_smooth_outline_gives_the_pair_among_many_near_ties() {
    // Rows of every size, from the middle of the circle to outside it.
    let rows = |scale: f64, [x, y]: [f64; 2]| {
        let shapes = [STAR, CIRCLE, DISC]
            .into_iter()
            .flat_map(|cloud| [1, 9, 40, 300].map(|n| cloud.points(n, 2)));
        shapes.flat_map(move |shape| {
            [(1e-4, 0.0), (1e-4, 0.3), (0.02, 0.5), (0.5, -2.0)].map(|placement| {
                let moved = placed(&shape, placement).into_iter();
                moved.map(|[u, v]| [x + scale * u, y + scale * v]).collect::<Vec<_>>()
            })
        })
    };
    let circle = CIRCLE.points(5000, 0);
    assert_as_between!(Euclidean, rows(1.0, [0.0; 2]), circle, "in the plane");
    let circle = GEODESIC_CIRCLE.points(1500, 0);
    assert_as_between!(&Geodesic, rows(5.0, [10.0, 50.0]), circle, "on the ellipsoid");
    assert_as_between!(Haversine, rows(5.0, [10.0, 50.0]), circle, "on the sphere");
}

#[test]
fn a_bad_geometry_is_refused_on_either_side() {
    let (good, bad) = (GLOBE[0].points(100, 0), [[0.0, 0.0], [0.0, 95.0]]);
    let error = Error::LatitudeOutOfRange { index: 1, latitude: 95.0 };
    assert_eq!(Prepared::new(&Geodesic, &bad).unwrap_err(), error);
    let prepared = Prepared::new(&Geodesic, &good).unwrap();
    assert_eq!(prepared.farthest_pair_from(&bad), Err(error));
    assert_eq!(prepared.farthest_pair_from(&bad[..0]), Err(Error::Empty));
}
