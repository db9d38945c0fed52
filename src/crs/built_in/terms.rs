//! The projections that `proj4rs` is known to get right, as the terms that it takes.
//!
//! With the feature `proj`, a test holds each of them to PROJ. A parameter that is not listed refuses the system.

use std::fmt::Write;

use crate::algorithm::geodesic::Ellipsoid;
use crate::crs::axes::Axes;
use crate::crs::method::Method;
use crate::crs::method_names::{GRID_ANGLE, LATITUDE, LONGITUDE, PARALLELS, SCALE};
use crate::crs::normal_form::Normalised;
use crate::crs::proj_names;
use crate::crs::proj_string::OTHER_KEYS;

/// The name in the normal form, the crate's name, and the keys that it takes besides its false origin.
const METHODS: [(&str, &str, &str); 22] = [
    ("Albers_Conic_Equal_Area", "aea", "lon_0 lat_0 lat_1 lat_2"),
    ("Azimuthal_Equidistant", "aeqd", "lon_0 lat_0"),
    ("Cassini_Soldner", "cass", "lon_0 lat_0"),
    ("Cylindrical_Equal_Area", "cea", "lon_0 lat_ts"),
    ("Equidistant_Conic", "eqdc", "lon_0 lat_0 lat_1 lat_2"),
    ("Equirectangular", "eqc", "lon_0 lat_0 lat_ts"),
    ("Hotine_Oblique_Mercator", "omerc", "lonc lat_0 k alpha gamma no_uoff"),
    ("Hotine_Oblique_Mercator_Azimuth_Center", "omerc", "lonc lat_0 k alpha gamma"),
    ("Krovak", "krovak", "lon_0 lat_0 k"),
    ("Lambert_Azimuthal_Equal_Area", "laea", "lon_0 lat_0"),
    ("Lambert_Conformal_Conic_2SP", "lcc", "lon_0 lat_0 lat_1 lat_2 k"),
    ("Mercator_1SP", "merc", "lon_0 k lat_ts"),
    ("Oblique_Stereographic", "sterea", "lon_0 lat_0 k"),
    ("Polar_Stereographic", "stere", "lon_0 lat_0 k lat_ts"),
    ("Polyconic", "poly", "lon_0 lat_0"),
    ("Popular_Visualisation_Pseudo_Mercator", "merc", "lon_0"),
    ("Transverse_Mercator", "tmerc", "lon_0 lat_0 k"),
    ("Transverse_Mercator_South_Orientated", "tmerc", "lon_0 lat_0 k"),
    ("equalearth", "eqearth", "lon_0"),
    ("mollweide", "moll", "lon_0"),
    ("sinusoidal", "sinu", "lon_0"),
    ("stereographic", "stere", "lon_0 lat_0 k"),
];

const ORIGIN: [&str; 2] = ["false_easting", "false_northing"];

/// Those that only a PROJ string names without doubt.
const BY_PROJ_NAME: [(&str, &str); 3] =
    [("ortho", "lon_0 lat_0"), ("somerc", "lon_0 lat_0 k"), ("utm", "zone south")];

/// Whether the method is one of these, whatever its parameters.
pub(super) fn lists(method: &Method, ellipsoid: Ellipsoid) -> bool {
    let form = method.normalised(ellipsoid.flattening);
    METHODS.iter().any(|it| it.0 == form.name || it.1 == method.name())
}

/// They give metres east and north. `None` for any other projection.
pub(super) fn of(method: &Method, ellipsoid: Ellipsoid, axes: Axes) -> Option<String> {
    let form = method.normalised(ellipsoid.flattening);
    let is_web = form.name.starts_with("Popular");
    // The dialects disagree on which way a false origin counts along turned axes.
    let term = |key| proj_names::term(method.proj_string.as_deref()?, key)?.parse().ok();
    let origin = ORIGIN.map(|name| form.get(name)).into_iter().chain(["x_0", "y_0"].map(term));
    let has_false_origin = origin.flatten().any(|it| it != 0.0);
    (!has_false_origin || axes == Axes::USUAL && form.name != "Krovak").then_some(())?;
    // Nor is it clear whether a turned map with the usual axes is turned.
    (!form.name.ends_with("South_Orientated") || axes != Axes::USUAL).then_some(())?;
    let (mut terms, is_on_sphere) = match method.proj_string.as_deref().filter(|_| !is_web) {
        Some(text) => (
            checked(text)?,
            proj_names::term(text, "nadgrids") == Some("@null") && text.contains("+b=6378137"),
        ),
        None => (from_parameters(form)?, is_web),
    };
    let Ellipsoid { radius, flattening } = ellipsoid;
    // GDAL has always drawn the equirectangular map as if the Earth were a sphere.
    let _ = match is_on_sphere || flattening == 0.0 || terms.starts_with("+proj=eqc") {
        true => write!(terms, " +R={radius}"),
        false => write!(terms, " +a={radius} +rf={}", 1.0 / flattening),
    };
    Some(terms)
}

