//! Every measure, metric and mode against the plain exhaustive method, on shapes with ties and alignment.

mod farthest;
mod hull;
mod inside;
mod on_globe;
mod shapes;

use geo::{Coord, MultiPolygon};
use wkt::ToWkt;

use crate::run::Folder;

/// A table with one row for each geometry, whose key `k` puts each `per_group` of them in one group.
fn table(geometries: impl IntoIterator<Item = String>, per_group: usize) -> String {
    let row = |(number, wkt)| format!("{},\"{wkt}\"\n", number / per_group);
    ["k,wkt\n".into()].into_iter().chain(geometries.into_iter().enumerate().map(row)).collect()
}

fn points_table<'a>(rows: impl IntoIterator<Item = &'a [Coord]>, per_group: usize) -> String {
    table(rows.into_iter().map(|row| geo::MultiPoint::from(row.to_vec()).wkt_string()), per_group)
}

fn polygons_folder<'a>(shapes: impl IntoIterator<Item = &'a MultiPolygon>) -> Folder {
    Folder::with("a.csv", table(shapes.into_iter().map(ToWkt::wkt_string), 1))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64, what: &str) {
    assert!((found - expected).abs() <= share * expected, "{what}: {found}, not {expected}");
}
