//! JSON-FG's `place` and `coordRefSys`, and features in a bare array.

use crate::build::{DEGREE, collection, degree_feature};
use crate::run::Folder;

const UTM: &str = r#""http://www.opengis.net/def/crs/EPSG/0/32633""#;

fn line(positions: &str) -> String {
    format!(r#"{{"type":"LineString","coordinates":[{positions}]}}"#)
}

fn placed(place: &str, geometry: &str) -> String {
    format!(r#"{{"type":"Feature","geometry":{geometry},"properties":{{}},"place":{place}}}"#)
}

fn with_crs(object: &str, crs: &str) -> String {
    object.replacen('{', &format!(r#"{{"coordRefSys":{crs},"#), 1)
}

#[test]
fn a_place_is_measured_in_its_own_system_wherever_that_is_named() {
    let (place, fallback) = (line("[0,0],[300,400]"), line("[0,0],[1,0]"));
    let both = collection(&[placed(&place, "null"), placed(&place, &fallback)]);
    for text in [
        with_crs(&both, UTM),
        with_crs(&both, r#""[EPSG:32633]""#),
        with_crs(
            &both,
            &format!(r#"[{{"type":"Reference","href":{UTM},"epoch":2020.5}},"[EPSG:5773]"]"#),
        ),
        format!(r#"{},"coordRefSys":{UTM}}}"#, &both[..both.len() - 1]),
        with_crs(&placed(&place, &fallback), UTM).repeat(2),
        placed(&with_crs(&place, UTM), "null").repeat(2),
    ] {
        Folder::with("a.json", &text)
            .run("a.json")
            .clean()
            .has("distance", &["500"; 2])
            .has("unit", &["m"; 2]);
    }
}

#[test]
fn a_place_has_its_axes_in_the_order_of_its_system() {
    let text = collection(&[placed(&line("[0,0],[0,1]"), "null")]);
    for (crs, x2) in
        [("EPSG:4326", "1"), ("OGC:CRS84", "0"), ("EPSG:31467", "1"), ("EPSG:32633", "0")]
    {
        Folder::with("a.json", with_crs(&text, &format!("\"[{crs}]\"")))
            .run("a.json")
            .clean_but_for_distortion()
            .has("x2", &[x2]);
    }
    Folder::with("a.json", text).run("a.json").clean().has("x2", &["0"]);
}

#[test]
fn a_geometry_is_in_lon_lat_whatever_the_places_are_in() {
    let (only_geometry, only_place) =
        (placed("null", &line("[0,0],[1,0]")), placed(&line("[0,0],[3,4]"), "null"));
    let run = |features: &[String]| {
        Folder::with("a.json", with_crs(&collection(features), UTM)).run("a.json")
    };
    run(std::slice::from_ref(&only_geometry)).clean().near("distance", &[DEGREE]);
    run(&[only_place, only_geometry])
        .says(1, "feature 1: it is in EPSG:4326")
        .has("distance", &["5", ""]);
    run(&[placed(r#"{"type":"Prism"}"#, "null")]).says(1, "Prism");
    let town = placed(r#"{"type":"city","name":"Null Island"}"#, "null");
    Folder::with("a.json", town).run("a.json").clean().has("distance", &[""]);
}

#[test]
fn a_bare_array_of_features_is_read() {
    let text = format!("[{},\n{}]", degree_feature(r#""k":1"#), line("[0,0],[2,0]"));
    Folder::new()
        .pipe(&text, "- --fields k")
        .clean()
        .near("distance", &[DEGREE, 2.0 * DEGREE])
        .has("k", &["1", ""]);
    Folder::new().pipe("[ ]", "-").clean().has("distance", &[]);
    Folder::new().pipe(&text[..text.len() - 1], "-").says(2, "cut short");
    for other in ["[[0,0],[1,0]]", r#"[{"x":1,"y":2}]"#] {
        Folder::new().pipe(other, "-").says(2, "not of GeoJSON features");
    }
}
