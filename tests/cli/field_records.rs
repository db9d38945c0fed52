//! Coordinates as loggers, surveys and databases write them.

use crate::build::zipped;
use crate::encode::gzipped;
use crate::run::{Folder, Run};

fn whole(text: impl AsRef<[u8]>, options: &str) -> Run {
    Folder::with("a.csv", text).run(&format!("a.csv --all {options}"))
}

#[test]
fn each_spelling_of_two_places_gives_their_distance() {
    let expected = whole("lon,lat\n-1.5,0.5\n10.25,-33.125\n", "").clean();
    for text in [
        "lon,lat\n1.5W,0.5N\n10.25 e,S 33.125\n",
        "x,y\nW1.5,N0.5\nE10.25,-33.125S\n",
        "lon;lat\n1°30'0\"W;0°30'N\n10° 15′ 0″;-33°7'30''\n",
        "lon,lat\n-1:30,0 30 0\n10d15'E,33 7.5 S\n",
        "lon;lat\n1,5W;0,5N\n10°15,0';33°7,5'S\n",
        "LATITUDE,N/S,LONGITUDE,E/W\n0.5,N,1.5,W\n33.125,S,10.25,E\n",
        "y,GPSLatitudeRef,x,GPSLongitudeRef\n0.5,North,-1.5,West\n33.125,South,10.25,East\n",
        "lon,lat,ns\n-1.5,0.5,7\n10.25,-33.125,9\n",
        "t,longitude,latitude\nUTC,degrees_east,degrees_north\n1,-1.5,0.5\n2,10.25,-33.125\n",
        "X,lng,lon,lat\n1,7,-1.5,0.5\n2,7,10.25,-33.125\n",
        "geometry\tid\n{\"type\": \"Point\", \"coordinates\": [-1.5, 0.5]}\t1\n{\"coordinates\": [10.25, -33.125], \"type\": \"Point\"}\t2\n",
        ".geo\n\"{\"\"type\"\":\"\"LineString\"\",\"\"coordinates\"\":[[-1.5,0.5],[10.25,-33.125]]}\"\n",
    ] {
        assert_eq!(whole(text, ""), expected, "{text}");
    }
    let latin = whole(b"lon,lat\n1\xb030'W,0.5\xb0N\n10.25,-33.125\n", "--encoding latin1");
    assert_eq!(latin, expected);
}

#[test]
fn what_only_resembles_a_coordinate_fails() {
    for (text, cause) in [
        ("lon,lat\n55.5N,10E\n", "is a latitude, where the longitude is due"),
        ("lon,lat,E/W,N/S\n1,2,E,W\n", "is a longitude, where the latitude is due"),
        ("lon;lat\n10°75';5\n", "more than 60"),
        ("lon;lat\n10°30\";5\n", "is not a number"),
        ("lon;lat\n10.5°30';5\n", "is not a number"),
        ("x;y\n500 000;5\n", "is not a number"),
        ("lon,lat\nunknown,unknown\n1,2\n", "is not a number"),
        ("geometry\tid\n{\"type\": \"Point\", \"coordinates\": [1, 2]} 3\t1\n", "its GeoJSON"),
    ] {
        whole(text, "").says(1, cause);
    }
    whole("lon,lat\nradians,radians\n1,1\n", "").says(2, "no column has a usual name");
    whole("x,easting,north\n1,2,3\n", "").says(2, "several columns could be");
}

#[test]
fn x_and_y_come_from_one_pair_of_names() {
    for header in ["X,easting,northing", "X,x,y", "y,east,north"] {
        whole(format!("{header}\n1,500000,5500000\n2,500030,5500040\n"), "")
            .clean()
            .has("distance", &["50"]);
    }
}

#[test]
fn a_height_is_converted_from_its_unit() {
    for (text, options) in [
        ("x,y,elevation (m)\n0,0,0\n30,0,12.192024384048768\n", "--crs 2263"),
        ("x,y,alt_ft\n0,0,0\n30,0,40\n", "--crs 2263"),
        ("x,y,up [cm]\n0,0,0\n30,0,4000\n", "--crs 32633 --xy x,y,up"),
        ("x (m),y (m),z (km)\n0,0,0\n30,0,0.04\n", "--crs none"),
        ("x,y,z\nft,ft,m\n0,0,0\n30,0,12.192\n", "--crs none"),
    ] {
        whole(text, &format!("--3d -q {options}"))
            .clean()
            .near("distance", &[50.0])
            .near("z2", &[40.0]);
    }
    whole("x,y,z (ft)\n0,0,0\n", "--3d").says(1, "has no Z");
}