/// The terms of a PROJ string that are about the projection itself.
fn checked(text: &str) -> Option<String> {
    let name = proj_names::term(text, "proj")?;
    let (_, keys) = METHODS
        .iter()
        .map(|it| (it.1, it.2))
        .chain(BY_PROJ_NAME)
        .find(|it| it.0 == name && name != "krovak")?;
    let mut terms = format!("+proj={name}");
    for (key, value) in proj_names::terms(text) {
        let key = if key == "k_0" { "k" } else { key };
        if keys.split(' ').chain(["x_0", "y_0"]).any(|known| known == key) {
            let is_flag = value.is_empty() && ["south", "no_uoff"].contains(&key);
            (is_flag || value.parse().is_ok_and(f64::is_finite)).then_some(())?;
            let _ = write!(terms, " +{key}{}{value}", if is_flag { "" } else { "=" });
        } else if key != "axis" && !OTHER_KEYS.split(' ').any(|known| known == key) {
            return None;
        }
    }
    Some(terms)
}

fn from_parameters(mut form: Normalised) -> Option<String> {
    let &(_, mut name, keys) = METHODS.iter().find(|it| it.0 == form.name)?;
    let origin = ORIGIN.map(|name| form.take(name).unwrap_or(0.0));
    let mut values = vec![("x_0", origin[0]), ("y_0", origin[1])];
    let mut keys: Vec<_> = keys.split(' ').collect();
    let is_near =
        |value: Option<f64>, usual: f64| value.is_some_and(|value| (value - usual).abs() < 1e-6);
    match &form.name[..] {
        // Its latitude is that of true scale, unless it is a pole.
        "Polar_Stereographic" => {
            let latitude = form.take(LATITUDE)?;
            values.push(("lat_0", 90_f64.copysign(latitude)));
            values.extend((latitude.abs() != 90.0).then_some(("lat_ts", latitude)));
            keys = if latitude.abs() == 90.0 { vec!["lon_0", "k"] } else { vec!["lon_0"] };
        }
        "Krovak" => (is_near(form.take("azimuth"), 30.288_139_7)
            && is_near(form.take("pseudo_standard_parallel_1"), 78.5))
        .then_some(())?,
        // The Swiss and Hungarian grids.
        "Hotine_Oblique_Mercator_Azimuth_Center"
            if form.get("azimuth") == Some(90.0) && form.get(GRID_ANGLE) == Some(90.0) =>
        {
            _ = (form.take("azimuth"), form.take(GRID_ANGLE));
            (name, keys) = ("somerc", vec!["lon_0", "lat_0", "k"]);
        }
        // The normal form has made a scale of its parallel.
        "Mercator_1SP" => keys = vec!["lon_0", "k"],
        _ => {}
    }
    let mut terms = format!("+proj={name}");
    for key in keys {
        let value = match key {
            "no_uoff" => Some(1.0),
            "lon_0" | "lonc" => form.take(LONGITUDE),
            "lat_0" => form.take(LATITUDE),
            "k" => form.take(SCALE).or(Some(1.0)),
            "alpha" => form.take("azimuth"),
            "gamma" => form.take(GRID_ANGLE),
            "lat_2" => form.take(PARALLELS[1]).or_else(|| form.take(PARALLELS[0])),
            _ => form.take(PARALLELS[0]),
        };
        values.push((key, value.unwrap_or(0.0)));
    }
    for (key, value) in values {
        let _ = if key == "no_uoff" {
            write!(terms, " +{key}")
        } else {
            write!(terms, " +{key}={value}")
        };
    }
    (!form.has_parameters()).then_some(terms)
}
