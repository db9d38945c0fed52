//! FlatGeobuf and Parquet, whose sizes our own code checks before their crates read them.
#![no_main]

use geo_max_distance::read::{Layer, ReadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.starts_with(b"fgb") || bytes.starts_with(b"PAR1") {
        // Parquet can hold any number of null rows in a few bytes.
        let layer = Layer::from_reader("input", bytes, &ReadOptions::default());
        let count = layer.map_or(0, |layer| layer.take(5000).count());
        assert!(bytes.starts_with(b"PAR1") || count <= bytes.len());
    }
});
