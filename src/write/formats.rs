//! The list of output formats.

use std::path::Path;
use std::sync::Arc;

use super::encoding::Encoding;
use super::sheet::Sheet;
use super::{csv, geopackage, json, parquet, shapefile, table};

/// The form of a [`Report`](super::Report).
///
/// ```
/// use geo_max_distance::write::Format;
///
/// assert_eq!(Format::from_path("lines.GeoJSON".as_ref()), Some(Format::GeoJson));
/// assert!(Format::GeoJson.is_layer());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Aligned and rounded, for people.
    Table,
    /// Comma-separated values with a header.
    Csv,
    /// An array of objects.
    Json,
    /// The longest lines as a FeatureCollection.
    GeoJson,
    /// The longest lines, one GeoJSON feature to a line.
    GeoJsonSeq,
    /// The longest lines as a shapefile. It needs an output file.
    Shapefile,
    /// The longest lines as the one layer of a GeoPackage. It needs an output file.
    GeoPackage,
    /// The longest lines as GeoParquet 1.1. It needs an output file.
    Parquet,
}

struct Entry {
    format: Format,
    /// The value of `--format`, if it can go to a stream.
    name: Option<&'static str>,
    /// The usual one first.
    extensions: &'static [&'static str],
    is_layer: bool,
    encoding: fn(&Sheet) -> Arc<dyn Encoding>,
}

static FORMATS: [Entry; 8] = [
    Entry {
        format: Format::Table,
        name: Some("table"),
        extensions: &["txt"],
        is_layer: false,
        encoding: table::encoding,
    },
    Entry {
        format: Format::Csv,
        name: Some("csv"),
        extensions: &["csv"],
        is_layer: false,
        encoding: csv::encoding,
    },
    Entry {
        format: Format::Json,
        name: Some("json"),
        extensions: &["json"],
        is_layer: false,
        encoding: json::objects,
    },
    Entry {
        format: Format::GeoJson,
        name: Some("geojson"),
        extensions: &["geojson"],
        is_layer: true,
        encoding: json::collection,
    },
    Entry {
        format: Format::GeoJsonSeq,
        name: Some("geojsonl"),
        extensions: &["geojsonl", "geojsons", "jsonl", "ndjson"],
        is_layer: true,
        encoding: json::sequence,
    },
    Entry {
        format: Format::GeoPackage,
        name: None,
        extensions: &["gpkg"],
        is_layer: true,
        encoding: geopackage::encoding,
    },
    Entry {
        format: Format::Parquet,
        name: None,
        extensions: &["parquet", "geoparquet"],
        is_layer: true,
        encoding: parquet::encoding,
    },
    Entry {
        format: Format::Shapefile,
        name: None,
        extensions: &["shp"],
        is_layer: true,
        encoding: shapefile::encoding,
    },
];

impl Format {
    /// The format that a file's extension stands for.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        FORMATS.iter().find(|it| it.extensions.contains(&&*extension)).map(|it| it.format)
    }

    /// Whether it holds geometry, and so one CRS.
    pub fn is_layer(self) -> bool {
        self.entry().is_layer
    }

    /// Those that can go to a stream, with their names.
    #[doc(hidden)]
    pub fn streamed() -> impl Iterator<Item = (&'static str, Self)> {
        FORMATS.iter().filter_map(|it| Some((it.name?, it.format)))
    }

    /// The usual extension of each, as a message lists them.
    #[doc(hidden)]
    pub fn extensions() -> String {
        let [others @ .., last] = FORMATS.each_ref().map(|it| it.extensions[0]);
        format!(".{} or .{last}", others.join(", ."))
    }

    pub(super) fn needs_file(self) -> bool {
        self.entry().name.is_none()
    }

    pub(super) fn encoding(self, sheet: &Sheet) -> Arc<dyn Encoding> {
        (self.entry().encoding)(sheet)
    }

    fn entry(self) -> &'static Entry {
        FORMATS.iter().find(|it| it.format == self).expect("every format is in the list")
    }
}
