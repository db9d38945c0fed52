use std::str::FromStr;

use super::describe::{CrsKind, Description, Height};
use super::error::{CrsError, CrsErrorKind};
use super::unit::Unit;
use super::{code, proj_string};
use crate::algorithm::geodesic::Ellipsoid;

/// A coordinate reference system.
///
/// It parses from an EPSG code (also as a URN or URL), Esri WKT, WKT1, WKT2 or a PROJ string. Of a
/// compound system, the horizontal part is described. Coordinates are always `x` east or longitude.
///
/// ```
/// use geo_max_distance::crs::{Crs, CrsKind, Unit};
///
/// let long_island: Crs = "EPSG:2263".parse()?;
/// assert_eq!(long_island.name(), "NAD83 / New York Long Island (ftUS)");
/// assert_eq!(long_island.kind(), CrsKind::Projected);
/// assert_eq!(long_island.unit(), &Unit::US_SURVEY_FOOT);
/// assert_eq!(long_island.ellipsoid().unwrap().equatorial_radius(), 6_378_137.0);
/// assert!(!long_island.is_same_as(&Crs::wgs84()));
/// # Ok::<(), geo_max_distance::crs::CrsError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Crs {
    /// In the form that PROJ is given.
    pub(super) definition: String,
    wkt: String,
    description: Description,
}

impl Crs {
    /// Longitude and latitude on WGS 84, as in plain GeoJSON.
    pub fn wgs84() -> Self {
        "EPSG:4326".parse().expect("the built-in definitions hold WGS 84")
    }

    /// The name in its definition.
    pub fn name(&self) -> &str {
        &self.description.name
    }

    /// What its coordinates are.
    pub fn kind(&self) -> CrsKind {
        self.description.kind
    }

    /// The unit of `x` and `y`.
    pub fn unit(&self) -> &Unit {
        &self.description.unit
    }

    /// Its ellipsoid, as a metric. A local system has none.
    pub fn ellipsoid(&self) -> Option<geographiclib_rs::Geodesic> {
        self.description.ellipsoid.map(Ellipsoid::solver)
    }

    /// Whether both are known to give a place the same coordinates, however they are spelled.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.definition == other.definition || self.description.is_same_as(&other.description)
    }

    pub(crate) fn wkt(&self) -> &str {
        &self.wkt
    }

    pub(crate) fn epsg_code(&self) -> Option<u32> {
        self.description.epsg_code
    }

    /// The metres in a unit of Z, unless the vertical system is not understood.
    ///
    /// Z is in the vertical system's unit, else in that of x and y, else in metres.
    pub(crate) fn z_metres(&self) -> Option<f64> {
        match &self.description.height {
            Height::In(unit) => Some(unit.metres().unwrap_or(1.0)),
            Height::Unstated => Some(self.unit().metres().unwrap_or(1.0)),
            Height::NotUnderstood => None,
        }
    }

    pub(crate) fn is_mercator(&self) -> bool {
        self.description.is_mercator
    }

    /// Degrees of longitude and latitude on the same ellipsoid, with no shift of datum.
    pub(crate) fn lon_lat(&self) -> Result<Self, CrsError> {
        match self.description.ellipsoid {
            Some(Ellipsoid { radius, flattening }) => {
                format!("+proj=longlat +a={radius} +f={flattening}").parse()
            }
            None => Err(CrsError::new(
                CrsErrorKind::WrongKind,
                format!("{} is not tied to the Earth", self.name()),
            )),
        }
    }

    fn from_wkt(definition: &str, wkt: String) -> Result<Self, String> {
        let description = Description::of_wkt(&wkt)?;
        Ok(Self { definition: definition.to_owned(), wkt, description })
    }

    fn parse_without_proj(text: &str) -> Result<Self, String> {
        if text.contains(['[', '(']) {
            Self::from_wkt(text, text.to_owned())
        } else if text.contains("proj=") {
            Self::from_wkt(text, proj_string::to_wkt(text)?)
        } else {
            let (code, wkt, description) = code::look_up(text)?;
            Ok(Self { definition: format!("EPSG:{code}"), wkt, description })
        }
    }
}

impl FromStr for Crs {
    type Err = CrsError;

    fn from_str(text: &str) -> Result<Self, CrsError> {
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\0');
        let parsed = Self::parse_without_proj(text);
        // PROJ knows more codes. It is not asked about names, which it would match loosely.
        #[cfg(feature = "proj")]
        let parsed = parsed.or_else(|cause| {
            let code = if text.parse::<u32>().is_ok() { &format!("EPSG:{text}") } else { text };
            let is_code = code.contains(':') && !code.contains([' ', '[', '(']);
            Self::from_wkt(
                code,
                is_code.then(|| super::proj_library::wkt_of(code)).flatten().ok_or(cause)?,
            )
        });
        parsed.map_err(|cause| {
            let start: String = text.chars().take(40).collect();
            let more = if start.len() < text.len() { "…" } else { "" };
            CrsError::new(
                CrsErrorKind::NotUnderstood,
                format!("the CRS \"{start}{more}\" is not understood: {cause}"),
            )
        })
    }
}
