use serde_json::json;

use crate::build::{Shapefile, collection, degree_feature, feature, projected, shape, triangle};
use crate::clouds::WORLD;
use crate::run::Folder;

#[test]
fn csv_has_the_promised_columns_and_renames_those_that_clash() {
    let folder = Folder::with(
        "a.json",
        projected(&[feature(
            r#""Distance":1,"distance_1":2,"fid":3"#,
            "[0.1,0],[0.1,117.63331139400017]",
        )]),
    );
    assert_eq!(
        folder.run("a.json --fields all").clean().stdout,
        "fid,distance,unit,x1,y1,x2,y2,azimuth,Distance_2,distance_1,fid_1\n0,117.63331139400017,m,0.1,0,0.1,117.63331139400017,0,1,2,3\n"
    );
}

#[test]
fn json_is_an_array_with_nulls_for_empty_measures() {
    let rows = Shapefile::new(&[shape(0, &[]), triangle(1.0)])
        .saved()
        .run("a.shp --format json")
        .clean()
        .json();
    assert_eq!(
        [&rows[0]["distance"], &rows[1]["distance"], &rows[1]["fid"]],
        [&json!(null), &json!(5.0), &json!(1)]
    );
    assert_eq!(
        Folder::with("a.json", collection(&[])).run("a.json --format json").clean().json(),
        json!([])
    );
}

#[test]
fn every_layer_reads_back_with_its_crs_attributes_and_lengths() {
    for input in [
        "@countries.shp",
        "@central_europe.shp",
        "@central_europe.shp --crs +proj=laea_+lat_0=52_+ellps=GRS80_+units=ft",
    ] {
        let folder = Folder::new();
        let expected = folder.run(&format!("{input} --fields name")).clean_but_for_distortion();
        for output in ["lines.geojson", "lines.geojsonl", "lines.shp"] {
            folder.run(&format!("{input} -q -o {output}")).clean();
            let run = folder
                .run(&format!("{output} --fields name,distance"))
                .clean_but_for_distortion()
                .near("distance", &expected.numbers("distance"));
            assert_eq!(
                ["name", "unit", "distance_1"].map(|name| run.column(name)),
                ["name", "unit", "distance"].map(|name| expected.column(name))
            );
        }
    }
}

#[test]
fn a_line_across_the_edge_of_the_map_is_cut_there() {
    let cases = [
        ("[179,0],[-179,0]", json!([[[179.0, 0.0], [180.0, 0.0]], [[-180.0, 0.0], [-179.0, 0.0]]])),
        ("[1,0],[359,0]", json!([[[1.0, 0.0], [0.0, 0.0]], [[360.0, 0.0], [359.0, 0.0]]])),
        ("[-180,0],[179,0]", json!([[180.0, 0.0], [179.0, 0.0]])),
        ("[179,0],[-180,0]", json!([[179.0, 0.0], [180.0, 0.0]])),
        ("[170,0],[190,0]", json!([[170.0, 0.0], [190.0, 0.0]])),
    ];
    for (line, expected) in cases {
        let written = Folder::with("a.json", feature("", line))
            .run("a.json --format geojsonl")
            .clean()
            .json();
        assert_eq!(written["geometry"]["coordinates"], expected, "{line}");
    }
}

#[test]
fn a_layer_that_other_software_would_misplace_comes_with_a_warning() {
    Shapefile::abc().saved().run("a.shp --format geojsonl").says(0, "WGS 84");
    Shapefile { prj: None, ..Shapefile::abc() }
        .saved()
        .run("a.shp --format geojson")
        .says(0, "--crs");
}

#[test]
fn a_shapefile_keeps_types_and_warns_of_what_it_shortens() {
    let long = "é".repeat(200);
    let features = [
        feature(
            &format!(
                r#""population_2020":9007199254740993,"population_2021":1e-300,"ok":true,"note":"{long}","mixed":1"#
            ),
            "[0,0,1],[3,4,13]",
        ),
        feature(r#""mixed":"x""#, ""),
    ];
    let folder = Folder::with("a.json", projected(&features));
    folder
        .run("a.json --3d -o b.shp")
        .says(0, "\"population_2021\" is named populati_1")
        .says(0, "note are cut to 254 bytes");
    let rows = folder.run("b.shp --3d --fields all --format json").clean().json();
    let cells = |row: usize| {
        json!(
            ["distance", "population", "populati_1", "ok", "note", "mixed"]
                .map(|name| &rows[row][name])
        )
    };
    assert_eq!(cells(0), json!([13.0, 9_007_199_254_740_993_u64, 1e-300, true, long[..254], "1"]));
    assert_eq!(cells(1), json!([null, null, null, null, null, "x"]));
}

#[test]
fn the_table_names_rounds_and_sums_up() {
    let table = Shapefile::new(&[triangle(300.0), shape(0, &[]), shape(5, &[[f64::NAN; 3]])])
        .saved()
        .run("a.shp --format table");
    let expected = "\
fid  name  distance  unit  azimuth        x1         y1        x2         y2
  0  a        1,500  m        36.9  500000.0  5500000.0  500900.0  5501200.0
  1  b        empty
  2  c       failed

3 features, 1 empty, 1 failed. Longest: a, 1,500 m.
";
    assert_eq!(table.says(1, "feature 2").stdout, expected);
}

#[test]
fn sort_and_top_put_the_longest_first_and_keep_ties_in_order() {
    let features: Vec<_> = (0..5000)
        .map(|fid| {
            feature("", &if fid == 0 { String::new() } else { format!("[0,0],[{},0]", fid % 2000) })
        })
        .collect();
    let folder = Folder::with("a.json", projected(&features));
    folder.run("a.json --top 3").clean().has("fid", &["1999", "3999", "1998"]);
    assert_eq!(folder.run("a.json --sort").clean().column("fid")[4997..], ["2000", "4000", "0"]);
    assert_eq!(
        folder.run("a.json --top 2 --format geojson").clean().json()["features"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
    assert!(
        folder
            .run("a.json --top 2 --format table")
            .stdout
            .contains("5,000 features, 2 shown, 1 empty, 0 failed.")
    );
}

#[test]
fn a_plot_keeps_the_aspect_and_stays_small() {
    let folder = Folder::with("a.json", feature(r#""name":"diagonal""#, "[0,59],[4,61]"));
    folder.run("a.json --fields name --plot a.svg").clean();
    // At 60 degrees north this box is square on the ground.
    let svg = folder.read("a.svg");
    assert!(
        svg.contains(r#"d="M124.0 776.0 876.0 24.0""#) && svg.contains(">diagonal: 315.3 km<"),
        "{svg}"
    );

    let features: Vec<_> = WORLD
        .points(80_000, 0)
        .iter()
        .map(|[x, y]| feature("", &format!("[{x},{y}],[{},{y}]", x + 0.9)))
        .collect();
    folder.write("a.json", collection(&features));
    folder.run("a.json --plot a.svg --overwrite").clean();
    assert!(
        folder.read("a.svg").len() < 800_000
            && folder.read("a.svg").contains("The 500 longest of 80,000 lines")
    );

    for (text, caption) in [
        (collection(&[]), ">0 lines in"),
        (feature("", "[1,1]"), ">0 lines in"),
        (degree_feature(""), ">1 line in"),
    ] {
        folder.write("a.json", text);
        folder.run("a.json -q --plot a.svg --overwrite").clean();
        let svg = folder.read("a.svg");
        assert!(svg.contains(caption) && !svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    }
}
