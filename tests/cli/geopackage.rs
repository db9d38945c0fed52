use crate::build::{UTM, zipped};
use crate::encode::{blob, geopackage, line};
use crate::run::Folder;

/// With lines of 5 and 10, and then changed by `sql`.
fn changed(sql: &str) -> Folder {
    let folder = Folder::new();
    geopackage(&folder, &[line(5.0), line(10.0)]).execute_batch(sql).unwrap();
    folder
}

#[test]
fn the_fid_is_the_primary_key() {
    let folder =
        changed("UPDATE lots SET id = 50 * id - 7; INSERT INTO lots VALUES (99, NULL, NULL)");
    let run = folder
        .run("a.gpkg --fields all")
        .clean()
        .has("fid", &["-7", "43", "99"])
        .has("distance", &["5", "10", ""]);
    assert!(run.header().ends_with(",azimuth,name"));
}

#[test]
fn a_layer_is_chosen_by_name_and_names_stay_text() {
    let folder = changed(
        r#"CREATE VIEW "x"";DROP--" AS SELECT id, shape AS "g""", name AS "it's" FROM lots WHERE id = 1;
        INSERT INTO gpkg_geometry_columns VALUES ('x";DROP--', 'g"', 7)"#,
    );
    folder.run("a.gpkg").says(2, "several layers: lots, x\";DROP--; choose one with --layer");
    folder.run("a.gpkg --layer roads").says(2, "no layer of features \"roads\"");
    folder.run("a.gpkg --layer LOTS").clean().has("distance", &["5", "10"]);
    folder
        .run("a.gpkg --layer x\";DROP-- --fields all")
        .clean()
        .has("fid", &["1"])
        .has("it's", &["lot 1"]);
    folder
        .run("a.gpkg --layer x\";DROP-- --against a.gpkg --against-layer lots")
        .clean()
        .has("distance", &["10"]);
    folder.write(
        "a.zip",
        zipped(&[("b.gpkg".into(), std::fs::read(folder.path("a.gpkg")).unwrap())]),
    );
    folder.run("a.zip --layer lots").clean().has("distance", &["5", "10"]);
}

#[test]
fn the_srs_id_is_a_key_into_the_files_own_table() {
    let keyed = |id: i32, row: &str| {
        changed(&format!(
            "UPDATE gpkg_geometry_columns SET srs_id = {id}; INSERT INTO gpkg_spatial_ref_sys VALUES ({row})"
        ))
    };
    for (id, row, unit) in [
        (4326, "'feet', 4326, 'EPSG', 2263, 'undefined'".into(), "us-ft"),
        (2263, format!("'own', 2263, 'NONE', 2263, '{UTM}'"), "m"),
        (-1, "'none', -1, 'NONE', -1, 'undefined'".into(), "unknown"),
        (0, "'none', 0, 'NONE', 0, 'undefined'".into(), "unknown"),
        (99_999, "'Undefined SRS', 99999, 'GDAL', 99999, 'LOCAL_CS[]'".into(), "unknown"),
    ] {
        keyed(id, &row)
            .run("a.gpkg -q")
            .clean()
            .has("unit", &[unit; 2])
            .has("distance", &["5", "10"]);
    }
    let lacking = keyed(8, "'other', 9, 'EPSG', 4326, ''");
    lacking.run("a.gpkg").says(2, "lacks the entry 8; say what the coordinates are in with --crs");
    lacking.run("a.gpkg --crs 32633").clean();
}

#[test]
fn rows_in_the_log_are_read_and_no_file_is_changed_or_added() {
    let (live, copied) = (Folder::new(), Folder::new());
    let editor = geopackage(&live, &[line(5.0)]);
    editor
        .execute_batch(&format!(
            "PRAGMA journal_mode = WAL; INSERT INTO lots VALUES (1, {}, 'new')",
            blob(&line(10.0))
        ))
        .unwrap();
    let content = |folder: &Folder| {
        ["a.gpkg", "a.gpkg-wal"].map(|name| std::fs::read(folder.path(name)).ok())
    };
    let check = |folder: &Folder| {
        let before = (folder.names(), content(folder));
        folder.run("a.gpkg").clean().has("distance", &["5", "10"]);
        assert!((folder.names(), content(folder)) == before, "{:?}", folder.names());
    };
    // Opening these files here would release the editor's locks, so a child copies them.
    let copy = std::process::Command::new("cp")
        .args([live.path("a.gpkg"), live.path("a.gpkg-wal"), copied.path("")])
        .status();
    assert!(copy.unwrap().success());
    check(&copied);
    live.run("a.gpkg").clean().has("distance", &["5", "10"]);
    drop(editor);
    check(&live);
}

#[test]
fn damage_is_named() {
    for (sql, status, cause) in [
        ("UPDATE lots SET shape = substr(shape, 1, 30) WHERE id = 1", 1, "feature 1: its WKB ends"),
        (
            "UPDATE lots SET shape = 'POINT(1 2)' WHERE id = 1",
            1,
            "feature 1: its geometry does not have",
        ),
        ("UPDATE gpkg_geometry_columns SET column_name = 'geom'", 2, "its column geom is missing"),
        ("DROP TABLE lots", 2, "the layer lots or its column"),
        ("DROP TABLE gpkg_geometry_columns", 2, "no layer of features"),
        ("DROP TABLE gpkg_contents", 2, "an SQLite database but no GeoPackage"),
    ] {
        changed(sql).run("a.gpkg").says(status, "a.gpkg: ").says(status, cause);
    }
}

#[test]
fn an_existing_geopackage_is_replaced_only_on_request_and_then_whole() {
    let folder = changed("INSERT INTO gpkg_contents VALUES ('roads')");
    folder.write("a.csv", "wkt\nLINESTRING(500 0,503 4)");
    folder
        .run("a.csv -o a.gpkg")
        .says(2, "add --overwrite to replace it and lose all its layers: lots, roads");
    folder.run("a.gpkg -o a.gpkg --overwrite").says(2, "this is an input");
    folder.write("a.gpkg-wal", "changes to the old file");
    folder.run("a.csv -o a.gpkg --overwrite").clean();
    assert_eq!(folder.names(), ["a.csv", "a.gpkg"]);
    folder.run("a.gpkg --layer a").clean().has("distance", &["5"]).has("unit", &["unknown"]);
}
