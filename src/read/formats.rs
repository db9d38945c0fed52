//! The list of formats. A file's first bytes tell which one it is in.

use std::fs::File;
use std::path::Path;

use super::error::{Problem, ReadErrorKind, other_format, unknown_format};
use super::file::{Input, SharedFile};
use super::options::ReadOptions;
use super::source::{Notes, Source};

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Csv,
    FlatGeobuf,
    GeoJson,
    GeoPackage,
    Gzip,
    Parquet,
    Shapefile,
    Xml,
    Zip,
}

/// Where an input came from.
#[derive(Clone, Copy, Default)]
pub(super) struct Origin<'a> {
    /// The name that it would have as a file of its own.
    path: Option<&'a Path>,
    was_gzipped: bool,
    was_zipped: bool,
}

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
        let origin = Origin { path: Some(path), ..Origin::default() };
        open(Input::File(SharedFile::new(file)?.reader(0)), origin, options, notes)
    } else {
        open(Input::stream(file), Origin::default(), options, notes)
    }
}

pub(super) fn open<'a>(
    mut input: Input<'a>,
    origin: Origin,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Box<dyn Source + 'a>, Problem> {
    let format = recognise(&mut input, origin.path)?;
    let has_own_geometry = matches!(
        format,
        Format::FlatGeobuf | Format::GeoJson | Format::GeoPackage | Format::Shapefile
    );
    if has_own_geometry && (options.xy.is_some() || options.wkt.is_some()) {
        let cause = "it has a geometry of its own, which is measured instead of the columns that were named";
        notes.warnings.push(Problem::new(cause).of_kind(ReadErrorKind::Usage));
    }
    let nested = |name| Err(Problem::new(format!("it holds another {name}; unpack it first")));
    match format {
        Format::Gzip if origin.was_gzipped => nested("gzip stream"),
        Format::Zip if origin.was_zipped => nested("zip archive"),
        #[cfg(feature = "gzip")]
        Format::Gzip => {
            let is_suffixed =
                |path: &&Path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gz"));
            let path = origin.path.filter(is_suffixed).map(|path| path.with_extension(""));
            open(
                super::gzip::unpack(input),
                Origin { path: path.as_deref(), was_gzipped: true, ..origin },
                options,
                notes,
            )
        }
        #[cfg(feature = "shapefile")]
        Format::Zip => match super::zip::unpack_layer(&input.fork()?.file, options)? {
            super::zip::Unpacked::Shapefile(parts) => super::shapefile::open(parts, options, notes),
            super::zip::Unpacked::File(file, options) => open(
                Input::File(file.reader(0)),
                Origin { path: None, was_zipped: true, ..origin },
                &options,
                notes,
            ),
        },
        #[cfg(feature = "shapefile")]
        Format::Shapefile => {
            let parts = super::shapefile::Parts::beside(input.fork()?.file, origin.path, notes)?;
            super::shapefile::open(parts, options, notes)
        }
        #[cfg(feature = "geojson")]
        Format::GeoJson => super::geojson::open(input, options),
        #[cfg(feature = "geopackage")]
        Format::GeoPackage => super::geopackage::open(
            input,
            origin.path.filter(|_| !origin.was_gzipped),
            options,
            notes,
        ),
        #[cfg(feature = "parquet")]
        Format::Parquet => super::parquet::open(input.fork()?.file, options),
        #[cfg(feature = "flatgeobuf")]
        Format::FlatGeobuf => super::flatgeobuf::open(input, options),
        #[cfg(feature = "csv")]
        Format::Csv => super::csv::open(input, options, notes),
        Format::Xml => Err(other_format("XML, such as KML, GML or GPX")),
        #[allow(unreachable_patterns, reason = "it is for the builds that lack a format")]
        _ => Err(unknown_format()),
    }
}

fn recognise(input: &mut Input, path: Option<&Path>) -> Result<Format, Problem> {
    let extension = path.and_then(Path::extension).map(|it| it.to_string_lossy().to_lowercase());
    Ok(match (input.peek(8)?.as_slice(), extension.as_deref()) {
        ([], _) => return Err(Problem::new("it is empty")),
        (_, Some(sidecar @ ("shx" | "dbf" | "prj" | "cpg" | "cst" | "sbn" | "sbx" | "qix"))) => {
            let cause = format!("a .{sidecar} file is one part of a shapefile; name the .shp");
            return Err(Problem::new(cause).of_kind(ReadErrorKind::Usage));
        }
        ([0x1f, 0x8b, ..], _) => Format::Gzip,
        ([b'P', b'K', 3 | 5, ..], _) => Format::Zip,
        (b"SQLite f", _) => Format::GeoPackage,
        ([b'f', b'g', b'b', ..=9, ..], _) => Format::FlatGeobuf,
        ([b'P', b'A', b'R', b'1'] | [b'P', b'A', b'R', b'1', ..b' ', ..], _) => Format::Parquet,
        ([0, 0, 0x27, 0x0a, ..], _) | (_, Some("shp")) => Format::Shapefile,
        (_, extension) => match first_characters(input)? {
            [b'<', _] => Format::Xml,
            // A database may put brackets around a column's name.
            [b'[', next] if next.is_ascii_alphabetic() => Format::Csv,
            [b'[' | b'{', _] if !matches!(extension, Some("csv" | "tsv")) => Format::GeoJson,
            [b'{', b'"'] | [b'[', b'{'] | [0, _] => Format::GeoJson,
            _ => Format::Csv,
        },
    })
}

/// The first two that show, in any encoding, or zeros. It waits for no more of a pipe than it must.
fn first_characters(input: &mut Input) -> Result<[u8; 2], Problem> {
    let shows = |byte: &&u8| !b"\xef\xbb\xbf\xfe\xff\0\x1e \t\r\n".contains(byte);
    let mut len = 8;
    loop {
        let head = input.peek(len)?;
        let mut shown = head.iter().filter(shows).copied();
        let found = [shown.next(), shown.next()];
        if found[1].is_some() || (head.len() as u64) < len || len >= 1 << 16 {
            return Ok(found.map(Option::unwrap_or_default));
        }
        len *= 2;
    }
}
