//! The structure of shapefiles, sound and otherwise.

use geo::{Geometry, wkt};
use geo_max_distance::MaxDistance;
use geo_max_distance::read::Layer;

use crate::build::{Shapefile, doubles, set_words, shape, triangle};
use crate::run::{Folder, Run, sample};

fn measure(shapefile: &Shapefile) -> Run {
    shapefile.saved().run("a.shp --fields name")
}

/// Reads as a clean one does, with its index and without, and gives just these warnings then.
#[track_caller]
fn assert_reads_as_abc_with(shapefile: Shapefile, warnings: [Option<&str>; 2]) {
    let variants = [shapefile.clone(), Shapefile { shx: None, ..shapefile }];
    for (shapefile, warning) in variants.iter().zip(warnings) {
        let run =
            measure(shapefile).has("distance", &["5", "10", "15"]).has("name", &["a", "b", "c"]);
        match warning {
            Some(words) => assert_eq!(run.says(0, words).stderr.lines().count(), 1),
            None => drop(run.clean()),
        }
    }
}

#[track_caller]
fn assert_reads_as_abc(shapefile: Shapefile) {
    assert_reads_as_abc_with(shapefile, [None; 2]);
}

fn triangles() -> [Vec<u8>; 3] {
    [1.0, 2.0, 3.0].map(triangle)
}

#[test]
fn all_thirteen_shape_types_and_null_are_read_with_and_without_measures() {
    let points = [[1000.0, 0.0, 0.0], [1003.0, 4.0, 12.0], [1003.0, 0.0, 1.0]];
    for code in [1, 3, 5, 8, 11, 13, 15, 18, 21, 23, 25, 28, 31] {
        let is_point = [1, 11, 21].contains(&code);
        let plain = shape(code, &points[..if is_point { 1 } else { 3 }]);
        let measured = [
            plain.clone(),
            doubles(vec![
                -1e39;
                if code < 10 {
                    0
                } else if is_point {
                    1
                } else {
                    5
                }
            ]),
        ]
        .concat();
        let folder = Shapefile::new(&[plain, shape(0, &[]), measured]).saved();
        let [flat, solid] = if is_point { ["0", "0"] } else { ["5", "13"] };
        folder.run("a.shp -q").clean().has("distance", &[flat, "", flat]);
        if (11..=18).contains(&code) || code == 31 {
            folder.run("a.shp -q --3d").clean().has("distance", &[solid, "", solid]);
        } else {
            folder.run("a.shp --3d").says(1, "a.shp: feature 0: vertex 0 has no Z");
        }
        let loaded = Layer::open(folder.path("a.shp")).unwrap().map(|feature| {
            feature.unwrap().geometry.map(|geometry| geometry.max_distance().unwrap().to_string())
        });
        assert!(loaded.eq([Some(flat.into()), None, Some(flat.into())]), "type {code}");
    }
}

#[test]
fn geometries_equal_those_of_the_shapefile_crate() {
    let ours: Vec<_> = Layer::open(sample("countries.shp"))
        .unwrap()
        .map(|feature| feature.unwrap().geometry.unwrap())
        .collect();
    let theirs =
        ::shapefile::read_shapes_as::<_, ::shapefile::Polygon>(sample("countries.shp")).unwrap();
    assert_eq!(ours.len(), 177);
    for (ours, theirs) in ours.iter().zip(theirs) {
        let theirs = theirs
            .rings()
            .iter()
            .flat_map(|ring| ring.points())
            .map(|point| (point.x, point.y).into());
        assert!(geo::CoordsIter::coords_iter(ours).eq(theirs));
    }
    // South Africa surrounds Lesotho.
    assert!(matches!(&ours[25], Geometry::Polygon(polygon) if polygon.interiors().len() == 1));
}

