//! The settings of the output.

use std::path::{Path, PathBuf};

/// The form of a [`Report`].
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
    /// The longest lines as a shapefile. It needs [`Report::output`].
    Shapefile,
    /// The longest lines as the one layer of a GeoPackage. It needs [`Report::output`].
    GeoPackage,
    /// The longest lines as GeoParquet 1.1. It needs [`Report::output`].
    Parquet,
}

impl Format {
    /// The format that a file's extension stands for.
    pub fn from_path(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Self::Table,
            "csv" => Self::Csv,
            "json" => Self::Json,
            "geojson" => Self::GeoJson,
            "geojsonl" | "geojsons" | "jsonl" | "ndjson" => Self::GeoJsonSeq,
            "shp" => Self::Shapefile,
            "gpkg" => Self::GeoPackage,
            "parquet" | "geoparquet" => Self::Parquet,
            _ => return None,
        })
    }

    /// Whether it holds geometry, and so one CRS.
    pub fn is_layer(self) -> bool {
        matches!(self, Self::GeoJson | Self::GeoJsonSeq) || self.is_staged()
    }

    /// Whether its file declares types, and so can be written only once all rows have come.
    pub(super) fn is_staged(self) -> bool {
        matches!(self, Self::Shapefile | Self::GeoPackage | Self::Parquet)
    }
}

/// How and where to write rows.
///
/// Files are written aside and renamed when complete, so a failure leaves the old ones whole. An
/// input is never replaced.
/// The [module](super) has an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The form of the rows.
    pub format: Format,
    /// The file to write instead of the stream.
    pub output: Option<PathBuf>,
    /// An SVG file to draw the longest lines in, and the features too if the survey
    /// [keeps their shapes](crate::survey::Survey::keep_shapes).
    pub plot: Option<PathBuf>,
    /// Whether existing files may be replaced.
    pub overwrite: bool,
    /// Longest first, instead of in input order. This holds all rows in memory.
    pub sort: bool,
    /// Only this many of the longest, longest first.
    pub top: Option<usize>,
    /// Leave CSV text as it is, even where a spreadsheet would run it.
    pub raw_text: bool,
    /// The stream's width in columns, if it is a terminal. No format then writes control characters.
    pub terminal_width: Option<usize>,
    /// Whether the table may use bold type.
    pub colour: bool,
}

impl Report {
    /// All rows, in input order, to the stream.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            output: None,
            plot: None,
            overwrite: false,
            sort: false,
            top: None,
            raw_text: false,
            terminal_width: None,
            colour: false,
        }
    }

    pub(super) fn is_ranked(&self) -> bool {
        self.sort || self.top.is_some()
    }
}
