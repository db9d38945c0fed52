//! The members that say what coordinates are: `crs` of GeoJSON's 2008 specification, and JSON-FG's
//! `coordRefSys` and `measures`.

use serde_json::Value;

use super::cursor::{Cursor, Stop, is_key};
use crate::crs::Crs;

/// What a text without the member is in.
pub(super) const DEFAULT_CRS: &str = "EPSG:4326";

#[derive(Clone)]
pub(super) struct Stated {
    pub name: String,
    /// Whether it is JSON-FG's, and so speaks of each feature's `place` and not of its `geometry`.
    pub is_of_place: bool,
}

impl Stated {
    pub fn by_default() -> Self {
        Self { name: DEFAULT_CRS.into(), is_of_place: false }
    }
}

/// What the member with this `key` says, if it is one of the two. `null` says nothing, as in GDAL.
///
/// Where it gives no name, its whole text stands for one.
pub(super) fn read(key: &[u8], mut cursor: Cursor) -> Result<Option<Stated>, Stop> {
    let is_of_place = is_key(key, b"coordRefSys") || key == b"coord-ref-sys";
    if !is_of_place && !is_key(key, b"crs") {
        return Ok(None);
    }
    cursor.peek()?;
    let start = cursor.at;
    cursor.skip(0)?;
    let text = String::from_utf8_lossy(&cursor.bytes[start..cursor.at]);
    let member: Value = serde_json::from_str(&text).unwrap_or(Value::Bool(false));
    // A list is a horizontal system and a vertical one.
    let parts = member.as_array().map_or(std::slice::from_ref(&member), |parts| &parts[..]);
    let names: Option<Vec<_>> = parts.iter().map(name_in).collect();
    let as_written = || (!member.is_null()).then(|| text.into_owned());
    let name = names.map(|names| names.join("+")).or_else(as_written);
    Ok(name.map(|name| Stated { name, is_of_place }))
}

fn name_in(member: &Value) -> Option<String> {
    let properties = &member["properties"];
    let places =
        [member, &member["href"], &properties["name"], &properties["urn"], &properties["href"]];
    // JSON-FG may put a short name in brackets.
    let bare = |name: &str| Some(name.strip_prefix('[')?.strip_suffix(']')?.to_owned());
    match (places.into_iter().find_map(Value::as_str), &properties["code"]) {
        (Some(name), _) => bare(name).or(Some(name.into())),
        (_, Value::Number(code)) => Some(format!("EPSG:{code}")),
        (_, Value::String(code)) => Some(format!("EPSG:{code}")),
        _ => None,
    }
}

/// JSON-FG, unlike GeoJSON, has the axes in the order of the system's definition.
pub(super) fn has_y_first(name: &str) -> bool {
    name.parse::<Crs>().is_ok_and(|crs| crs.lists_y_first())
}

pub(super) fn agree(name: &str, other: &str) -> bool {
    name == other
        || matches!((name.parse::<Crs>(), other.parse()), (Ok(crs), Ok(other)) if crs.is_same_as(&other))
}

/// The EPSG code in a name, without the cost of parsing its definition.
pub(super) fn code(name: &str) -> Option<i32> {
    let last = name.rsplit([':', '/']).next()?;
    if last == "CRS84" { Some(4326) } else { last.parse().ok().filter(|_| name.contains("EPSG")) }
}

/// Whether JSON-FG's member `measures` is enabled, if this is that member.
pub(super) fn measures(key: &[u8], cursor: Cursor) -> Result<Option<bool>, Stop> {
    let enabled = if key == b"measures" { cursor.member(b"enabled")? } else { None };
    enabled.map(|mut value| value.eat(b't')).transpose()
}
