//! Every call to PROJ.

use std::cell::RefCell;
use std::collections::HashMap;

/// Converts `x` and `y` between two definitions. A point that fails becomes NaN or infinite.
pub(super) fn convert(systems: &[String; 2], points: &mut [[f64; 3]]) -> Result<(), String> {
    thread_local! {
        // `Proj` is not `Send`, and takes milliseconds to make.
        static MADE: RefCell<HashMap<[String; 2], proj::Proj>> = RefCell::default();
    }
    MADE.with_borrow_mut(|made| {
        if !made.contains_key(systems) {
            // Only this constructor puts longitude and easting first.
            let proj = proj::Proj::new_known_crs(&systems[0], &systems[1], None);
            made.insert(systems.clone(), proj.map_err(|error| error.to_string())?);
        }
        let proj = &made[systems];
        for [x, y, _] in points {
            (*x, *y) = proj.convert((*x, *y)).unwrap_or((f64::NAN, f64::NAN));
        }
        Ok(())
    })
}

pub(super) fn wkt_of(code: &str) -> Option<String> {
    use proj::wkt::WktVersion;

    let crs = proj::Proj::new(code).ok()?;
    // A `.prj` file should hold WKT1 where that can say it.
    [WktVersion::Wkt1_Gdal, WktVersion::Wkt2_2019]
        .into_iter()
        .find_map(|version| crs.as_wkt(Some(version), None).ok())
}
