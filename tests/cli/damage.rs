//! Files cut at every byte and changed at random, read in this process so that there can be many.

use geo_max_distance::read::Layer;
use geo_max_distance::survey::{Error, Fields, Row, Survey, Update};
use rand::RngExt;

use crate::build::{Shapefile, collection, degree_feature, feature, projected, zipped};
use crate::clouds;
use crate::encode::{gzipped, three_lines};
use crate::every_format::in_every_format;
use crate::run::Folder;

/// The distances, and whether anything was said against the file.
fn survey(folder: &Folder, name: &str) -> (Vec<Option<f64>>, bool) {
    let (mut survey, mut distances, mut has_failed) = (Survey::default(), Vec::new(), false);
    survey.fields = Fields::All;
    let deliver = |update: Update<Vec<Row>>| {
        match update {
            Update::Rows(rows) => {
                distances.extend(rows.into_iter().map(|row| row.line.map(|line| line.distance)));
            }
            Update::Failure(_) => has_failed = true,
            _ => {}
        }
        Ok(())
    };
    let outcome = (Layer::open(folder.path(name)).map_err(Error::from))
        .and_then(|layer| survey.start(layer)?.measure(Vec::from, deliver));
    (distances, has_failed || outcome.is_err())
}

fn layers() -> Vec<Vec<(String, Vec<u8>)>> {
    let abc = Shapefile::abc();
    let lines =
        projected(&[feature(r#""a":[1,"\u00e9"],"b":true"#, "[0,0,1],[3,4]"), degree_feature("")]);
    let (tables, _) = in_every_format(&three_lines());
    let saved = |name: &str| std::fs::read(tables.path(name)).unwrap();
    vec![
        vec![("a.gpkg".into(), saved("a.gpkg"))],
        vec![("a.fgb".into(), saved("a.fgb"))],
        vec![("a.parquet".into(), saved("a.parquet"))],
        vec![("a.csv.gz".into(), gzipped(saved("a.csv")))],
        abc.files("a"),
        Shapefile { shx: None, ..abc.clone() }.files("a"),
        Shapefile { shx: None, dbf: None, ..abc.clone() }.files("a"),
        vec![("a.zip".into(), zipped(&abc.files("a")))],
        vec![("a.json".into(), lines.into())],
        vec![(
            "a.json".into(),
            collection(&[degree_feature("")]).encode_utf16().flat_map(u16::to_le_bytes).collect(),
        )],
    ]
}

fn saved(files: &[(String, Vec<u8>)]) -> Folder {
    let folder = Folder::new();
    files.iter().for_each(|(name, bytes)| folder.write(name, bytes));
    folder
}

#[test]
fn a_truncated_file_never_passes_for_a_complete_one() {
    for files in layers() {
        let (folder, (name, bytes)) = (saved(&files), &files[0]);
        let (whole, has_failed) = survey(&folder, name);
        assert!(!has_failed && !whole.is_empty());
        for len in 0..bytes.len() {
            folder.write(name, &bytes[..len]);
            let (distances, has_failed) = survey(&folder, name);
            assert!(has_failed, "{name} of {} files, cut to {len}", files.len());
            assert!(distances.len() <= whole.len(), "{name} cut to {len}: {distances:?}");
            assert!(
                distances
                    .iter()
                    .zip(&whole)
                    .all(|(found, whole)| found.is_none() || found == whole)
            );
        }
    }
}

#[test]
fn changed_bytes_never_cause_a_panic_or_a_flood_of_rows() {
    let mut rng = clouds::rng(5);
    for files in layers() {
        let folder = saved(&files);
        for _ in 0..500 {
            let (name, original) = &files[rng.random_range(0..files.len())];
            let mut bytes = original.clone();
            for _ in 0..rng.random_range(1..4) {
                let at = rng.random_range(0..bytes.len());
                bytes[at] = [0, 0x7f, 0xff, b'"', b'[', b'}', rng.random()][rng.random_range(0..7)];
            }
            folder.write(name, bytes);
            let (distances, _) = survey(&folder, &files[0].0);
            assert!(
                distances.len() < 50
                    && distances.iter().flatten().all(|distance| distance.is_finite())
            );
            assert!(Layer::open(folder.path(&files[0].0)).map_or(0, Iterator::count) < 50);
            folder.write(name, original);
        }
    }
}
