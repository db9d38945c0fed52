//! One geometry as WKT or, if it starts with a byte order, as WKB.
#![no_main]

use geo_max_distance::read::{Layer, ReadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let cell = match bytes {
        [0 | 1, ..] => bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
        _ => String::from_utf8_lossy(bytes).replace('"', "\"\""),
    };
    let table = format!("id,wkt\n1,\"{cell}\"\n");
    let layer = Layer::from_reader("input", table.as_bytes(), &ReadOptions::default()).unwrap();
    // However bad the cell is, it costs only its own row.
    let items: Vec<_> = layer.collect();
    assert_eq!(items.len(), 1);
    assert!(items[0].as_ref().err().is_none_or(|error| error.feature() == Some(0)));
});
