//! The list of formats. A file's first bytes tell which one it is in.

use std::fs::File;
use std::path::Path;

use super::error::{Problem, ReadErrorKind, other_format, unknown_format};
use super::file::{Input, SharedFile};
use super::options::ReadOptions;
use super::source::{Notes, Source};

type Opened<'a> = Result<Box<dyn Source + 'a>, Problem>;
type Open = for<'a> fn(Input<'a>, Origin, &ReadOptions, &mut Notes) -> Opened<'a>;

struct Format {
    /// Those by which it is found in an archive.
    extensions: &'static [&'static str],
    /// Of the layers in an archive only those of the lowest rank count, since the others may be notes on them.
    rank: u8,
    /// Whether a file with these first bytes is in it. Text has none to tell it by.
    starts: fn(&[u8]) -> bool,
    has_own_geometry: bool,
    open: Open,
}

/// The way to open a format, or the refusal of a build that lacks its feature.
macro_rules! with_feature {
    ($feature:literal, $open:expr) => {{
        #[cfg(feature = $feature)]
        let open: Open = $open;
        #[cfg(not(feature = $feature))]
        let open: Open = |_, _, _, _| Err(unknown_format());
        open
    }};
}

static FORMATS: [Format; 6] = [
    Format {
        extensions: &["shp"],
        rank: 0,
        starts: |head| head.starts_with(&[0, 0, 0x27, 0x0a]),
        has_own_geometry: true,
        open: with_feature!("shapefile", |mut input, origin, options, notes| {
            let parts = super::shapefile::Parts::beside(input.fork()?.file, origin.path, notes)?;
            super::shapefile::open(parts, options, notes)
        }),
    },
    Format {
        extensions: &["geojson", "geojsonl", "geojsons", "json"],
        rank: 1,
        starts: |_| false,
        has_own_geometry: true,
        open: with_feature!("geojson", |input, _, options, _| super::geojson::open(input, options)),
    },
    Format {
        extensions: &["gpkg"],
        rank: 2,
        starts: |head| head == b"SQLite f",
        has_own_geometry: true,
        open: with_feature!("geopackage", |input, origin, options, notes| {
            super::geopackage::open(
                input,
                origin.path.filter(|_| !origin.was_gzipped),
                options,
                notes,
            )
        }),
    },
    Format {
        extensions: &["fgb"],
        rank: 2,
        starts: |head| matches!(head, [b'f', b'g', b'b', ..=9, ..]),
        has_own_geometry: true,
        open: with_feature!("flatgeobuf", |input, _, options, _| super::flatgeobuf::open(
            input, options
        )),
    },
    Format {
        extensions: &["parquet", "geoparquet"],
        rank: 2,
        starts: |head| matches!(head.strip_prefix(b"PAR1"), Some([] | [..b' ', ..])),
        has_own_geometry: false,
        open: with_feature!("parquet", |mut input, _, options, _| super::parquet::open(
            input.fork()?.file,
            options
        )),
    },
    Format {
        extensions: &["csv", "tsv"],
        rank: 3,
        starts: |_| false,
        has_own_geometry: false,
        open: with_feature!("csv", |input, _, options, notes| super::csv::open(
            input, options, notes
        )),
    },
];