#[test]
fn an_anticlockwise_shell_is_a_polygon() {
    let ring = [[0.0, 0.0, 0.0], [3.0, 0.0, 0.0], [3.0, 4.0, 0.0], [0.0, 0.0, 0.0]];
    let folder = Shapefile::new(&[shape(5, &ring)]).saved();
    let geometry = Layer::open(folder.path("a.shp")).unwrap().next().unwrap().unwrap().geometry;
    assert_eq!(geometry, Some(wkt!(POLYGON((0. 0., 3. 0., 3. 4., 0. 0.))).into()));
}

#[test]
fn records_may_be_out_of_order_or_edited_in_place() {
    let by_number = [None, Some("put in the order of their numbers")];
    assert_reads_as_abc_with(Shapefile::laid_out(&triangles(), &[2, 0, 1], &[]), by_number);
    let mut edited = Shapefile::laid_out(&triangles(), &[0, 1, 2, 1], &[]);
    let dead = edited.offsets[0] + 8 + triangle(1.0).len() + 8;
    edited.shp.splice(dead..dead + triangle(9.0).len(), triangle(9.0));
    assert_reads_as_abc_with(edited.clone(), by_number);
    Shapefile { shx: None, dbf: None, ..edited }
        .saved()
        .run("a.shp")
        .says(0, "numbers are irregular")
        .has("distance", &["5", "45", "15", "10"]);
}

#[test]
fn gaps_and_padding_are_passed_over() {
    for filler in [&[0; 6][..], &[0; 40], &[0xab; 14]] {
        assert_reads_as_abc(Shapefile::laid_out(&triangles(), &[0, 1, 2], filler));
        assert_reads_as_abc(Shapefile::new(
            &triangles().map(|content| [&content, filler].concat()),
        ));
    }
    let mut padded = Shapefile::abc();
    padded.shp.extend([0; 512]);
    padded.shx.as_mut().unwrap().extend([0; 512]);
    assert_reads_as_abc(padded);
}

#[test]
fn wrong_lengths_and_numbers_do_no_harm() {
    let len = triangle(1.0).len();
    for stated in [0, len - 4, len + 8, 2 * len + 8] {
        let mut shapefile = Shapefile::abc();
        for (number, offset) in shapefile.offsets.clone().into_iter().enumerate() {
            set_words(&mut shapefile.shp, offset + 4, stated);
            set_words(shapefile.shx.as_mut().unwrap(), 104 + 8 * number, stated);
        }
        assert_reads_as_abc(shapefile);
    }
    for numbers in [[0, 1, 2], [0, 0, 0], [1, 1, 1], [7, 90, 8]] {
        let mut shapefile = Shapefile::abc();
        shapefile
            .offsets
            .clone()
            .into_iter()
            .zip(numbers)
            .for_each(|(offset, number)| shapefile.shp[offset + 3] = number);
        assert_reads_as_abc(shapefile);
    }
    for stated in [0, 100, 5000, u32::MAX as usize] {
        let mut shapefile = Shapefile::abc();
        set_words(&mut shapefile.shp, 24, stated);
        let warning = (stated > shapefile.shp.len()).then_some("bytes that its header states");
        assert_reads_as_abc_with(shapefile, [warning; 2]);
    }
}

#[test]
fn a_wrong_count_of_vertices_fails_its_feature_only() {
    for count in [1, 6, i32::MAX, -1] {
        let mut shapefile = Shapefile::abc();
        let at = shapefile.offsets[1] + 48;
        shapefile.shp[at..at + 4].copy_from_slice(&count.to_le_bytes());
        for shapefile in [shapefile.clone(), Shapefile { shx: None, ..shapefile }] {
            measure(&shapefile)
                .says(1, "a.shp: feature 1: ")
                .has("distance", &["5", "", "15"])
                .has("name", &["a", "b", "c"]);
        }
    }
}

