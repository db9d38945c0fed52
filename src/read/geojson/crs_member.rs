//! The `crs` member of GeoJSON's 2008 specification, which later files still carry.

use serde_json::Value;

use super::cursor::{Cursor, Stop};
use crate::crs::Crs;

/// What a text without the member is in.
pub(super) const DEFAULT_CRS: &str = "EPSG:4326";

/// The name that the member at `cursor` gives or, where it gives none, its whole text.
///
/// `null` says nothing, as in GDAL.
pub(super) fn name(mut cursor: Cursor) -> Result<Option<String>, Stop> {
    cursor.peek()?;
    let start = cursor.at;
    cursor.skip(0)?;
    let text = String::from_utf8_lossy(&cursor.bytes[start..cursor.at]);
    let member: Value = serde_json::from_str(&text).unwrap_or(Value::Bool(false));
    let properties = &member["properties"];
    let spelled = [&member, &properties["name"], &properties["urn"], &properties["href"]]
        .into_iter()
        .find_map(Value::as_str);
    Ok(match (spelled, &properties["code"]) {
        (Some(name), _) => Some(name.to_owned()),
        (_, Value::Number(code)) => Some(format!("EPSG:{code}")),
        (_, Value::String(code)) => Some(format!("EPSG:{code}")),
        _ => (!member.is_null()).then(|| text.into_owned()),
    })
}

pub(super) fn agree(name: &str, other: &str) -> bool {
    name == other
        || matches!((name.parse::<Crs>(), other.parse()), (Ok(crs), Ok(other)) if crs.is_same_as(&other))
}
