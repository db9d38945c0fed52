use super::charset::Charset;
use super::error::Result;

/// Choices for opening a [`Layer`](super::Layer).
///
/// ```
/// use geo_max_distance::read::{Layer, ReadOptions};
///
/// let mut options = ReadOptions::default();
/// options.encoding = Some("ISO-8859-1".into());
/// assert_eq!(Layer::open_with("data/countries.shp", &options)?.count(), 177);
/// # Ok::<(), geo_max_distance::read::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Which layer of a GeoPackage or a zip archive. In an archive, folder and extension may be left out.
    pub layer: Option<String>,
    /// The same for the second layer of [`Inputs`](super::Inputs), where that needs another name.
    pub against_layer: Option<String>,
    /// The columns of a CSV or Parquet table that hold x and y, or longitude and latitude.
    pub xy: Option<[String; 2]>,
    /// The column that holds Z beside them.
    pub z: Option<String>,
    /// The column of such a table that holds a geometry, as WKT or WKB. It goes before `xy`.
    pub wkt: Option<String>,
    /// The text encoding, in any spelling that a `.cpg` file may use. A byte-order mark overrides it.
    pub encoding: Option<String>,
    /// Pay no heed to what the file says of its CRS, nor to contradictions in that.
    pub ignore_crs: bool,
}

impl ReadOptions {
    /// The encoding that the caller insists on, if any.
    pub(super) fn charset(&self) -> Result<Option<Charset>> {
        let Some(name) = &self.encoding else { return Ok(None) };
        let unknown = "is not known; try a name like UTF-8 or CP1251";
        Charset::from_name(name)
            .map(Some)
            .ok_or(problem!(Usage, "the encoding \"{name}\" {unknown}"))
    }
}
