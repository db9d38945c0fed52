use std::io::{BufRead, BufReader, Write};

use geo_max_distance::read::{Layer, ReadOptions};

use crate::build::{DEGREE, collection, crs_member, degree_feature, feature, projected};
use crate::run::{Folder, Run};

fn measure(text: impl AsRef<[u8]>, options: &str) -> Run {
    Folder::with("a.json", text).run(&format!("a.json {options}"))
}

/// More than one chunk of features.
fn many(feature: &str) -> Vec<String> {
    vec![feature.to_owned(); 6000]
}

#[test]
fn geometries_equal_those_of_the_geojson_crate() {
    let members = r#"
        {"type":"Point","coordinates":[1,2]}, {"type":"MultiPoint","coordinates":[[1,2],[3,4]]},
        {"type":"LineString","coordinates":[[117.63331139400017,2],[3e-1,4]]},
        {"type":"MultiLineString","coordinates":[[[1,2],[3,4]],[[5,6],[7,8]]]},
        {"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9],[0,0]],[[1,1],[1,2],[2,1],[1,1]]]},
        {"type":"MultiPolygon","coordinates":[[[[0,0],[9,0],[0,9],[0,0]]],[[[1,1],[1,2],[2,1],[1,1]]]]}"#;
    let nested = format!(
        r#"{{"type":"GeometryCollection","geometries":[{{"type":"GeometryCollection","geometries":[{members}]}},{members}]}}"#
    );
    let theirs: geo::Geometry = nested.parse::<::geojson::GeoJson>().unwrap().try_into().unwrap();
    let mut layer =
        Layer::from_reader("text", std::io::Cursor::new(nested), &ReadOptions::default()).unwrap();
    assert_eq!(layer.next().unwrap().unwrap().geometry, Some(theirs));
    assert!(layer.next().is_none());
}

#[test]
fn members_come_in_any_order_among_foreign_ones() {
    let text = r#"{"bbox":[0,0,1,0],"extra":{"features":[1],"type":"Topology"},"note":"]}\"{","features":[
        {"coordinates":[[9,9]],"geometry":{"coordinates":[[0,0],[1,0]],"geometries":7,"\u0074ype":"LineString"},
         "properties":{"geometry":null,"crs":"x","type":"Point"},"type":"Feature"}],"type":"FeatureCollection","tail":[{}]}"#;
    measure(text, "").clean().near("distance", &[DEGREE]);
}

#[test]
fn a_crs_after_the_features_counts_and_from_a_pipe_is_never_ignored() {
    let late = |features: &[String]| {
        format!("{},{}}}", collection(features).trim_end_matches('}'), crs_member("EPSG:2263"))
    };
    let text = late(&many(&feature("", "[0,0],[3,4]")));
    let run = measure(&text, "").clean();
    assert!(run.column("unit") == ["us-ft"; 6000] && run.column("distance") == ["5"; 6000]);
    Folder::new().pipe(&text, "-").says(2, "--crs");
    assert_eq!(Folder::new().pipe(&text, "- --crs EPSG:2263"), run);
}

