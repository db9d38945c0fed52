//! WKT and WKB in all their dialects, read from a table's cell.

use std::f64::consts::TAU;

use rand::RngExt;

use crate::build::doubles;
use crate::clouds;
use crate::encode::{hexadecimal, line, tagged};
use crate::run::{Folder, Run};

fn measure(cells: &[impl AsRef<str>], options: &str) -> Run {
    let rows: String = cells.iter().map(|cell| format!("\"{}\"\n", cell.as_ref())).collect();
    Folder::with("a.csv", format!("wkt\n{rows}")).run(&format!("a.csv --crs none {options}"))
}

#[test]
fn heights_and_measures_are_told_apart_in_every_dialect() {
    let [with_z, with_both] = [&[0., 0., 0., 3., 4., 12.][..], &[0., 0., 0., 7., 3., 4., 12., 9.]];
    let in_3d = [
        "LINESTRING Z (0 0 0, 3 4 12)".into(),
        "linestringz(0 0 0,3 4 12)".into(),
        "LINESTRING(0 0 0,3e0 +4 12.)".into(),
        "LINESTRING(0 0 0 7,3 4 12 9)".into(),
        "MULTIPOINT ZM (0 0 0 7, (3 4 12 9), EMPTY)".into(),
        "TIN Z (((0 0 0, 3 4 12, 1 1 1, 0 0 0)))".into(),
        hexadecimal(&tagged(1002, &[2], with_z)),
        format!("\\x{}", hexadecimal(&tagged(0x8000_0002, &[2], with_z)).to_lowercase()),
        hexadecimal(&tagged(3002, &[2], with_both)),
        hexadecimal(&tagged(0xe000_0002, &[4326, 2], with_both)),
    ];
    measure(&in_3d, "--3d").clean().has("distance", &["13"; 10]);
    let flat = ["LINESTRING M (0 0 0, 3 4 12)".into(), hexadecimal(&tagged(2002, &[2], with_z))];
    measure(&flat, "").clean().has("distance", &["5"; 2]);
    measure(&flat, "--3d").says(1, "has no Z").has("distance", &[""; 2]);
}

#[test]
fn empty_geometries_give_empty_rows() {
    let nan = hexadecimal(&tagged(1, &[], &[f64::NAN; 2]));
    let cells = [
        "POINT EMPTY",
        "POLYGON Z EMPTY",
        "GEOMETRYCOLLECTION(POINT EMPTY, MULTIPOLYGON(EMPTY))",
        "NA",
        &nan,
    ];
    measure(&cells, "").clean().has("distance", &[""; 5]);
}

#[test]
fn a_broken_geometry_fails_its_row_with_the_cause() {
    let deep = [tagged(7, &[1], &[]).repeat(100_000), line(1.0)].concat();
    for (cell, cause) in [
        ("LINESTRING(0 0, 3 4) and more".into(), "\"and more\" where the end is due"),
        ("LINESTRING(0 0, 1 1 3 4)".into(), "where a comma or a closing bracket is due"),
        ("LINESTRING(0 0 1, 3 4)".into(), "where a number is due"),
        ("LINESTRING(0 0, 1.2.3)".into(), "where a number is due"),
        ("LINESTRING(0 0, 3 4".into(), "its WKT ends"),
        ("POINT(0 0, 3 4)".into(), "more than one vertex"),
        ("CIRCLE(0 0, 1)".into(), "a geometry type is due"),
        ("MULTIPOLYGON(POINT(0 0))".into(), "a MultiPolygon cannot hold a Point"),
        ("CIRCULARSTRING(0 0, 1 1)".into(), "do not make whole arcs"),
        ("GEOMETRYCOLLECTION(".repeat(100_000), "nested more than 64 deep"),
        (hexadecimal(&deep), "nested more than 64 deep"),
        (hexadecimal(&tagged(2, &[u32::MAX], &[0.0; 4])), "ends before the geometry does"),
        (hexadecimal(&[line(1.0), doubles([1.0, 1.0])].concat()), "16 bytes are left over"),
        (hexadecimal(&tagged(99, &[0], &[])), "type 99 is not known"),
        (hexadecimal(&line(1.0))[..21].into(), "not whole hexadecimal bytes"),
    ] {
        let run = measure(&[cell, "LINESTRING(0 0,3 4)".into()], "")
            .says(1, "a.csv: feature 0: line 2: ");
        run.says(1, cause).has("distance", &["", "5"]);
    }
}

#[test]
fn arcs_give_their_true_extent_to_a_millionth() {
    let mut rng = clouds::rng(3);
    let (mut cells, mut expected) = (Vec::new(), Vec::new());
    for _ in 0..100 {
        let (radius, start) =
            (10_f64.powf(rng.random_range(-2.0..6.0)), rng.random_range(0.0..TAU));
        let sweep = rng.random_range(-6.2..6.2_f64) * [1.0, 1e-4][rng.random_range(0..2)];
        let at = |share: f64| {
            format!(
                "{} {}",
                radius * (start + share * sweep).cos(),
                radius * (start + share * sweep).sin()
            )
        };
        cells.push(format!(
            "CIRCULARSTRING({},{},{})",
            at(0.0),
            at(rng.random_range(0.1..0.9)),
            at(1.0)
        ));
        expected.push(2.0 * radius * (sweep.abs() / 2.0).min(TAU / 4.0).sin());
    }
    cells.extend([
        "CURVEPOLYGON(CIRCULARSTRING(0 0, 6 8, 0 0))".into(),
        "MULTICURVE(COMPOUNDCURVE((0 -9, 1 0), CIRCULARSTRING(1 0, 0.6 0.8, -1 0)))".into(),
        "CIRCULARSTRING(0 0, 3 4, 6 8)".into(),
        hexadecimal(&tagged(8, &[3], &[5., 0., -5., 0., 3., -4.])),
    ]);
    expected.extend([10.0; 4]);
    for ((found, expected), cell) in
        measure(&cells, "").says(0, "arc").numbers("distance").iter().zip(expected).zip(cells)
    {
        assert!((found / expected - 1.0).abs() < 3e-7, "{cell}: {found}, expected {expected}");
    }
    measure(&["CIRCULARSTRING Z (0 0 0, 1 1 3, 2 0 6)"], "--3d")
        .says(0, "arc")
        .near("distance", &[40_f64.sqrt()]);
}

#[test]
fn the_first_srid_is_the_layers_and_another_fails_its_row() {
    let folder = Folder::with(
        "a.csv",
        "geom\nSRID=2263;LINESTRING(0 0,3 4)\nLINESTRING(0 0,6 8)\nSRID=4326;LINESTRING(0 0,1 0)\n",
    );
    folder
        .run("a.csv")
        .says(1, "line 4: it has the SRID 4326")
        .has("unit", &["us-ft", "us-ft", ""]);
    folder.run("a.csv --crs 32633").clean().has("distance", &["5", "10", "1"]);
}