fn with_extension(extension: &str) -> Option<&'static Format> {
    FORMATS.iter().find(|format| format.extensions.contains(&extension))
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
        let format = |extension: &str| match extension {
            "zip" => Some("zip"),
            _ => with_extension(extension).map(|format| format.extensions[0]),
        };
        return super::folder::open(path, options, notes, format, open_path);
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
) -> Opened<'a> {
    let extension =
        origin.path.and_then(Path::extension).map(|it| it.to_string_lossy().to_lowercase());
    let nested = |name| Err(Problem::new(format!("it holds another {name}; unpack it first")));
    let format = match (input.peek(8)?.as_slice(), extension.as_deref()) {
        ([], _) => return Err(Problem::new("it is empty")),
        (_, Some(sidecar @ ("shx" | "dbf" | "prj" | "cpg" | "cst" | "sbn" | "sbx" | "qix"))) => {
            let cause = format!("a .{sidecar} file is one part of a shapefile; name the .shp");
            return Err(Problem::new(cause).of_kind(ReadErrorKind::Usage));
        }
        ([0x1f, 0x8b, ..], _) if origin.was_gzipped => return nested("gzip stream"),
        ([0x1f, 0x8b, ..], _) => return GZIP(input, origin, options, notes),
        ([b'P', b'K', 3 | 5, ..], _) if origin.was_zipped => return nested("zip archive"),
        ([b'P', b'K', 3 | 5, ..], _) => return ZIP(input, origin, options, notes),
        (head, extension) => match FORMATS.iter().find(|format| (format.starts)(head)) {
            Some(format) => format,
            None => with_extension(likely_extension(&mut input, extension)?)
                .ok_or_else(unknown_format)?,
        },
    };
    if format.has_own_geometry && (options.xy.is_some() || options.wkt.is_some()) {
        let cause = "it has a geometry of its own, which is measured instead of the columns that were named";
        notes.warnings.push(Problem::new(cause).of_kind(ReadErrorKind::Usage));
    }
    (format.open)(input, origin, options, notes)
}

static GZIP: Open = with_feature!("gzip", |input, origin, options, notes| {
    let is_suffixed =
        |path: &&Path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gz"));
    let path = origin.path.filter(is_suffixed).map(|path| path.with_extension(""));
    let origin = Origin { path: path.as_deref(), was_gzipped: true, ..origin };
    open(super::gzip::unpack(input), origin, options, notes)
});

static ZIP: Open = with_feature!("shapefile", |mut input, origin, options, notes| {
    use super::zip::{Unpacked, unpack_layer};

    let rank = |extension: &str| with_extension(extension).map(|format| format.rank);
    match unpack_layer(&input.fork()?.file, options, rank)? {
        Unpacked::Shapefile(parts) => super::shapefile::open(parts, options, notes),
        Unpacked::File(file, options) => {
            let origin = Origin { path: None, was_zipped: true, ..origin };
            open(Input::File(file.reader(0)), origin, &options, notes)
        }
    }
});

/// That of the format of a file whose first bytes are no format's own.
fn likely_extension(input: &mut Input, own: Option<&str>) -> Result<&'static str, Problem> {
    let first = first_characters(input)?;
    if matches!(first[0], b'<' | b'v' | b'4' | b'5')
        && let Some(what) = failed_download(&input.peek(256)?)
    {
        return Err(Problem::new(format!("this is {what}")).of_kind(ReadErrorKind::Format));
    } else if own == Some("shp") {
        return Ok("shp");
    }
    Ok(match first {
        [b'<', _] => return Err(other_format("XML, such as KML, GML or GPX")),
        // A database may put brackets around a column's name.
        [b'[', next] if next.is_ascii_alphabetic() => "csv",
        [b'[' | b'{', _] if !matches!(own, Some("csv" | "tsv")) => "geojson",
        [b'{', b'"'] | [b'[', b'{'] | [0, _] => "geojson",
        _ => "csv",
    })
}

/// What stands in the place of the data, and how to get that.
fn failed_download(head: &[u8]) -> Option<&'static str> {
    let head = String::from_utf8_lossy(head).to_lowercase();
    let has = |pieces: &[&str]| pieces.iter().any(|piece| head.contains(piece));
    if head.starts_with("version https://git-lfs.") {
        Some(
            "a Git LFS pointer, not the data; fetch that with `git lfs pull`, or by the site's download link",
        )
    } else if has(&["<!doctype html", "<html"]) {
        Some(
            "a web page, not the data; download that again by its direct or raw link, and log in if the site asks for it",
        )
    } else if has(&["<error>", "exceptionreport"])
        || head.len() < 64 && head.get(3..5) == Some(": ")
    {
        Some("a server's error message, not the data; read it, and download the data again")
    } else {
        None
    }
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