#[test]
fn a_deleted_row_takes_its_own_shape_with_it() {
    let mut shapefile = Shapefile::abc();
    shapefile.dbf.as_mut().unwrap()[65 + 9] = b'*';
    measure(&shapefile)
        .clean()
        .has("fid", &["0", "2"])
        .has("distance", &["5", "15"])
        .has("name", &["a", "c"]);
    shapefile.saved().run("a.shp").clean().has("fid", &["0", "2"]);
}

#[test]
fn a_short_index_loses_no_shape() {
    for len in [0, 50, 100, 108, 119] {
        let mut shapefile = Shapefile::abc();
        shapefile.shx.as_mut().unwrap().truncate(len);
        for shapefile in [shapefile.clone(), Shapefile { dbf: None, ..shapefile }] {
            shapefile
                .saved()
                .run("a.shp")
                .says(0, "the rest were looked for in the .shp")
                .has("distance", &["5", "10", "15"]);
        }
    }
}

#[test]
fn a_short_or_missing_table_loses_no_shape() {
    let mut shapefile = Shapefile::abc();
    shapefile.dbf.as_mut().unwrap().truncate(65 + 9 + 4);
    measure(&shapefile).says(0, ".dbf file has 1 rows for 3 shapes").has("name", &["a", "", ""]);
    shapefile.dbf.as_mut().unwrap().truncate(20);
    shapefile
        .saved()
        .run("a.shp")
        .says(0, "lost with the .dbf file")
        .has("distance", &["5", "10", "15"]);
    shapefile.dbf = None;
    shapefile.saved().run("a.shp").clean().has("distance", &["5", "10", "15"]);
    measure(&shapefile).says(2, "no attributes");
}

#[test]
fn zeros_where_a_record_should_be_are_no_null_shape() {
    let mut shapefile = Shapefile::abc();
    let start = shapefile.offsets[2];
    shapefile.shp[start..].fill(0);
    for shapefile in [shapefile.clone(), Shapefile { shx: None, ..shapefile.clone() }] {
        measure(&shapefile).says(1, "feature 2").has("distance", &["5", "10", ""]);
    }
    Shapefile { shx: None, dbf: None, ..shapefile }
        .saved()
        .run("a.shp")
        .says(0, "ends in zeros")
        .has("distance", &["5", "10"]);
}

#[test]
fn an_empty_prj_is_no_crs() {
    measure(&Shapefile { prj: Some(b" \r\n".into()), ..Shapefile::abc() })
        .clean()
        .has("unit", &["unknown"; 3]);
}