#[test]
fn a_crs_on_features_counts_and_must_be_the_same_for_all() {
    let line = |code| {
        format!(r#"{{"type":"LineString",{},"coordinates":[[0,0],[3,4]]}}"#, crs_member(code))
    };
    measure(
        [line("EPSG:27700"), line("urn:ogc:def:crs:EPSG::27700"), line("EPSG:2263")].join("\n"),
        "",
    )
    .says(1, "feature 2: it is in EPSG:2263")
    .has("distance", &["5", "5", ""]);
    let wrapped = |code| format!(r#"{{"type":"Feature","geometry":{}}}"#, line(code));
    measure(collection(&[wrapped("EPSG:27700"), wrapped("EPSG:2263")]), "")
        .says(1, "feature 1: it is in EPSG:2263")
        .has("distance", &["5", ""]);
    measure(collection(&[degree_feature("")]) + &projected(&[degree_feature("")]), "")
        .says(2, "a late \"crs\" member says EPSG:4326");
}

#[test]
fn any_encoding_gives_the_same_rows() {
    let text = collection(&[degree_feature(r#""name":"Åsa €""#)]).replace('\n', "\r\n");
    let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
        (mark.to_owned() + &text).encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let expected = measure(&text, "--fields name").clean().has("name", &["Åsa €"]);
    let marked = ["", "\u{feff}"]
        .into_iter()
        .flat_map(|mark| [utf16(mark, u16::to_le_bytes), utf16(mark, u16::to_be_bytes)]);
    for bytes in marked.chain([format!("\u{feff}{text}").into_bytes()]) {
        assert_eq!(measure(&bytes, "--fields name"), expected);
        assert_eq!(Folder::new().pipe(&bytes, "- --fields name"), expected);
    }
    assert_eq!(
        measure(encoding_rs::WINDOWS_1252.encode(&text).0, "--fields name")
            .says(0, "--encoding")
            .stdout,
        expected.stdout
    );
    // The second byte of this character is a backslash.
    let japanese = encoding_rs::SHIFT_JIS.encode(&degree_feature(r#""name":"表""#)).0.into_owned();
    measure(japanese, "--fields name --encoding sjis").clean().has("name", &["表"]);
}

#[test]
fn sequences_go_by_line_or_by_record_separator() {
    let one = degree_feature("");
    for text in [
        format!("{one}\r\n\r\n{one}"),
        format!("\x1e{one}\n\x1e{}\n", one.replace(',', ",\n")),
        format!("{one}{one}"),
    ] {
        measure(text, "").clean().has("fid", &["0", "1"]).near("distance", &[DEGREE; 2]);
    }
}

#[test]
fn null_and_empty_geometries_keep_their_rows() {
    let empties = [
        "null",
        "{}",
        r#"{"type":"Point","coordinates":[]}"#,
        r#"{"type":"Polygon","coordinates":[[]]}"#,
        r#"{"type":"GeometryCollection","geometries":[]}"#,
    ];
    let features = empties
        .map(|geometry| format!(r#"{{"type":"Feature","properties":null,"geometry":{geometry}}}"#));
    measure(collection(&features), "").clean().has("distance", &[""; 5]);
    measure(collection(&[]), "--fields name").clean().has("name", &[]);
}

#[test]
fn positions_may_mix_two_and_more_values_until_z_is_needed() {
    let text = projected(&[
        feature("", r#"[0,0,0,"12:00"],[3,4,12,7]"#),
        feature("", "[0,0,1],[1,1],[3,4,null]"),
    ]);
    measure(&text, "").clean().has("distance", &["5", "5"]);
    let run = measure(&text, "--3d")
        .says(1, "feature 1: vertex 1 has no Z")
        .has("distance", &["13", ""])
        .has("z2", &["12", ""]);
    assert_eq!(run.header(), "fid,distance,unit,x1,y1,z1,x2,y2,z2,azimuth");
}

#[test]
fn properties_may_differ_and_are_kept_exactly() {
    let mut features = many(&degree_feature(r#""a":NaN"#));
    features.push(degree_feature(r#""big":123456789012345678901234567890123456789012,"a":9007199254740993,"list":[1, {"x": -Infinity}]"#));
    let text = collection(&features);
    for run in [measure(&text, "--fields all"), Folder::new().pipe(&text, "- --fields a,BIG,list")]
    {
        let run = run.clean();
        assert!(run.header().ends_with("azimuth,a,big,list"));
        assert_eq!(run.column("a")[5999..], ["NaN", "9007199254740993"]);
        assert_eq!(run.column("big")[5999..], ["", "123456789012345678901234567890123456789012"]);
        assert_eq!(run.column("list")[6000], r#"[1,{"x":null}]"#);
    }
}

#[test]
fn a_feature_of_the_wrong_form_fails_alone() {
    let cases = [
        (feature("", r#"[0,0],["1",0]"#), "vertex 1: expected a number, found text"),
        (feature("", "[0,0],[1]"), "vertex 1: expected a second number"),
        (feature("", "[[0,0],[1,0]]"), "vertex 0: expected a number, found an array"),
        (feature("", "[0,0],[1e999,0]"), "vertex 1 is not finite"),
        (feature("", "[0,0],[500000,0]"), "--crs"),
        (
            degree_feature("").replace("LineString", "Circle"),
            "\"Circle\" is no GeoJSON geometry type",
        ),
        (degree_feature("").replace("coordinates", "coords"), "0 \"coordinates\" members"),
        (degree_feature("").replacen('{', r#"{"geometry":null,"#, 1), "two \"geometry\" members"),
        ("null".into(), "not a JSON object"),
    ];
    for (bad, cause) in cases {
        let run = measure(collection(&[bad, degree_feature("")]), "")
            .says(1, "a.json: feature 0: ")
            .says(1, cause);
        assert_eq!(run.column("distance"), [String::new(), DEGREE.to_string()]);
    }
}

#[test]
fn a_syntax_error_gives_its_line_and_column() {
    let cases = [
        (r#""a":1 "b":2"#, "line 4002, column 39: expected ',' or '}', found '\"'"),
        (r#""a":"x"#, "line 4002, column 42: "),
        (r#""a":{"#, "line 4003, column 1: "),
    ];
    for (bad, message) in cases {
        let mut features = many(&degree_feature(""));
        features[4000] = degree_feature(bad);
        assert_eq!(measure(collection(&features), "").says(2, message).column("fid").len(), 4000);
    }
}

#[test]
fn nesting_past_the_limit_is_refused() {
    let nested =
        |depth| degree_feature(&format!(r#""a":{}{}"#, "[".repeat(depth), "]".repeat(depth)));
    measure(nested(100), "--fields a").clean().near("distance", &[DEGREE]);
    measure(nested(100_000), "").says(2, "nested more than 128 deep");
    measure(r#"{"type":"GeometryCollection","geometries":["#.repeat(100_000), "")
        .says(2, "nested more than 128 deep");
}

#[test]
fn a_feature_longer_than_a_chunk_is_read() {
    let text =
        collection(&[feature("", &("[0,0],".repeat(900_000) + "[1,0]")), degree_feature("")]);
    measure(&text, "").clean().near("distance", &[DEGREE; 2]);
    Folder::new().pipe(&text, "-").clean().near("distance", &[DEGREE; 2]);
}

#[test]
fn other_formats_are_named_with_a_way_to_convert_them() {
    let cases = [
        (r#"{"arcs":[],"objects":{},"type":"Topology"}"#, "TopoJSON"),
        (r#"{"geometryType":"esriGeometryPoint","features":[]}"#, "Esri JSON"),
        (r#"{"features":[{"attributes":{},"geometry":{"x":1,"y":2}}]}"#, "Esri JSON"),
        ("<?xml version=\"1.0\"?><kml/>", "KML"),
        (r#"{"name":"a package"}"#, "not in a format that this build reads"),
    ];
    for (text, name) in cases {
        measure(text, "").says(2, name).says(2, "ogr2ogr -f GeoJSON");
    }
}

#[test]
fn rows_leave_while_the_pipe_is_still_open() {
    let folder = Folder::new();
    let mut child = folder.command("- --fields n").spawn().unwrap();
    let (mut stdin, mut lines) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for number in 0..3 {
        stdin
            .write_all(format!("{}\n", degree_feature(&format!("\"n\":{number}"))).as_bytes())
            .unwrap();
        let row = lines.nth(usize::from(number == 0)).unwrap().unwrap();
        assert!(row.starts_with(&format!("{number},111319.")), "{row}");
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn attributes_keep_one_order_through_the_whole_layer() {
    let mut features = many(&degree_feature(r#""b":1,"a":2"#));
    features[0] = degree_feature(r#""a":1,"b":2"#);
    let layer = Layer::from_reader(
        "text",
        std::io::Cursor::new(collection(&features)),
        &ReadOptions::default(),
    );
    let first_names: Vec<_> =
        layer.unwrap().map(|feature| feature.unwrap().attributes[0].0.clone()).collect();
    assert_eq!(first_names, ["a"; 6000]);
}
