//! Rewrites a PROJ string as WKT1, so that one description and one `.prj` writer serve both.

use super::axes::Axes;
use super::proj_names::{self, DATUMS, ELLIPSOIDS, MERIDIANS};
use super::unit::Unit;
use super::wkt::{is_in, quoted};

/// The common projections: PROJ's name, GDAL's, and the keys that it takes.
const METHODS: [(&str, &str, &[&str]); 5] = [
    ("tmerc", "Transverse_Mercator", &["lat_0", "lon_0", "k", "x_0", "y_0"]),
    ("sterea", "Oblique_Stereographic", &["lat_0", "lon_0", "k", "x_0", "y_0"]),
    ("lcc", "Lambert_Conformal_Conic_2SP", &["lat_0", "lon_0", "lat_1", "lat_2", "x_0", "y_0"]),
    ("aea", "Albers_Conic_Equal_Area", &["lat_0", "lon_0", "lat_1", "lat_2", "x_0", "y_0"]),
    ("laea", "Lambert_Azimuthal_Equal_Area", &["lat_0", "lon_0", "x_0", "y_0"]),
];

/// The keys that say nothing about the projection itself.
pub(super) const OTHER_KEYS: &str = "proj type no_defs wktext units to_meter vunits vto_meter datum ellps a b f rf R towgs84 nadgrids pm";

struct Terms<'a>(&'a str);

pub(super) fn to_wkt(text: &str) -> Result<String, String> {
    proj_names::check_keys(text)?;
    let (terms, name) = (Terms(text), quoted(text));
    let datum = terms.datum()?;
    let geographic = format!("GEOGCS[{name},{datum},UNIT[\"degree\",0.0174532925199433]");
    let (unit, metres) =
        terms.unit("units", "to_meter")?.unwrap_or(("UNIT[\"metre\",1]".into(), 1.0));
    // The form in which GDAL keeps what WKT1 has no words for.
    let extension = format!(",EXTENSION[\"PROJ4\",{name}]");

    let system = match terms.get("proj").unwrap_or_default() {
        "longlat" | "latlong" | "lonlat" | "latlon" => {
            let [x, y] = proj_names::axes(text).0.map(|direction| direction.name());
            let mut end = String::new();
            if proj_names::axes(text) != Axes::USUAL {
                end = format!(",AXIS[\"X\",{x}],AXIS[\"Y\",{y}]");
            }
            format!("{geographic}{end}{}]", terms.get("geoc").map_or("", |_| &extension))
        }
        "geocent" => format!("GEOCCS[{name},{datum},{unit}]"),
        "" | "pipeline" | "ob_tran" => return Err("it is not a plain projection".into()),
        projection => {
            proj_names::check_projection(projection)?;
            let (method, end) = match terms.method(projection, metres)? {
                Some(method) => (method, ""),
                None => ("PROJECTION[\"custom_proj4\"]".into(), &*extension),
            };
            format!("PROJCS[{name},{geographic}],{method},{unit}{end}]")
        }
    };
    Ok(match terms.unit("vunits", "vto_meter")? {
        Some((unit, _)) => format!(
            "COMPD_CS[{name},{system},VERT_CS[\"unknown\",VERT_DATUM[\"unknown\",2005],{unit}]]"
        ),
        None => system,
    })
}