#[test]
fn sidecars_are_found_in_any_case_and_under_odd_names() {
    for (shp, stem) in [
        ("ROADS.SHP", "ROADS"),
        ("roads.shp", "Roads"),
        ("v1.2 (é) 'x'.shp", "v1.2 (é) 'x'"),
        ("-a.shp", "-a"),
    ] {
        let (folder, mut files) = (Folder::new(), Shapefile::abc().files(stem));
        folder.write(shp, files.remove(0).1);
        for ((_, bytes), extension) in files.iter().zip(["Shx", "DBF", "pRJ"]) {
            folder.write(format!("{stem}.{extension}"), bytes);
        }
        let run: Run = folder.command("--fields name --").arg(shp).output().unwrap().into();
        run.clean().has("name", &["a", "b", "c"]).has("unit", &["m"; 3]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_need_not_be_unicode() {
    use std::os::unix::ffi::OsStrExt;

    let (folder, stem) =
        (Folder::new(), std::path::Path::new(std::ffi::OsStr::from_bytes(b"l\xe9man")));
    Shapefile::abc()
        .files("")
        .iter()
        .for_each(|(name, bytes)| folder.write(stem.with_extension(&name[1..]), bytes));
    Run::from(folder.command("--fields name").arg(stem.with_extension("shp")).output().unwrap())
        .clean()
        .has("name", &["a", "b", "c"]);
}

#[test]
fn a_vertex_that_is_not_finite_fails_its_feature_only() {
    let bad = shape(5, &[[0.0; 3], [1.0; 3], [f64::NAN; 3]]);
    measure(&Shapefile::new(&[triangle(1.0), bad, triangle(3.0)]))
        .says(1, "maxdist: a.shp: feature 1: vertex 2 is not finite\n")
        .has("distance", &["5", "", "15"]);
}

#[test]
fn a_shell_with_nan_beside_a_hole_is_loaded_without_a_panic() {
    let rings = [[f64::NAN, 0.0], [0.0, 9.0], [9.0, 0.0], [1.0, 1.0], [2.0, 1.0], [1.0, 2.0]];
    let integers = [2, 6, 0, 3].map(i32::to_le_bytes).concat();
    let content = [vec![5, 0, 0, 0], doubles([0.0; 4]), integers, doubles(rings.concat())].concat();
    let folder = Shapefile::new(&[content]).saved();
    let geometry = Layer::open(folder.path("a.shp")).unwrap().next().unwrap().unwrap().geometry;
    assert!(matches!(geometry, Some(Geometry::MultiPolygon(polygons)) if polygons.0.len() == 2));
}

#[test]
fn a_cut_that_takes_only_measures_is_still_mentioned() {
    let line = shape(23, &[[500.0, 0.0, 0.0], [503.0, 4.0, 0.0]]);
    let mut shapefile = Shapefile::new(&[[line, doubles([1.0; 4])].concat()]);
    shapefile.shp.truncate(shapefile.shp.len() - 9);
    measure(&shapefile).says(0, "bytes that its header states").has("distance", &["5"]);
}

#[test]
fn padding_that_echoes_the_next_record_is_no_record() {
    let padded = |number: u32| {
        let echo = [
            &(number + 1).to_be_bytes()[..],
            &64_u32.to_be_bytes(),
            &crate::build::triangle(1.0)[..8],
        ]
        .concat();
        [crate::build::triangle(f64::from(number)), echo].concat()
    };
    let shapefile = Shapefile { shx: None, dbf: None, ..Shapefile::new(&[1, 2, 3].map(padded)) };
    shapefile.saved().run("a.shp").clean().has("distance", &["5", "10", "15"]);
}

#[test]
fn measures_that_the_length_leaves_out_are_no_record() {
    let lines = [1.0, 2.0, 3.0].map(|size| shape(13, &[[0.0; 3], [3.0 * size, 4.0 * size, 0.0]]));
    let shapefile = Shapefile::laid_out(&lines, &[0, 1, 2], &crate::build::doubles([-1e39; 4]));
    for shx in [shapefile.shx.clone(), None] {
        let shapefile = Shapefile { shx, dbf: None, ..shapefile.clone() };
        shapefile.saved().run("a.shp").clean().has("distance", &["5", "10", "15"]);
    }
}

#[test]
fn a_wrong_index_entry_is_mended_from_the_records() {
    let offsets = Shapefile::abc().offsets;
    for wrong in [0, offsets[1] + 26, offsets[0], offsets[2], 1 << 30] {
        let mut shapefile = Shapefile::abc();
        set_words(shapefile.shx.as_mut().unwrap(), 108, wrong);
        let run = shapefile.saved().run("a.shp --fields name").says(0, ".shx");
        run.has("distance", &["5", "10", "15"]).has("name", &["a", "b", "c"]);
    }
}

#[test]
fn an_outdated_record_does_not_stand_in_for_one_that_is_cut_off() {
    let mut edited = Shapefile::abc();
    let (end, grown) = (edited.shp.len(), crate::build::triangle(9.0));
    edited
        .shp
        .extend([2, grown.len() as u32 / 2].map(u32::to_be_bytes).concat().iter().chain(&grown));
    let whole = edited.shp.len();
    set_words(&mut edited.shp, 24, whole);
    set_words(edited.shx.as_mut().unwrap(), 108, end);
    for len in [end + 20, end] {
        edited.shp.truncate(len);
        edited.saved().run("a.shp").says(1, "feature 1").has("distance", &["5", "", "15"]);
    }
}
