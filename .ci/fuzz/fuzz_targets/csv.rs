//! Delimited text, which must give the same features with one more line end after it.
#![no_main]

use geo_max_distance::read::{Layer, ReadOptions};

/// As text, so that NaN equals itself.
fn features(bytes: &[u8]) -> Option<Vec<String>> {
    let layer = Layer::from_reader("input", bytes, &ReadOptions::default()).ok()?;
    Some(layer.map(|item| format!("{item:?}")).collect())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(found) = features(bytes) else { return };
    assert!(found.len() <= bytes.len());
    let is_table =
        bytes[0].is_ascii_lowercase() && !bytes.starts_with(b"fgb") && !bytes.contains(&0);
    if is_table {
        assert_eq!(features(&[bytes, b"\n"].concat()), Some(found));
    }
});
