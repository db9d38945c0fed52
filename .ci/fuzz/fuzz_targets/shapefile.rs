//! A shapefile's parts, joined by `|||`, from reading to writing.
#![no_main]

use std::error::Error;
use std::path::Path;

use geo_max_distance::read::{Layer, ReadError};
use geo_max_distance::survey::{Fields, Survey, Update};
use geo_max_distance::write::{Format, Report};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    let (shp, mut rest) = (folder.path().join("a.shp"), bytes);
    for extension in ["shp", "shx", "dbf", "cpg", "prj"] {
        let end = rest.windows(3).position(|mark| mark == b"|||").unwrap_or(rest.len());
        if end > 0 {
            std::fs::write(shp.with_extension(extension), &rest[..end]).unwrap();
        }
        rest = rest.get(end + 3..).unwrap_or_default();
    }
    let Ok(layer) = Layer::open(&shp) else { return };
    let is_row = |item: &Result<_, ReadError>| {
        item.as_ref().err().is_none_or(|error| error.feature().is_some())
    };
    let rows = layer.filter(is_row).count();
    assert!(rows <= bytes.len());

    let mut survey = Survey::default();
    (survey.fields, survey.three_d, survey.keep_shapes) =
        (Fields::All, bytes.len().is_multiple_of(5), true);
    let mut report =
        Report::new([Format::Table, Format::GeoJson, Format::Shapefile][bytes.len() % 3]);
    let output = folder.path().join(if report.format == Format::Shapefile { "b.shp" } else { "b" });
    (report.output, report.plot) = (Some(output.clone()), Some(folder.path().join("b.svg")));
    // A layer that is written holds one sound feature for each that the loader gives.
    if write(&shp, &survey, &report).is_ok() && report.format.is_layer() {
        assert_eq!(Layer::open(output).unwrap().map(Result::unwrap).count(), rows);
    }
});

fn write(shp: &Path, survey: &Survey, report: &Report) -> Result<(), Box<dyn Error>> {
    let (job, mut nowhere) = (survey.start(Layer::open(shp)?)?, std::io::sink());
    let (encoder, mut writer) = report.start(job.layout(), &mut nowhere)?;
    let deliver = |update| match update {
        Update::Rows(encoded) => writer.write(encoded).map_err(Box::<dyn Error>::from),
        _ => Ok(()),
    };
    job.measure(|rows| encoder.encode(rows), deliver)?;
    writer.finish()?;
    Ok(())
}
