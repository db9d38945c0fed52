//! A layer in a zip archive. Its files are unpacked to temporary ones, since records may be read in
//! any order.

use std::io::{BufReader, Read};

use zip::ZipArchive;

use super::error::{Problem, Result, other_format};
use super::file::{FileReader, PAST_THE_LIMIT, SharedFile, most_unpacked};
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

    /// With its folders and without, each without its extension and with it.
    fn spellings(&self) -> [String; 4] {
        let [whole, base] = [&self.stem, self.base_name()];
        let extended = |name| format!("{name}.{}", self.extension);
        [whole.into(), extended(whole), base.into(), extended(base)]
    }
}

pub(super) enum Unpacked {
    Shapefile(Parts),
    /// A layer that is one file, in a format that its content tells.
    File(SharedFile),
}

/// `rank` tells the extensions of layers, and which go first. The name of the `wanted` layer is left
/// only for a GeoPackage.
pub(super) fn unpack_layer(
    file: &SharedFile,
    wanted: &mut Option<String>,
    rank: fn(&str) -> Option<u8>,
) -> Result<Unpacked> {
    let name = wanted.take();
    let mut archive = ZipArchive::new(BufReader::new(file.reader(0))).map_err(|error| {
        Problem::new(error).within("the zip archive is damaged or cut short").needing_new_copy()
    })?;
    let members = members(&archive);
    if let Some(table) = occurrences(&mut archive, &members, name.as_deref()) {
        return unpack(&mut archive, table).map(Unpacked::File);
    }
    let mut layers: Vec<_> =
        members.iter().filter_map(|member| Some((rank(&member.extension)?, member))).collect();
    layers.sort_by_key(|&(rank, _)| rank);
    let (layer, is_name_of_table) = match choose_layer(&layers, name.as_deref()) {
        Ok(layer) => (layer, name.as_deref() == Some(layer.base_name())),
        // The name may be that of a table in the archive's only GeoPackage.
        Err(problem) => match choose_layer(&layers, None) {
            Ok(only) if only.extension == "gpkg" => (only, true),
            _ => return Err(problem),
        },
    };
    *wanted = name.filter(|_| is_name_of_table && layer.extension == "gpkg");
    let main = unpack(&mut archive, layer)?;
    if layer.extension != "shp" {
        return Ok(Unpacked::File(main));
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
        let is_named =
            |it: &Member| it.spellings()[2..].iter().any(|it| it.eq_ignore_ascii_case(name));
        let is_table = |it: &Member| ["txt", "csv", "tsv", "tab"].contains(&&*it.extension);
        members.iter().find(|it| is_table(it) && is_named(it))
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

fn choose_layer<'a>(ranked: &[(u8, &'a Member)], wanted: Option<&str>) -> Result<&'a Member> {
    let counts = |&&(rank, _): &&(u8, _)| wanted.is_some() || rank == ranked[0].0;
    let layers: Vec<_> = ranked.iter().filter(counts).map(|&(_, member)| member).collect();
    let names = |layers: &[&Member]| {
        layers.iter().map(|layer| layer.stem.as_str()).collect::<Vec<_>>().join(", ")
    };

    let mut chosen = layers.clone();
    if let Some(wanted) = wanted {
        // The whole path beats a bare name, and the same case beats another.
        let rank = |layer: &Member| {
            let exact = layer.spellings().iter().position(|name| name == wanted);
            let is_alike = |name: &String| name.to_lowercase() == wanted.to_lowercase();
            let fit = exact.or_else(|| Some(4 + layer.spellings().iter().position(is_alike)?))?;
            Some((layer.extension != "shp", fit, layer.extension.ends_with("sv")))
        };
        let best = layers.iter().filter_map(|layer| rank(layer)).min();
        chosen.retain(|layer| best.is_some() && rank(layer) == best);
    }
    match (&chosen[..], wanted.unwrap_or_default()) {
        ([only], _) => Ok(only),
        _ if layers.is_empty() => {
            Err(other_format("a zip archive without a layer in a known format"))
        }
        ([], wanted) => bail!(Layer, "it has no layer \"{wanted}\", only {}", names(&layers)),
        _ => bail!(Layer, "it has several layers: {}", names(&chosen)),
    }
}

fn unpack(archive: &mut Archive, member: &Member) -> Result<SharedFile> {
    let mut attempt = || {
        let mut packed = archive.by_index(member.number).map_err(Problem::new)?;
        let size = packed.size();
        if size > MAX_MEMBER.min(most_unpacked(packed.compressed_size())) {
            bail!("it would expand to {size} bytes, {PAST_THE_LIMIT}");
        }
        // One byte more, so that the checksum at the end is reached and a false size is noticed.
        let file = SharedFile::spool(packed.by_ref().take(size + 1))?;
        if file.len != size {
            bail!("it is not the {size} bytes that the archive states");
        }
        Ok(file)
    };
    attempt().map_err(|it: Problem| it.within(format!("cannot unpack {}", member.spellings()[1])))
}
