//! What a WKT tree says about measuring in its system.

use super::unit::Unit;
use super::wkt::{self, Node};
use crate::algorithm::geodesic::Ellipsoid;

const UNITS: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT"];
const VERTICAL: &[&str] = &["VERT_CS", "VERTCS", "VERTCRS", "VERTICALCRS"];
const DATUMS: &[&str] = &["DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF"];

/// What a system's coordinates are. See [`Crs`](super::Crs) for an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CrsKind {
    /// Longitude and latitude.
    Geographic,
    /// Easting and northing on a map.
    Projected,
    /// X, Y and Z from the Earth's centre.
    Geocentric,
    /// A site's own grid, not tied to the Earth.
    Local,
}

/// The unit of Z.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Height {
    Unstated,
    In(Unit),
    NotUnderstood,
}

#[derive(Clone, Debug)]
pub(super) struct Description {
    pub name: String,
    pub kind: CrsKind,
    pub unit: Unit,
    pub height: Height,
    pub ellipsoid: Option<Ellipsoid>,
    pub epsg_code: Option<u32>,
    pub is_mercator: bool,
    /// The datum, the projection and its parameters, without the spelling that differs by dialect.
    names: Vec<String>,
    values: Vec<f64>,
}

impl Description {
    pub fn of_wkt(text: &str) -> Result<Self, String> {
        let root = &wkt::parse(text)?;
        let system = horizontal(root).ok_or("it holds no horizontal system")?;
        let kind = kind_of(system)?;
        let unit = unit_of(system, 0, kind == CrsKind::Geographic).ok_or("it states no unit")?;
        let ellipsoid = match system.descendant(&["SPHEROID", "ELLIPSOID"]) {
            Some(node) => Some(ellipsoid_of(node).ok_or("its ellipsoid is impossible")?),
            None if kind == CrsKind::Local => None,
            None => return Err("it states no ellipsoid".into()),
        };
        let height_unit = |unit: Option<Unit>| unit.map_or(Height::NotUnderstood, Height::In);
        let axes = system.children.iter().filter(|child| child.is(&["AXIS"])).count();
        let height = match root.descendant(VERTICAL) {
            Some(vertical) => height_unit(unit_of(vertical, 0, false)),
            None if axes > 2 => height_unit(unit_of(system, 2, false)),
            None => Height::Unstated,
        };

        let conversion = system.child(&["CONVERSION"]).unwrap_or(system);
        let method = method_of(conversion);
        let is_mercator = method.contains("mercator")
            && !method.contains("transverse")
            && !method.contains("oblique")
            || method.split(' ').any(|term| term == "+proj=merc" || term == "+proj=webmerc");
        let (mut names, mut values) = parameters_of(conversion);
        names.extend([method, system.descendant(DATUMS).map_or_else(String::new, datum_name)]);
        values.push(
            system
                .descendant(&["PRIMEM"])
                .and_then(|node| node.numbers.first().copied())
                .unwrap_or(0.0),
        );
        values.extend(ellipsoid.iter().flat_map(|shape| [shape.radius, shape.flattening]));

        let (name, epsg_code) = (system.name().to_owned(), epsg_code_of(system));
        Ok(Self { name, kind, unit, height, ellipsoid, epsg_code, is_mercator, names, values })
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        let agree = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-10 * a.abs();
        let have_one_code = self.epsg_code.is_some() && self.epsg_code == other.epsg_code;
        let have_one_definition = self.kind == other.kind
            && (self.kind != CrsKind::Local || self.name == other.name)
            && self.names == other.names
            && self.values.iter().zip(&other.values).all(agree);
        self.unit.is_same_as(&other.unit) && (have_one_code || have_one_definition)
    }
}

fn horizontal(parent: &Node) -> Option<&Node> {
    let first = parent.children.iter().find(|child| !child.is(VERTICAL))?;
    if first.is(&["COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"]) {
        horizontal(first)
    } else {
        Some(first)
    }
}

