//! What a GeoPackage's own tables say about its layers.

use rusqlite::{Connection, OptionalExtension};

use crate::read::error::{Problem, ReadErrorKind, other_format};
use crate::read::source::{Field, first_understood};
use crate::read::value::Kind;

/// A table or a view of features.
pub(super) struct Table {
    pub name: String,
    pub geometry_column: String,
    /// The column of whole numbers that tells its features apart, if it has one.
    pub key: Option<String>,
    pub is_view: bool,
    pub fields: Vec<Field>,
    srs_id: i64,
}

/// A name as SQL takes it, whatever characters it has.
pub(crate) fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn has_table(connection: &Connection, name: &str) -> rusqlite::Result<bool> {
    connection.prepare("SELECT 1 FROM sqlite_master WHERE name = ? COLLATE NOCASE")?.exists([name])
}

/// The names of all its layers, tiles and plain tables too.
pub(super) fn contents(connection: &Connection) -> rusqlite::Result<Vec<String>> {
    connection
        .prepare("SELECT table_name FROM gpkg_contents")?
        .query_map([], |row| row.get(0))?
        .collect()
}

impl Table {
    /// The one that is `wanted`, or else the only one.
    pub fn choose(connection: &Connection, wanted: Option<&str>) -> Result<Self, Problem> {
        if !has_table(connection, "gpkg_contents")? {
            return Err(other_format("an SQLite database but no GeoPackage"));
        }
        let mut layers: Vec<(String, String, i64)> = Vec::new();
        if has_table(connection, "gpkg_geometry_columns")? {
            let mut listed = connection.prepare(
                "SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns ORDER BY 1 LIMIT 100000",
            )?;
            layers = listed.query_map([], |row| row.try_into())?.collect::<Result<_, _>>()?;
        }
        let found = match wanted {
            None => Some(0).filter(|_| layers.len() == 1),
            Some(wanted) => (layers.iter().position(|it| it.0 == wanted)).or_else(|| {
                layers.iter().position(|it| it.0.to_lowercase() == wanted.to_lowercase())
            }),
        };
        if let Some(found) = found {
            return Self::describe(connection, layers.swap_remove(found));
        }
        let names = layers.iter().map(|it| &it.0[..]).collect::<Vec<_>>().join(", ");
        let cause = match wanted {
            _ if layers.is_empty() => {
                return Err(Problem::new("this GeoPackage has no layer of features"));
            }
            Some(wanted) => format!("it has no layer of features \"{wanted}\", only {names}"),
            None => format!("it has several layers: {names}"),
        };
        Err(Problem::new(cause).of_kind(ReadErrorKind::Layer))
    }

    fn describe(
        connection: &Connection,
        (name, geometry_column, srs_id): (String, String, i64),
    ) -> Result<Self, Problem> {
        let mut listed = connection
            .prepare("SELECT name, upper(type), pk FROM pragma_table_xinfo(?) WHERE hidden <> 1")?;
        let mut columns: Vec<(String, String, i64)> =
            listed.query_map([&name], |row| row.try_into())?.collect::<Result<_, _>>()?;
        // SQLite would take a quoted name that is no column for a text.
        let Some(geometry) =
            columns.iter().position(|it| it.0.eq_ignore_ascii_case(&geometry_column))
        else {
            return Err(Problem::new(format!(
                "the layer {name} or its column {geometry_column} is missing"
            )));
        };
        columns.remove(geometry);

        let is_view = connection
            .prepare("SELECT 1 FROM sqlite_master WHERE name = ? COLLATE NOCASE AND type = 'view'")?
            .exists([&name])?;
        // A view has no primary key, and the standard has its first column stand for one.
        let key = match is_view {
            true => Some(0).filter(|_| geometry > 0 && columns[0].1 == "INTEGER"),
            false if columns.iter().any(|it| it.2 > 1) => None,
            false => columns.iter().position(|it| it.2 == 1 && it.1.contains("INT")),
        };
        let key = key.map(|key| columns.remove(key).0);
        let fields =
            columns.into_iter().map(|(name, declared, _)| Field { name, kind: kind_of(&declared) });
        Ok(Self { name, geometry_column, key, is_view, fields: fields.collect(), srs_id })
    }

    /// `srs_id` is a key into the file's own table of systems, and need not be an EPSG code.
    pub fn crs_text(&self, connection: &Connection) -> Result<Option<String>, Problem> {
        let id = self.srs_id;
        let read = |row: &rusqlite::Row| {
            let text = |column| {
                row.get::<_, String>(column)
                    .ok()
                    .filter(|it| !["", "undefined", "none"].contains(&&*it.trim().to_lowercase()))
            };
            let number = row.get::<_, i64>("organization_coordsys_id").ok();
            let code = text("organization")
                .zip(number)
                .map(|(authority, number)| format!("{authority}:{number}"));
            let [wkt2, wkt1] = ["definition_12_063", "definition"].map(text);
            // GDAL's own way to say that there is none.
            if text("srs_name").is_some_and(|name| name.eq_ignore_ascii_case("Undefined SRS")) {
                return Ok(None);
            }
            // As in GDAL, the code goes before the definition only where it is the key too.
            Ok(first_understood(if number == Some(id) {
                [code, wkt2, wkt1]
            } else {
                [wkt2, wkt1, code]
            }))
        };
        let query = "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?";
        match (id, connection.query_row(query, [id], read).optional()?) {
            (-1 | 0, _) | (99_999, None) => Ok(None),
            (_, Some(text)) => Ok(text),
            (_, None) => {
                Err(Problem::new(format!("its table of coordinate systems lacks the entry {id}"))
                    .of_kind(ReadErrorKind::Crs))
            }
        }
    }
}

fn kind_of(declared: &str) -> Option<Kind> {
    Some(match declared.split('(').next()?.trim() {
        "BOOLEAN" => Kind::Boolean,
        "TINYINT" | "SMALLINT" | "MEDIUMINT" | "INT" | "INTEGER" => Kind::Integer,
        "FLOAT" | "DOUBLE" | "REAL" => Kind::Real,
        "TEXT" => Kind::Text,
        "DATE" => Kind::Date,
        "DATETIME" => Kind::DateTime,
        "BLOB" => Kind::Bytes,
        _ => return None,
    })
}