#[test]
fn geojson_in_a_cell_may_name_its_crs() {
    let crs = r#""crs": {"type": "name", "properties": {"name": "EPSG:32633"}}"#;
    let cell =
        format!(r#"{{"type": "LineString", {crs}, "coordinates": [[500000, 0], [500003, 4]]}}"#);
    whole(format!("id\tgeojson\n1\t{cell}\n"), "")
        .clean()
        .has("distance", &["5"])
        .has("unit", &["m"]);
}

#[test]
fn a_measure_in_json_fg_is_no_height() {
    const ON: &str = r#""measures": {"enabled": true},"#;
    let text = |[early, of_feature, of_place, late]: [&str; 4], end: &str, count: usize| {
        let place = format!(
            r#"{{{of_place} "type": "LineString", "coordinates": [[0, 0, 0{end}], [3, 4, 12{end}]]}}"#
        );
        let features = vec![
            format!(
                r#"{{{of_feature} "type": "Feature", "geometry": null, "place": {place}}}"#
            );
            count
        ];
        format!(
            r#"{{{early} "coordRefSys": "EPSG:32633", "features": [{}], {late} "type": "FeatureCollection"}}"#,
            features.join(",")
        )
    };
    for (level, count) in [(0, 1), (1, 1), (2, 1), (3, 1), (3, 5000)] {
        let members = [0, 1, 2, 3].map(|own| if own == level { ON } else { "" });
        Folder::with("a.json", text(members, "", count))
            .run("a.json --3d")
            .says(1, "feature 0: vertex 0 has no Z");
        Folder::with("a.json", text(members, ", 9", count))
            .run("a.json --3d --all -q")
            .has("distance", &["13"]);
    }
    let overruled = text([ON, "", r#""measures": {"enabled": false},"#, ""], "", 1);
    Folder::with("a.json", overruled).run("a.json --3d -q").has("distance", &["13"]);
    Folder::new()
        .pipe(text(["", "", "", ON], "", 5000), "- --3d")
        .says(0, "a late \"measures\" member");
}

#[test]
fn a_darwin_core_archive_gives_its_occurrences() {
    let table = b"id\tdecimalLongitude\tdecimalLatitude\n1\t10\t50\n".to_vec();
    let about = br#"<core rowType="http://rs.tdwg.org/dwc/terms/Occurrence"><files><location>birds.csv</location>"#;
    for name in ["occurrence.txt", "birds.csv"] {
        let members =
            [("meta.xml", about.to_vec()), ("images.csv", b"a,b".to_vec()), (name, table.clone())]
                .map(|(name, bytes)| (name.to_owned(), bytes));
        Folder::with("a.zip", zipped(&members)).run("a.zip --all").clean().has("x1", &["10"]);
    }
}

#[test]
fn gzip_may_be_padded_with_zeros() {
    let [head, rest] = [&b"x,y\n0,0\n"[..], b"300,400\n"].map(gzipped);
    whole([head.clone(), vec![0; 7], rest, vec![0; 100_000]].concat(), "")
        .clean()
        .has("distance", &["500"]);
    whole([head, vec![0; 7], b"something else entirely".to_vec()].concat(), "").says(2, "damaged");
}

#[test]
fn a_failed_download_is_called_one() {
    for (content, words) in [
        ("<!DOCTYPE html>\n<html><body>Sign in</body></html>", "a web page"),
        (
            "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n",
            "git lfs pull",
        ),
        (
            "<?xml version=\"1.0\"?>\n<Error><Code>AccessDenied</Code></Error>",
            "a server's error message",
        ),
        ("404: Not Found", "a server's error message"),
    ] {
        for name in ["a.shp", "a.zip", "a.csv", "a.gpkg", "a.geojson"] {
            assert!(
                !Folder::with(name, content).run(name).says(2, words).stderr.contains("ogr2ogr")
            );
        }
    }
}