impl Terms<'_> {
    fn get(&self, key: &str) -> Option<&str> {
        proj_names::term(self.0, key)
    }

    fn number(&self, key: &str) -> Result<Option<f64>, String> {
        let parsed =
            |value: &str| value.parse().map_err(|_| format!("+{key}={value} is not a number"));
        self.get(key).map(parsed).transpose()
    }

    /// The projection and its parameters, if it is a common one with nothing unusual about it.
    fn method(&self, projection: &str, metres: f64) -> Result<Option<String>, String> {
        let has_only = |keys: &[&str]| {
            proj_names::terms(self.0).all(|(key, _)| keys.contains(&key) || is_in(OTHER_KEYS, key))
        };
        if projection == "utm" {
            let zone = self.get("zone").and_then(|zone| zone.parse::<i32>().ok());
            let zone = zone.filter(|zone| (1..=60).contains(zone));
            let middle = 6 * zone.ok_or("+proj=utm needs a +zone from 1 to 60")? - 183;
            let north = if self.get("south").is_some() { 1e7 } else { 0.0 };
            let spelled_out = format!("+lon_0={middle} +k=0.9996 +x_0=500000 +y_0={north}");
            let method = Terms(&spelled_out).method("tmerc", metres)?;
            return Ok(method.filter(|_| has_only(&["zone", "south", "north"])));
        }
        let known = METHODS.iter().find(|method| method.0 == projection && has_only(method.2));
        let Some((_, method, keys)) = known else { return Ok(None) };
        let mut wkt = format!("PROJECTION[\"{method}\"]");
        for &key in *keys {
            let is_centred = method.contains("Equal_Area");
            let (name, default, size) = match key {
                "lat_0" if is_centred => ("latitude_of_center", Some(0.0), 1.0),
                "lon_0" if is_centred => ("longitude_of_center", Some(0.0), 1.0),
                "lat_0" => ("latitude_of_origin", Some(0.0), 1.0),
                "lon_0" => ("central_meridian", Some(0.0), 1.0),
                "lat_1" => ("standard_parallel_1", None, 1.0),
                "lat_2" => ("standard_parallel_2", None, 1.0),
                "k" => ("scale_factor", Some(1.0), 1.0),
                "x_0" => ("false_easting", Some(0.0), metres),
                _ => ("false_northing", Some(0.0), metres),
            };
            // A missing parallel, or an angle in minutes and seconds, is left to PROJ.
            let Some(value) = self.get(key).map_or(default, |it| it.parse().ok()) else {
                return Ok(None);
            };
            wkt += &format!(",PARAMETER[\"{name}\",{}]", value / size);
        }
        Ok(Some(wkt))
    }

    fn datum(&self) -> Result<String, String> {
        let datum = self.get("datum").map(|name| {
            DATUMS.iter().find(|datum| datum.0 == name).ok_or(format!("+datum={name} is not known"))
        });
        let datum = datum.transpose()?;
        let (radius, inverse_flattening) = self.ellipsoid(datum.map(|datum| datum.2))?;
        let shift = match (self.get("nadgrids"), self.get("towgs84")) {
            (Some("@null"), _) | (None, None) => String::new(),
            (Some(names), _) => format!(",EXTENSION[\"PROJ4_GRIDS\",{}]", quoted(names)),
            (None, Some(values)) => {
                let numbers: Vec<_> = values.split(',').map(str::parse::<f64>).collect();
                if !matches!(numbers.len(), 3 | 7) || numbers.iter().any(Result::is_err) {
                    return Err(format!("+towgs84={values:.40} is not 3 or 7 numbers"));
                }
                format!(",TOWGS84[{values}{}]", if numbers.len() == 3 { ",0,0,0,0" } else { "" })
            }
        };
        let meridian = self.get("pm").unwrap_or("Greenwich");
        let named = MERIDIANS.iter().find(|known| known.0.eq_ignore_ascii_case(meridian));
        let degrees = named.map(|known| known.1).or(meridian.parse().ok());
        let degrees = degrees
            .ok_or_else(|| format!("+pm={meridian:.40} is not known; give it in degrees"))?;
        let capitalised = |_| meridian[..1].to_uppercase() + &meridian[1..];
        let meridian = named.map_or("unknown".into(), capitalised);

        // On another meridian or ellipsoid it is no longer the datum of that name.
        let is_kept = |datum: &&(_, _, _)| {
            degrees == 0.0 && Terms("").ellipsoid(Some(datum.2)) == Ok((radius, inverse_flattening))
        };
        let is_web = self.get("nadgrids") == Some("@null") && inverse_flattening == ELLIPSOIDS[0].2;
        let name =
            datum.filter(is_kept).map_or(if is_web { "WGS_1984" } else { "unknown" }, |it| it.1);
        Ok(format!(
            "DATUM[\"{name}\",SPHEROID[\"unknown\",{radius},{inverse_flattening}]{shift}],PRIMEM[\"{meridian}\",{degrees}]"
        ))
    }

    fn ellipsoid(&self, of_datum: Option<&str>) -> Result<(f64, f64), String> {
        // Web Mercator's sphere is only a formula: its latitudes are those of WGS 84.
        if self.get("nadgrids") == Some("@null") && self.number("a")? == Some(ELLIPSOIDS[0].1) {
            return Ok((ELLIPSOIDS[0].1, ELLIPSOIDS[0].2));
        }
        if let Some(radius) = self.number("R")? {
            return Ok((radius, 0.0));
        }
        let name = self.get("ellps").or(of_datum);
        let named = ELLIPSOIDS.iter().find(|ellipsoid| ellipsoid.0 == name.unwrap_or("WGS84"));
        let named = named.ok_or_else(|| {
            format!("+ellps={} is not known; give +a and +rf", name.unwrap_or_default())
        })?;
        let own_radius = self.number("a")?;
        let radius = own_radius.unwrap_or(named.1);
        let squared_eccentricity = self.number("es")?.or(self.number("e")?.map(|e| e * e));
        let flattening = (self.number("f")?)
            .or(self.number("b")?.map(|polar| (radius - polar) / radius))
            .or(squared_eccentricity.map(|squared| 1.0 - (1.0 - squared).sqrt()));
        let inverse =
            flattening.map(|flattening| if flattening == 0.0 { 0.0 } else { 1.0 / flattening });
        let default = if own_radius.is_some() && name.is_none() { 0.0 } else { named.2 };
        Ok((radius, self.number("rf")?.or(inverse).unwrap_or(default)))
    }

    fn unit(&self, name_key: &str, size_key: &str) -> Result<Option<(String, f64)>, String> {
        if let Some(metres) = self.number(size_key)? {
            return Ok(Some((format!("UNIT[\"{metres} m\",{metres}]"), metres)));
        }
        let Some(name) = self.get(name_key) else { return Ok(None) };
        let metres = match name {
            "kmi" => Unit::NAUTICAL_MILE.metres(),
            "cm" => Some(0.01),
            "mm" => Some(0.001),
            "yd" => Some(0.9144),
            "link" => Some(0.201_168),
            _ => Unit::LENGTHS.iter().find(|unit| unit.name() == name).and_then(Unit::metres),
        };
        let metres = metres.ok_or(format!("+{name_key}={name} is not known; give +{size_key}"))?;
        Ok(Some((format!("UNIT[\"{name}\",{metres}]"), metres)))
    }
}
