//! Rewrites a PROJ string as WKT1, so that one description and one `.prj` writer serve both.

use std::collections::HashMap;

use super::unit::Unit;

/// PROJ's name, the equatorial radius and the inverse flattening.
const ELLIPSOIDS: [(&str, f64, f64); 17] = [
    ("WGS84", 6_378_137.0, 298.257_223_563),
    ("GRS80", 6_378_137.0, 298.257_222_101),
    ("WGS72", 6_378_135.0, 298.26),
    ("GRS67", 6_378_160.0, 298.247_167_427),
    ("airy", 6_377_563.396, 299.324_964_6),
    ("mod_airy", 6_377_340.189, 6_377_340.189 / (6_377_340.189 - 6_356_034.446)),
    ("aust_SA", 6_378_160.0, 298.25),
    ("bessel", 6_377_397.155, 299.152_812_8),
    ("bess_nam", 6_377_483.865, 299.152_812_8),
    ("clrk66", 6_378_206.4, 6_378_206.4 / (6_378_206.4 - 6_356_583.8)),
    ("clrk80", 6_378_249.145, 293.466_3),
    ("clrk80ign", 6_378_249.2, 293.466_021_293_626_9),
    ("evrstSS", 6_377_298.556, 300.801_7),
    ("helmert", 6_378_200.0, 298.3),
    ("intl", 6_378_388.0, 297.0),
    ("krass", 6_378_245.0, 298.3),
    ("sphere", 6_370_997.0, 0.0),
];

/// PROJ's name, the name in WKT and the ellipsoid.
const DATUMS: [(&str, &str, &str); 9] = [
    ("WGS84", "WGS_1984", "WGS84"),
    ("NAD83", "North_American_Datum_1983", "GRS80"),
    ("NAD27", "North_American_Datum_1927", "clrk66"),
    ("GGRS87", "Greek_Geodetic_Reference_System_1987", "GRS80"),
    ("OSGB36", "OSGB_1936", "airy"),
    ("potsdam", "Deutsches_Hauptdreiecksnetz", "bessel"),
    ("carthage", "Carthage", "clrk80ign"),
    ("ire65", "TM65", "mod_airy"),
    ("nzgd49", "New_Zealand_Geodetic_Datum_1949", "intl"),
];

struct Terms<'a>(HashMap<&'a str, &'a str>);

pub(super) fn to_wkt(text: &str) -> Result<String, String> {
    let terms = text.split_whitespace().map(|term| term.trim_start_matches('+'));
    // In reverse, since PROJ heeds the first of two.
    let terms = Terms(terms.map(|term| term.split_once('=').unwrap_or((term, ""))).rev().collect());
    let name = text.replace('"', "");
    let datum = terms.datum(&name)?;
    let geographic = format!("GEOGCS[\"{name}\",{datum},UNIT[\"degree\",0.0174532925199433]]");
    let unit = terms.unit("units", "to_meter")?.unwrap_or_else(|| "UNIT[\"metre\",1]".into());

    let system = match terms.get("proj").unwrap_or_default() {
        "longlat" | "latlong" | "lonlat" | "latlon" => geographic,
        "geocent" => format!("GEOCCS[\"{name}\",{datum},{unit}]"),
        "" | "pipeline" | "ob_tran" => return Err("it is not a plain projection".into()),
        // The form in which GDAL keeps a projection that WKT has no words for.
        _ => format!(
            "PROJCS[\"{name}\",{geographic},PROJECTION[\"custom_proj4\"],{unit},EXTENSION[\"PROJ4\",\"{name}\"]]"
        ),
    };
    Ok(match terms.unit("vunits", "vto_meter")? {
        Some(unit) => format!(
            "COMPD_CS[\"{name}\",{system},VERT_CS[\"unknown\",VERT_DATUM[\"unknown\",2005],{unit}]]"
        ),
        None => system,
    })
}

impl Terms<'_> {
    fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).copied()
    }

    fn number(&self, key: &str) -> Result<Option<f64>, String> {
        self.get(key)
            .map(|value| value.parse().map_err(|_| format!("+{key}={value} is not a number")))
            .transpose()
    }

    fn datum(&self, whole: &str) -> Result<String, String> {
        let datum = self.get("datum").map(|name| {
            DATUMS.iter().find(|datum| datum.0 == name).ok_or(format!("+datum={name} is not known"))
        });
        let datum = datum.transpose()?;
        let (radius, inverse_flattening) = self.ellipsoid(datum.map(|datum| datum.2))?;
        // A shift or a meridian makes the datum one of its own, so that it equals no other.
        let is_own = ["towgs84", "nadgrids", "pm"].iter().any(|key| self.get(key).is_some());
        let name = if is_own { whole } else { datum.map_or("unknown", |datum| datum.1) };
        let meridian = self.get("pm").and_then(|degrees| degrees.parse().ok()).unwrap_or(0.0);
        Ok(format!(
            "DATUM[\"{name}\",SPHEROID[\"unknown\",{radius},{inverse_flattening}]],PRIMEM[\"unknown\",{meridian}]"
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

    fn unit(&self, name_key: &str, size_key: &str) -> Result<Option<String>, String> {
        if let Some(metres) = self.number(size_key)? {
            return Ok(Some(format!("UNIT[\"{metres} m\",{metres}]")));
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
        Ok(Some(format!("UNIT[\"{name}\",{metres}]")))
    }
}
