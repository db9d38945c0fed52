//! A layer in a zip archive. Its files are unpacked to temporary ones, since records may be read in
//! any order.

use std::io::{BufReader, Read};

use zip::ZipArchive;

use super::error::{Problem, ReadErrorKind, other_format};
use super::file::{FileReader, SharedFile, most_unpacked};
use super::options::ReadOptions;
use super::shapefile::Parts;

/// The most that a `.shp` file's offsets can reach.
const MAX_MEMBER: u64 = 8 << 30;

type Archive = ZipArchive<BufReader<FileReader>>;

struct Member {
    number: usize,
    /// With its folders.
    stem: String,
    /// In lower case.
    extension: String,
}

impl Member {
    fn base_name(&self) -> &str {
        self.stem.rsplit('/').next().unwrap_or_default()
    }
}

pub(super) enum Unpacked {
    Shapefile(Parts),
    /// A layer that is one file, in a format that its content tells, and the options left for it.
    File(SharedFile, ReadOptions),
}

/// `rank` tells the extensions of layers, and which go first.
pub(super) fn unpack_layer(
    file: &SharedFile,
    options: &ReadOptions,
    rank: fn(&str) -> Option<u8>,
) -> Result<Unpacked, Problem> {
    let mut archive = ZipArchive::new(BufReader::new(file.reader(0))).map_err(|error| {
        Problem::new(error).within("the zip archive is damaged or cut short").needing_new_copy()
    })?;
    let members = members(&archive);
    if let Some(table) = occurrences(&mut archive, &members, options.layer.as_deref()) {
        let options = ReadOptions { layer: None, ..options.clone() };
        return Ok(Unpacked::File(unpack(&mut archive, table)?, options));
    }
    let mut layers: Vec<_> =
        members.iter().filter_map(|member| Some((rank(&member.extension)?, member))).collect();
    layers.sort_by_key(|&(rank, _)| rank);
    let (layer, inner_name) = match choose_layer(&layers, options.layer.as_deref()) {
        Ok(layer)
            if layer.extension == "gpkg" && options.layer.as_deref() == Some(layer.base_name()) =>
        {
            (layer, options.layer.clone())
        }
        Ok(layer) => (layer, None),
        // The name may be that of a table in the archive's only GeoPackage.
        Err(problem) => match choose_layer(&layers, None) {
            Ok(only) if only.extension == "gpkg" => (only, options.layer.clone()),
            _ => return Err(problem),
        },
    };
    let main = unpack(&mut archive, layer)?;
    if layer.extension != "shp" {
        return Ok(Unpacked::File(main, ReadOptions { layer: inner_name, ..options.clone() }));
    }
    let parts = Parts::gather(main, |extension| {
        let same_name = |member: &&Member| {
            member.extension == extension && member.stem.to_lowercase() == layer.stem.to_lowercase()
        };
        let sidecar =
            members.iter().filter(same_name).max_by_key(|member| member.stem == layer.stem);
        sidecar.map(|member| unpack(&mut archive, member)).transpose()
    })?;
    Ok(Unpacked::Shapefile(parts))
}

/// The table that is `wanted` of a Darwin Core archive, or else that of its occurrences.
fn occurrences<'a>(
    archive: &mut Archive,
    members: &'a [Member],
    wanted: Option<&str>,
) -> Option<&'a Member> {
    let about = members.iter().find(|it| it.base_name() == "meta" && it.extension == "xml")?;
    let table = |name: &str| {
        let is_named = |it: &Member| {
            [it.base_name().into(), format!("{}.{}", it.base_name(), it.extension)]
                .iter()
                .any(|own| own.eq_ignore_ascii_case(name))
        };
        members
            .iter()
            .find(|it| ["txt", "csv", "tsv", "tab"].contains(&&*it.extension) && is_named(it))
    };
    if let Some(wanted) = wanted {
        return table(wanted);
    }
    table("occurrence").or_else(|| {
        let xml = String::from_utf8(unpack(archive, about).ok()?.head(1 << 20).ok()?).ok()?;
        let location = xml.split_once("terms/Occurrence")?.1.split_once("<location>")?.1;
        table(location.split_once('<')?.0.trim())
    })
}

fn members(archive: &Archive) -> Vec<Member> {
    let member = |number: usize| {
        let name = archive.name_for_index(number)?.ok()?.replace('\\', "/");
        let is_macos_clutter =
            name.split('/').any(|part| part == "__MACOSX" || part.starts_with("._"));
        let (stem, extension) = name.rsplit_once('.').filter(|_| !is_macos_clutter)?;
        Some(Member { number, stem: stem.to_owned(), extension: extension.to_lowercase() })
    };
    (0..archive.len()).filter_map(member).collect()
}

fn choose_layer<'a>(
    ranked: &[(u8, &'a Member)],
    wanted: Option<&str>,
) -> Result<&'a Member, Problem> {
    let counts = |&&(rank, _): &&(u8, _)| wanted.is_some() || rank == ranked[0].0;
    let layers: Vec<_> = ranked.iter().filter(counts).map(|&(_, member)| member).collect();
    let names = |layers: &[&Member]| {
        layers.iter().map(|layer| layer.stem.as_str()).collect::<Vec<_>>().join(", ")
    };

    let mut chosen = layers.clone();
    if let Some(wanted) = wanted {
        // The whole path beats a bare name, and the same case beats another.
        let rank = |layer: &Member| {
            let spellings = [layer.stem.as_str(), layer.base_name()]
                .map(|name| [name.to_owned(), format!("{name}.{}", layer.extension)]);
            let spellings = spellings.as_flattened();
            let exact = spellings.iter().position(|name| name == wanted);
            exact.or_else(|| {
                Some(
                    4 + spellings
                        .iter()
                        .position(|name| name.to_lowercase() == wanted.to_lowercase())?,
                )
            })
        };
        let rank = |layer: &Member| {
            Some((layer.extension != "shp", rank(layer)?, layer.extension.ends_with("sv")))
        };
        let best = layers.iter().filter_map(|layer| rank(layer)).min();
        chosen.retain(|layer| best.is_some() && rank(layer) == best);
    }
    let cause = match chosen[..] {
        [only] => return Ok(only),
        [] if layers.is_empty() => {
            return Err(other_format("a zip archive without a layer in a known format"));
        }
        [] => {
            format!("it has no layer \"{}\", only {}", wanted.unwrap_or_default(), names(&layers))
        }
        _ => format!("it has several layers: {}", names(&chosen)),
    };
    Err(Problem::new(cause).of_kind(ReadErrorKind::Layer))
}

fn unpack(archive: &mut Archive, member: &Member) -> Result<SharedFile, Problem> {
    let mut attempt = || {
        let mut packed = archive.by_index(member.number).map_err(Problem::new)?;
        let size = packed.size();
        if size > MAX_MEMBER.min(most_unpacked(packed.compressed_size())) {
            return Err(Problem::new(format!(
                "it would expand to {size} bytes, past the limit; unpack it yourself if you trust it"
            )));
        }
        // One byte more, so that the checksum at the end is reached and a false size is noticed.
        let file = SharedFile::spool(packed.by_ref().take(size + 1))?;
        if file.len == size {
            Ok(file)
        } else {
            Err(Problem::new(format!("it is not the {size} bytes that the archive states")))
        }
    };
    attempt().map_err(|problem| {
        problem.within(format!("cannot unpack {}.{}", member.stem, member.extension))
    })
}
