//! The width, of rows, of groups and of what an accumulator keeps.

use geo::{Coord, Euclidean, Geodesic};
use geo_max_distance::{Accumulator, MaxDistanceMeasure, MinWidthMeasure};

use super::on_globe::width_and_uncertainty;
use super::points_table;
use super::shapes::{Named, sets, sets_on_globe};
use crate::exhaustive;
use crate::run::Folder;

/// The oracle gives the width and how far off it may be, or `None` if it is not to be taken.
fn check(
    metric: impl MinWidthMeasure + MaxDistanceMeasure + Copy,
    crs: &str,
    sets: &Named<Vec<Coord>>,
    oracle: impl Fn(&[Coord]) -> Option<(f64, f64)>,
) {
    let folder = Folder::with("rows.csv", points_table(sets.iter().map(|(_, set)| &set[..]), 1));
    let halves = sets.iter().flat_map(|(_, set)| <[_; 2]>::from(set.split_at(set.len() / 2)));
    folder.write("pieces.csv", points_table(halves, 2));
    let runs = ["rows.csv", "pieces.csv --group-by k"].map(|input| {
        let [plain, wide] =
            ["", "--width"].map(|it| folder.run(&format!("{input} --crs {crs} {it}")));
        assert_eq!(wide.column("distance"), plain.column("distance"), "{input}");
        wide.column("width")
    });
    for (row, (name, set)) in sets.iter().enumerate() {
        let mut pieces = Accumulator::regional(metric);
        set.chunks(7).for_each(|piece| pieces.add(piece).unwrap());
        let [own, kept] = [set, pieces.vertices()].map(|it| metric.min_width(it).ok());
        let expected = oracle(set);
        for found in [own, kept, runs[0][row].parse().ok(), runs[1][row].parse().ok()] {
            let agree = match (found, expected) {
                (Some(found), Some((width, slack))) => (found - width).abs() <= slack,
                (found, expected) => found.is_none() && expected.is_none(),
            };
            assert!(agree, "{name}: {found:?}, not {expected:?}");
        }
    }
}

#[test]
fn in_the_plane() {
    check(&Euclidean, "none", &sets(), |set| {
        let width = exhaustive::width::<i128>(set);
        Some((width, 1e-14 * width))
    });
}

#[test]
fn on_the_ellipsoid_it_is_right_or_leaves_the_row_its_line() {
    check(&Geodesic, "4326", &sets_on_globe(), width_and_uncertainty);
}
