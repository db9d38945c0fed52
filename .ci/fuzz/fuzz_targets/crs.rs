//! Codes, WKT, PROJJSON and PROJ strings: one definition, or two joined by `|||`.
#![no_main]

use geo_max_distance::crs::{Crs, CrsKind};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (text, other) = text.split_once("|||").unwrap_or((text, "EPSG:4326"));
    let Ok(crs) = text.parse::<Crs>() else { return };
    assert_eq!(crs.unit().metres().is_none(), crs.kind() == CrsKind::Geographic);
    assert!(crs.unit().metres().is_none_or(|metres| metres > 0.0 && metres.is_finite()));
    let flattening = crs.ellipsoid().map(|ellipsoid| ellipsoid.flattening());
    assert!(flattening.map_or(crs.kind() == CrsKind::Local, |flattening| flattening.abs() < 1.0));

    // Two systems that count as one must give the same kind of distance, whichever is asked.
    let Ok(other) = other.parse::<Crs>() else { return };
    assert_eq!(crs.is_same_as(&other), other.is_same_as(&crs));
    if crs.is_same_as(&other) {
        let ratio = crs.unit().metres().unwrap_or(1.0) / other.unit().metres().unwrap_or(1.0);
        assert!((ratio - 1.0).abs() < 1e-9);
        assert_eq!(crs.kind() == CrsKind::Geographic, other.kind() == CrsKind::Geographic);
    }
});
