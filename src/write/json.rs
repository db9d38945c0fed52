//! Rows as JSON objects, bare or as the properties of GeoJSON features.
//!
//! `serde_json` writes the text and `geojson` the geometry. `geojson::Feature` is not used, because
//! its properties are sorted by name and cannot hold an integer past 64 bits.

use geojson::{Geometry, GeometryValue, Position};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::cell::Cell;
use super::columns::Columns;
use crate::crs::Crs;
use crate::read::{Part, Piece, Shape, Walk};
use crate::survey::Row;

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    crs: Option<&'a CrsMember>,
    properties: Object<'a>,
    geometry: Option<Geometry>,
}

/// The member of GeoJSON's 2008 specification that names a CRS other than the default.
#[derive(Clone, Serialize)]
#[serde(tag = "type", content = "properties", rename_all = "lowercase")]
pub(super) enum CrsMember {
    Name { name: String },
}

impl CrsMember {
    /// GDAL takes WKT for the name where there is no code.
    pub fn new(crs: &Crs) -> Option<Self> {
        let name = || match crs.epsg_codes() {
            Some((code, None)) => format!("urn:ogc:def:crs:EPSG::{code}"),
            Some((code, Some(height))) => {
                format!("urn:ogc:def:crs,crs:EPSG::{code},crs:EPSG::{height}")
            }
            None => crs.wkt(),
        };
        (!crs.is_geojson_default()).then(|| Self::Name { name: name() })
    }
}

struct Object<'a>(&'a Columns, &'a Row);

impl Serialize for Object<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(columns, row) = self;
        let members = columns.all.iter().map(|column| &column.name).zip(columns.cells(row));
        serializer.collect_map(members.filter(|(_, cell)| !matches!(cell, Cell::Absent)))
    }
}

impl Serialize for Cell<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Absent | Self::Null => serializer.serialize_none(),
            Self::Boolean(value) => serializer.serialize_bool(value),
            Self::Integer(value) => serializer.serialize_i128(value),
            // This keeps the `.0` that marks the type, and writes null for what JSON cannot say.
            Self::Real(value) => serializer.serialize_f64(value),
            Self::Text(text) | Self::Date(text) | Self::DateTime(text) => {
                serializer.serialize_str(text)
            }
            Self::Bytes(_) => serializer.serialize_str(&self.to_text()),
            Self::Json(text) => match serde_json::from_str::<&RawValue>(text) {
                Ok(json) => json.serialize(serializer),
                Err(_) => serializer.serialize_str(text),
            },
        }
    }
}

/// A collection up to its first feature. The features follow as they are measured, one to a line.
pub(super) fn collection_head(crs: Option<&CrsMember>) -> String {
    let crs = crs.and_then(|crs| serde_json::to_string(crs).ok());
    let member = crs.map(|crs| format!(r#""crs":{crs},"#)).unwrap_or_default();
    format!(r#"{{"type":"FeatureCollection",{member}"features":["#)
}

pub(super) fn encode_object(columns: &Columns, row: &Row, out: &mut Vec<u8>) {
    encode(&Object(columns, row), out);
}

pub(super) fn encode_feature(
    columns: &Columns,
    shape: &Shape,
    crs: Option<&CrsMember>,
    row: &Row,
    out: &mut Vec<u8>,
) {
    // JSON has no word for a coordinate that is not finite, and its feature has failed.
    let is_finite = shape.coords.iter().all(|at| at.x.is_finite() && at.y.is_finite());
    let geometry = geometry(&mut shape.walk()).filter(|_| is_finite);
    encode(&Feature { crs, properties: Object(columns, row), geometry }, out);
}

fn encode(value: &impl Serialize, out: &mut Vec<u8>) {
    serde_json::to_writer(out, value).expect("memory takes every write, and every key is text");
}

/// The next geometry of a plain shape. `None` for an empty point.
fn geometry(walk: &mut Walk) -> Option<Geometry> {
    fn positions(run: Piece) -> Vec<Position> {
        let position = |(at, z): (geo_types::Coord, Option<f64>)| match z.filter(|z| z.is_finite())
        {
            Some(z) => Position::from([at.x, at.y, z]),
            None => Position::from([at.x, at.y]),
        };
        run.vertices().map(position).collect()
    }
    let lines = |walk: &mut Walk, count| walk.take(count).map(positions).collect();
    let piece @ Piece { part, count, .. } = walk.next()?;
    Some(Geometry::new(match part {
        Part::Point => GeometryValue::Point { coordinates: positions(piece).pop()? },
        Part::MultiPoint => GeometryValue::MultiPoint { coordinates: positions(piece) },
        Part::MultiLineString => GeometryValue::MultiLineString { coordinates: lines(walk, count) },
        Part::Polygon => GeometryValue::Polygon { coordinates: lines(walk, count) },
        Part::MultiPolygon => {
            let polygon = |_| walk.next().map(|polygon| lines(walk, polygon.count));
            GeometryValue::MultiPolygon { coordinates: (0..count).filter_map(polygon).collect() }
        }
        Part::Collection => GeometryValue::GeometryCollection {
            geometries: (0..count).filter_map(|_| geometry(walk)).collect(),
        },
        _ => GeometryValue::LineString { coordinates: positions(piece) },
    }))
}
