//! The loaders and the survey as a library.

use geo_max_distance::read::{Inputs, Layer, ReadErrorKind, ReadOptions};
use geo_max_distance::survey::{Error, Mismatch, Survey};
use geo_max_distance::write::{self, Format, Refusal, Report};

use crate::build::{Shapefile, zipped};
use crate::run::{Folder, sample};

#[test]
fn a_slice_or_a_borrowed_reader_gives_the_features_of_the_file() {
    let folder = Folder::with("a.zip", zipped(&Shapefile::abc().files("a")));
    for (path, count) in [(sample("cities.geojson").into(), 243), (folder.path("a.zip"), 3)] {
        let expected: Vec<_> = Layer::open(&path).unwrap().map(Result::unwrap).collect();
        assert_eq!(expected.len(), count);
        let (bytes, mut file) =
            (std::fs::read(&path).unwrap(), std::fs::File::open(&path).unwrap());
        let options = ReadOptions::default();
        for layer in [
            Layer::from_reader("a", &bytes[..], &options),
            Layer::from_reader("a", &mut file, &options),
        ] {
            assert_eq!(layer.unwrap().map(Result::unwrap).collect::<Vec<_>>(), expected);
        }
    }
}

#[test]
fn a_read_error_tells_its_kind() {
    let two_layers = [Shapefile::abc().files("a"), Shapefile::abc().files("b")].concat();
    let folder = Folder::with("two.zip", zipped(&two_layers));
    folder.write("a.kml", "<kml/>");
    folder.write("cut.json", r#"{"type":"Point","coordi"#);
    for (name, kind) in [
        ("absent", ReadErrorKind::Io),
        ("a.kml", ReadErrorKind::Format),
        ("cut.json", ReadErrorKind::Invalid),
        ("two.zip", ReadErrorKind::Layer),
        (".", ReadErrorKind::Usage),
    ] {
        assert_eq!(Layer::open(folder.path(name)).unwrap_err().kind(), kind, "{name}");
    }
}

#[test]
fn errors_can_be_matched_and_name_no_option_of_the_command() {
    let folder = Shapefile { prj: None, ..Shapefile::abc() }.saved();
    let open = |paths: &[_]| Inputs::open(paths, None, &ReadOptions::default()).unwrap();
    let mut in_km = Survey::default();
    in_km.unit = Some(geo_max_distance::crs::Unit::KILOMETRE);
    let error = in_km.start(open(&[folder.path("a.shp")])).unwrap_err();
    assert!(
        matches!(&error, Error::Mismatch { mismatch, .. } if **mismatch == Mismatch::UnknownUnit)
    );
    assert!(
        error
            .to_string()
            .ends_with("`unit` cannot convert from an unknown unit; give the CRS with `crs`")
    );
    assert_eq!(Survey::default().start(open(&[])).unwrap_err(), Error::NoInput);

    folder.write("b.csv", "old");
    let mut report = Report::new(Format::Csv);
    report.output = Some(folder.path("b.csv"));
    let job = Survey::default().start(open(&[folder.path("a.shp")])).unwrap();
    let error = report.start(job.layout(), &mut std::io::sink()).unwrap_err();
    assert!(error.to_string().ends_with("it exists; add `overwrite` to replace it"));
    assert!(
        matches!(error, write::Error::Refused(Refusal::Exists(path)) if path.ends_with("b.csv"))
    );
}