fn kind_of(system: &Node) -> Result<CrsKind, String> {
    let is_cartesian =
        system.child(&["CS"]).is_some_and(|cs| cs.name().eq_ignore_ascii_case("cartesian"));
    match system.keyword.as_str() {
        "PROJCS" | "PROJCRS" | "PROJECTEDCRS" => Ok(CrsKind::Projected),
        "LOCAL_CS" | "ENGCRS" | "ENGINEERINGCRS" => Ok(CrsKind::Local),
        _ if system.child(&["DERIVINGCONVERSION"]).is_some() => {
            Err("it is derived from another".into())
        }
        "GEOCCS" => Ok(CrsKind::Geocentric),
        "GEODCRS" | "GEODETICCRS" if is_cartesian => Ok(CrsKind::Geocentric),
        "GEOGCS" | "GEOGCRS" | "GEOGRAPHICCRS" | "GEODCRS" | "GEODETICCRS" => {
            Ok(CrsKind::Geographic)
        }
        other => Err(format!("{other} is no kind of system known here")),
    }
}

/// The unit of one axis, which WKT2 may state there instead of for the whole system.
fn unit_of(system: &Node, axis: usize, is_angle: bool) -> Option<Unit> {
    let axis = system.children.iter().filter(|child| child.is(&["AXIS"])).nth(axis);
    let node = axis.and_then(|axis| axis.child(UNITS)).or_else(|| system.child(UNITS))?;
    let size = node.numbers.first().copied().filter(|size| size.is_normal() && *size > 0.0)?;
    Some(Unit::new(node.name(), size, is_angle))
}

fn ellipsoid_of(node: &Node) -> Option<Ellipsoid> {
    let &[radius, inverse_flattening] = node.numbers.first_chunk()?;
    let metres = unit_of(node, 0, false).and_then(|unit| unit.metres()).unwrap_or(1.0);
    let flattening = if inverse_flattening == 0.0 { 0.0 } else { 1.0 / inverse_flattening };
    Ellipsoid { radius: radius * metres, flattening }.checked().ok()
}

fn epsg_code_of(system: &Node) -> Option<u32> {
    let id =
        system.child(&["AUTHORITY", "ID"]).filter(|id| id.name().eq_ignore_ascii_case("epsg"))?;
    id.numbers.first().map(|&code| code as u32).or_else(|| id.texts.get(1)?.parse().ok())
}

fn simplified(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_ascii_lowercase()
}

fn method_of(conversion: &Node) -> String {
    let method = conversion
        .child(&["PROJECTION", "METHOD"])
        .map_or_else(String::new, |node| simplified(node.name()));
    match conversion.child(&["EXTENSION"]).and_then(|extension| extension.texts.get(1)) {
        Some(proj_string) if method == "customproj4" => proj_string.clone(),
        // Web Mercator in WKT1 differs from the true one by this extension alone.
        Some(proj_string) => format!("{method} {proj_string}"),
        None => method.trim_end_matches("1sp").trim_end_matches("2sp").to_owned(),
    }
}

/// Sorted by name, without those that hold their default.
fn parameters_of(conversion: &Node) -> (Vec<String>, Vec<f64>) {
    let mut parameters: Vec<_> = conversion
        .children
        .iter()
        .filter(|child| child.is(&["PARAMETER"]))
        .filter_map(|parameter| Some((simplified(parameter.name()), *parameter.numbers.first()?)))
        .filter(|(name, value)| *value != if name == "scalefactor" { 1.0 } else { 0.0 })
        .map(|(name, value)| match name.as_str() {
            // A cone's two parallels come in either order.
            "standardparallel1" | "standardparallel2" => ("standardparallel".into(), value),
            "longitudeofcenter" => ("centralmeridian".into(), value),
            "latitudeofcenter" => ("latitudeoforigin".into(), value),
            _ => (name, value),
        })
        .collect();
    parameters.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    parameters.into_iter().unzip()
}

fn datum_name(datum: &Node) -> String {
    let name = datum.name();
    simplified(name.strip_prefix("D_").unwrap_or(name))
        .replace("datum", "")
        .replace("ensemble", "")
        .replace("worldgeodeticsystem", "wgs")
        .replace("europeanterrestrialreferencesystem", "etrs")
        .replace("wgs84", "wgs1984")
}
