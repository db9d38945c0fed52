//! The farthest pair: alone, from the first vertex and against a second layer.

use geo::{Coord, Distance, Euclidean, Geodesic, Haversine, coord};
use geo_max_distance::{Accumulator, Error, FarthestPair, MaxDistanceMeasure, Prepared};

use super::shapes::{Named, sets, sets_on_globe};
use super::{assert_near, points_table, table};
use crate::oracle::{Indices, exact, exhaustive};
use crate::run::Folder;

/// Its ends and its length.
type Line = ([Coord; 2], f64);

/// The first farthest pair within one set, or between two.
type Oracle<'a> = &'a dyn Fn(&[Coord], Option<&[Coord]>) -> (Indices, f64);

fn planar(a: &[Coord], b: Option<&[Coord]>) -> (Indices, f64) {
    let arrays = |set: &[Coord]| set.iter().map(|&at| at.into()).collect::<Vec<[f64; 2]>>();
    let (i, j) = exact(&arrays(a), b.map(arrays).as_deref());
    ((i, j), Euclidean.distance(a[i], b.unwrap_or(a)[j]))
}

fn geodesic(a: &[Coord], b: Option<&[Coord]>) -> (Indices, f64) {
    exhaustive(a, b, |p, q| Geodesic.distance(p.into(), q.into()))
}

fn haversine(a: &[Coord], b: Option<&[Coord]>) -> (Indices, f64) {
    exhaustive(a, b, |p, q| Haversine.distance(p.into(), q.into()))
}

/// A small grid and one that is wider than a region.
fn second_layers() -> [Vec<Coord>; 2] {
    [1.0, 30.0].map(|step| {
        (0..20)
            .map(|it| coord! { x: f64::from(it % 5 - 2), y: f64::from(it / 5 - 1) } * step)
            .collect()
    })
}

fn check_library(metric: impl MaxDistanceMeasure + Copy, sets: &Named<Vec<Coord>>, oracle: Oracle) {
    let seconds = second_layers();
    let prepared = seconds.each_ref().map(|second| Prepared::new(metric, second).unwrap());
    for (name, set) in sets {
        let check = |found: Result<FarthestPair, Error>,
                     (indices, distance): (Indices, f64),
                     mode: &str| {
            let found = found.unwrap();
            assert_eq!((found.start_index, found.end_index), indices, "{name}, {mode}");
            assert_near(found.distance, distance, 1e-15, name);
        };
        let whole = oracle(set, None);
        check(metric.farthest_pair(set), whole, "alone");
        check(metric.farthest_from_first(set), oracle(&set[..1], Some(set)), "from the first");
        for (second, prepared) in seconds.iter().zip(&prepared) {
            let expected = oracle(set, Some(second));
            check(metric.farthest_pair_between(set, second), expected, "between");
            check(prepared.farthest_pair_from(set), expected, "prepared");
        }
        for (piece, is_regional) in [(7, false), (7, true), (280, false), (280, true)] {
            let new = || {
                if is_regional { Accumulator::regional(metric) } else { Accumulator::new(metric) }
            };
            let mut all = new();
            for pieces in set.chunks(2 * piece) {
                let mut part = new();
                pieces.chunks(piece).for_each(|piece| part.add(piece).unwrap());
                all.merge(part).unwrap();
            }
            match all.farthest_pair() {
                Err(Error::TooWide) => assert!(is_regional && whole.1 > 8.28e6, "{name}"),
                found => check(found, whole, "in pieces"),
            }
        }
    }
}

fn check_command(crs: &str, sets: &Named<Vec<Coord>>, oracle: Oracle) {
    let folder = Folder::with("rows.csv", points_table(sets.iter().map(|(_, set)| &set[..]), 1));
    let thirds = sets
        .iter()
        .flat_map(|(_, set)| (0..3).map(|it| &set[it * set.len() / 3..(it + 1) * set.len() / 3]));
    folder.write("pieces.csv", points_table(thirds, 3));
    let check = |options: &str, line: &dyn Fn(&[Coord]) -> Line| {
        let expected: Vec<_> = sets.iter().map(|(_, set)| line(set)).collect();
        for input in ["rows.csv", "pieces.csv --group-by k"] {
            let run = folder.run(&format!("{input} --crs {crs} {options}")).clean();
            let [distance, x1, y1, x2, y2] =
                ["distance", "x1", "y1", "x2", "y2"].map(|name| run.numbers(name));
            assert_eq!(distance.len(), sets.len());
            for (row, (ends, length)) in expected.iter().enumerate() {
                let what = format!("{}, {input} {options}", sets[row].0);
                assert_near(distance[row], *length, 1e-15, &what);
                assert_eq!(
                    [(x1[row], y1[row]), (x2[row], y2[row])].map(Coord::from),
                    *ends,
                    "{what}"
                );
            }
        }
    };
    let line = |a: &[Coord], b: Option<&[Coord]>| {
        let ((i, j), distance) = oracle(a, b);
        ([a[i], b.unwrap_or(a)[j]], distance)
    };
    check("", &|set| line(set, None));
    check("--from-first", &|set| line(&set[..1], Some(set)));
    for second in second_layers() {
        folder.write("second.csv", points_table(second.chunks(4), 1));
        check("--against second.csv", &|set| line(set, Some(&second)));
    }
}

#[test]
fn in_the_plane() {
    check_library(&Euclidean, &sets(), &planar);
    check_command("none", &sets(), &planar);
}

#[test]
fn on_the_sphere_and_the_ellipsoid() {
    check_library(&Haversine, &sets_on_globe(), &haversine);
    check_library(&Geodesic, &sets_on_globe(), &geodesic);
}

#[test]
fn on_the_ellipsoid_by_the_command() {
    check_command("4326", &sets_on_globe(), &geodesic);
}

#[test]
fn in_3d() {
    let lifted = |(_, set): (_, Vec<Coord>)| {
        set.iter().map(|at| [at.x, at.y, (at.x + at.y).rem_euclid(3.0)]).collect()
    };
    let sets: Vec<Vec<_>> = sets().into_iter().map(lifted).collect();
    let points = sets
        .iter()
        .enumerate()
        .flat_map(|(key, set)| set.iter().map(move |[x, y, z]| format!("{key},{x},{y},{z}\n")));
    let folder = Folder::with("points.csv", format!("k,x,y,z\n{}", points.collect::<String>()));
    let wkt = |set: &Vec<[f64; 3]>| {
        let vertices: Vec<_> = set.iter().map(|[x, y, z]| format!("{x} {y} {z}")).collect();
        format!("MULTIPOINT Z({})", vertices.join(","))
    };
    folder.write("rows.csv", table(sets.iter().map(wkt), 1));
    let found = ["rows.csv", "points.csv --xy x,y,z --group-by k"]
        .map(|input| folder.run(&format!("{input} --crs none --3d")).clean().numbers("distance"));
    let prepared = Prepared::new(&Euclidean, &sets[0]).unwrap();
    for (row, set) in sets.iter().enumerate() {
        let mut pieces = Accumulator::new(&Euclidean);
        set.chunks(7).for_each(|piece| pieces.add(piece).unwrap());
        let (whole, against) =
            (pieces.farthest_pair().unwrap(), prepared.farthest_pair_from(set).unwrap());
        assert_eq!((whole.start_index, whole.end_index), exact(set, None), "{row}");
        assert_eq!((against.start_index, against.end_index), exact(set, Some(&sets[0])), "{row}");
        assert_eq!([found[0][row], found[1][row]], [whole.distance; 2], "{row}");
    }
}
