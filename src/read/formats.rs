//! The list of formats. A file's first bytes tell which one it is in.

use std::fs::File;
use std::path::Path;

use super::error::{Problem, ReadErrorKind, other_format};
use super::file::{Input, SharedFile};
use super::options::ReadOptions;
use super::source::{Notes, Source};

pub(super) fn open_path(
    path: &Path,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Box<dyn Source>, Problem> {
    if path.is_dir() {
        return Err(
            Problem::new("this is a folder; name the files in it").of_kind(ReadErrorKind::Usage)
        );
    }
    let file = File::open(path)?;
    notes.files.push(path.to_owned());
    if file.metadata()?.is_file() {
        open(Input::File(SharedFile::new(file)?.reader(0)), Some(path), options, notes)
    } else {
        open(Input::Stream(Box::new(file)), None, options, notes)
    }
}

#[cfg_attr(not(feature = "shapefile"), expect(unused_variables))]
pub(super) fn open<'a>(
    mut input: Input<'a>,
    path: Option<&Path>,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Box<dyn Source + 'a>, Problem> {
    let extension =
        path.and_then(Path::extension).map(|extension| extension.to_string_lossy().to_lowercase());
    match (input.peek(8)?.as_slice(), extension.as_deref()) {
        ([], _) => Err(Problem::new("it is empty")),
        (_, Some(sidecar @ ("shx" | "dbf" | "prj" | "cpg" | "cst" | "sbn" | "sbx" | "qix"))) => {
            Err(Problem::new(format!(
                "a .{sidecar} file is one part of a shapefile; name the .shp"
            ))
            .of_kind(ReadErrorKind::Usage))
        }
        #[cfg(feature = "shapefile")]
        ([b'P', b'K', 3 | 5, ..], _) => {
            match super::zip::unpack_layer(&input.fork()?.file, options)? {
                super::zip::Unpacked::Shapefile(parts) => {
                    super::shapefile::open(parts, options, notes)
                }
                super::zip::Unpacked::File(file) => {
                    open(Input::File(file.reader(0)), None, options, notes)
                }
            }
        }
        #[cfg(feature = "shapefile")]
        ([0, 0, 0x27, 0x0a, ..], _) | (_, Some("shp")) => {
            let shp = input.fork()?.file;
            let parts = super::shapefile::Parts::beside(shp, path, notes)?;
            super::shapefile::open(parts, options, notes)
        }
        ([b'S', b'Q', b'L', b'i', b't', b'e', ..], _) => {
            Err(other_format("a GeoPackage or SQLite database"))
        }
        ([b'f', b'g', b'b', ..], _) => Err(other_format("FlatGeobuf")),
        ([b'P', b'A', b'R', b'1', ..], _) => Err(other_format("Parquet")),
        ([b'<', ..] | [0xef, 0xbb, 0xbf, b'<', ..], _) => {
            Err(other_format("XML, such as KML, GML or GPX"))
        }
        (_, Some("csv" | "tsv")) => Err(other_format("CSV")),
        ([0x1f, 0x8b, ..], _) => {
            Err(Problem::new("this is gzip; unpack it, or pipe it in from `gzip -dc`")
                .of_kind(ReadErrorKind::Format))
        }
        #[cfg(feature = "geojson")]
        _ => super::geojson::open(input, options),
        #[cfg(not(feature = "geojson"))]
        _ => Err(super::error::unknown_format()),
    }
}
