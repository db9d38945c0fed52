//! A table of fixes that is filtered, ordered and grouped. Its first line is the condition.
#![no_main]

use geo_max_distance::read::{Layer, ReadOptions};
use geo_max_distance::survey::{Error, Grouping, LineChoice, Setting, Survey, Update};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(end) = bytes.iter().position(|&byte| byte == b'\n') else { return };
    let mut survey = Survey::default();
    survey.conditions.extend(String::from_utf8_lossy(&bytes[..end]).parse());
    survey.grouping = Grouping::ByFields(vec!["id".into()]);
    (survey.line, survey.order_by) = (LineChoice::FromFirst, Some("time".into()));
    survey.measures = vec![Setting::Width, Setting::Circle, Setting::Rectangle];
    survey.skip_invalid = bytes.len().is_multiple_of(2);

    let layer = Layer::from_reader(
        "input",
        std::io::Cursor::new(bytes[end + 1..].to_vec()),
        &ReadOptions::default(),
    );
    let Some(job) = layer.ok().and_then(|layer| survey.start(layer).ok()) else { return };
    let _ = job.measure(Vec::from, |update| {
        if let Update::Rows(rows) = update {
            assert!(rows.iter().flat_map(|row| &row.line).all(|line| line.distance >= 0.0));
        }
        Ok::<_, Error>(())
    });
});
