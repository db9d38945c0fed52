//! A written layer has the CRS and the values that went in, or a warning says what it lacks.

use crate::build::{Shapefile, collection, dbf, degree_feature, feature};
use crate::run::Folder;

const BOUND: &str = r#"BOUNDCRS[SOURCECRS[GEOGCRS["old",DATUM["old",ELLIPSOID["Bessel",6377397.155,299.1528128]],
    PRIMEM["Paris",2.5969213,ANGLEUNIT["grad",0.015707963267949]],CS[ellipsoidal,2],AXIS["lat",north],AXIS["lon",east],ANGLEUNIT["degree",0.0174532925199433]]],
    TARGETCRS[GEOGCRS["WGS 84",DATUM["World Geodetic System 1984",ELLIPSOID["WGS 84",6378137,298.257223563]],CS[ellipsoidal,2],AXIS["lat",north],AXIS["lon",east],ANGLEUNIT["degree",0.0174532925199433]]],
    ABRIDGEDTRANSFORMATION["shift",METHOD["Coordinate Frame rotation (geog2D domain)"],PARAMETER["X-axis translation",1],PARAMETER["Y-axis translation",2],
    PARAMETER["Z-axis translation",3],PARAMETER["X-axis rotation",0.4],PARAMETER["Y-axis rotation",0.5],PARAMETER["Z-axis rotation",0.6],PARAMETER["Scale difference",1.000007]]]"#;

#[test]
fn a_layer_measures_as_its_input_did() {
    let folder = Folder::with("a.json", feature("", "[0,0,0],[30,40,1200]"));
    for crs in [
        "EPSG:2263+5703",
        "EPSG:26918+6360",
        "7407",
        "9895",
        "+proj=utm_+zone=33_+vunits=ft",
        "5513",
        "6247",
    ] {
        let expected =
            folder.run(&format!("a.json --3d --all --crs {crs}")).clean_but_for_distortion().stdout;
        for layer in ["b.shp", "b.geojson", "b.geojsonl", "b.gpkg", "b.parquet"] {
            assert_eq!(
                folder.run(&format!("a.json --3d --crs {crs} -o {layer} --overwrite")).status,
                Some(0)
            );
            assert_eq!(
                folder.run(&format!("{layer} --3d --all")).clean_but_for_distortion().stdout,
                expected,
                "{crs} in {layer}"
            );
        }
    }
}

#[test]
fn a_prj_file_is_wkt1_with_the_meridian_and_the_shift() {
    let folder = Folder::with("a.json", degree_feature(""));
    folder.write("bound.prj", BOUND);
    for (crs, start, pieces) in [
        (
            "4979",
            "COMPD_CS[",
            &["GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\"", "VERT_DATUM[\"Ellipsoid\",2002]"][..],
        ),
        (
            "bound.prj",
            "GEOGCS[",
            &["TOWGS84[1,2,3,-0.4,-0.5,-0.6,7]", "PRIMEM[\"Paris\",2.33722917]"],
        ),
        (
            "+proj=longlat_+ellps=intl_+pm=rome_+towgs84=1,2,3",
            "GEOGCS[",
            &["TOWGS84[1,2,3,0,0,0,0]", "PRIMEM[\"Rome\",12.4523333"],
        ),
        ("+proj=utm_+zone=33_+datum=WGS84", "PROJCS[", &["PROJECTION[\"Transverse_Mercator\"]"]),
    ] {
        folder.run(&format!("a.json --crs {crs} -o b.shp --overwrite")).clean();
        let prj = folder.read("b.prj");
        assert!(prj.starts_with(start) && pieces.iter().all(|piece| prj.contains(piece)), "{prj}");
    }
}

#[test]
fn a_dbf_keeps_each_value_or_says_so() {
    let rows = [
        r#""long":1234567890123456789,"short":123456789012345678,"whole":2.0,"mixed":9007199254740993,"padded":" a""#,
        r#""whole":1e22,"mixed":0.5"#,
    ];
    let folder = Folder::with("a.json", collection(&rows.map(degree_feature)));
    let run = folder
        .run("a.json -o b.shp")
        .says(0, "long is written as text")
        .says(0, "mixed is written as text");
    assert_eq!(run.says(0, "padded lose the spaces").stderr.lines().count(), 3);
    let text = folder.run("b.shp --fields long,short,whole,mixed --format json").clean().stdout;
    let expected = r#""long":"1234567890123456789","short":123456789012345678,"whole":2.0,"mixed":"9007199254740993""#;
    assert!(text.contains(expected) && text.contains(r#""whole":1e+22,"mixed":"0.5""#), "{text}");

    let many: Vec<_> = (0..250).map(|number| format!("\"f{number}\":1")).collect();
    Folder::with("a.json", degree_feature(&many.join(",")))
        .run("a.json -o b.shp")
        .says(0, "258 fields");
    Folder::with("a.json", degree_feature(r#""a":NaN"#))
        .run("a.json -o b.geojson")
        .says(0, "a that are not finite");
}

#[test]
fn a_whole_number_in_a_column_of_reals_is_a_real() {
    let mut table = dbf(&[(b"share", b'N', 8)], &[&[b"2"], &[b"2.5"], &[b""]]);
    table[32 + 17] = 3;
    let folder = Shapefile { dbf: Some(table), ..Shapefile::abc() }.saved();
    assert!(
        folder.run("a.shp --fields share --format json").clean().stdout.contains(r#""share":2.0}"#)
    );
}

#[test]
fn only_geojsons_has_record_separators() {
    let folder = Folder::with("a.json", degree_feature("").repeat(2));
    folder.run("a.json -o b.geojsons").clean();
    folder.run("a.json -o b.geojsonl").clean();
    let marked: String =
        folder.read("b.geojsonl").lines().map(|line| format!("\x1e{line}\n")).collect();
    assert_eq!(folder.read("b.geojsons"), marked);
    assert_eq!(folder.run("b.geojsons").clean(), folder.run("a.json"));
}
