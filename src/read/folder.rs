//! The files of a folder as one layer, in order of name. Folders named `key=value` become fields.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;

use super::error::{Problem, Result};
use super::options::ReadOptions;
use super::source::{Batch, EachRecord, Field, FieldSearch, Opened, Opening, Selection, Source};
use super::value::Value;
use crate::crs::Crs;

type OpenFile = fn(&Path, &mut Opening) -> Opened<'static>;

struct Folder {
    root: PathBuf,
    parts: Vec<Arc<Part>>,
    options: ReadOptions,
    open_file: OpenFile,
    is_empty: bool,
    place: Place,
}

/// How far the reading has come.
#[derive(Default)]
struct Place {
    /// How many files have been started, and the last of them until it ends.
    started: usize,
    source: Option<Box<dyn Source>>,
    /// Those of opening it, which go out with its first batch.
    warnings: Vec<Problem>,
    next_fid: u64,
}

const ADVICE: &str = "name the files in it";

struct Part {
    /// From the root.
    path: PathBuf,
    keys: Vec<(String, Value)>,
}

/// `format` tells the format that an extension stands for.
pub(super) fn open(
    root: &Path,
    opening: &mut Opening,
    format: fn(&str) -> Option<&'static str>,
    open_file: OpenFile,
) -> Opened<'static> {
    let mut files = Vec::new();
    list(root, Path::new(""), &mut HashSet::new(), &mut files)?;
    opening.files.extend(files.iter().map(|path| root.join(path)));
    let format_of = |path: &Path| {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        // Hive and Athena give their files no extension.
        name.trim_end_matches(".gz").rsplit_once('.').map_or(Some(""), |(_, end)| format(end))
    };
    let has_extension = |path: &PathBuf| format_of(path).is_some_and(|format| !format.is_empty());
    let takes_any = !files.iter().any(has_extension);
    files.retain(|path| has_extension(path) || takes_any && format_of(path).is_some());

    let Some(first) = files.first() else {
        bail!(Usage, "this is a folder without a layer in a known format; {ADVICE}");
    };
    if let Some(other) = files.iter().find(|path| format_of(path) != format_of(first)) {
        let [first, other] = [first, other].map(|path| path.display());
        bail!(Usage, "this is a folder of several formats, such as {first} and {other}; {ADVICE}");
    }
    let parts = files.into_iter().map(|path| Part { keys: keys_in(&path), path }.into()).collect();
    let (options, place) = (opening.options.clone(), Place::default());
    let folder = Folder { root: root.into(), parts, options, open_file, is_empty: false, place };
    let crs_text = folder.common_crs()?;
    opening.crs_text = crs_text.clone().flatten();
    Ok(Box::new(Folder { is_empty: crs_text.is_none(), ..folder }))
}

fn list(
    root: &Path,
    folder: &Path,
    seen: &mut HashSet<PathBuf>,
    files: &mut Vec<PathBuf>,
) -> Result<()> {
    // A link may lead back up.
    if !seen.insert(root.join(folder).canonicalize()?) {
        return Ok(());
    }
    let entries = root.join(folder).read_dir()?.map(|entry| entry.map(|it| it.file_name()));
    let mut names = entries.collect::<Result<Vec<_>, _>>()?;
    names.retain(|name| !name.to_string_lossy().starts_with(['_', '.']));
    names.sort();
    for path in names.into_iter().map(|name| folder.join(name)) {
        match root.join(&path).metadata().map_err(|it| Problem::from(it).within(path.display()))? {
            about if about.is_dir() => list(root, &path, seen, files)?,
            about if about.is_file() => files.push(path),
            _ => {}
        }
    }
    Ok(())
}

fn keys_in(path: &Path) -> Vec<(String, Value)> {
    let key = |folder: &std::ffi::OsStr| {
        let (name, text) = folder.to_str()?.split_once('=')?;
        let value = match text.parse::<i64>() {
            Ok(number) if number.to_string() == text => Value::Integer(number.into()),
            _ if text == "__HIVE_DEFAULT_PARTITION__" => Value::Null,
            _ => Value::Text(unescaped(text)),
        };
        Some((unescaped(name), value))
    };
    path.parent().into_iter().flatten().filter_map(key).collect()
}

fn unescaped(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().into()
}

impl Folder {
    fn open_part(&self, part: &Part) -> Result<(Box<dyn Source>, Opening)> {
        let mut opening = Opening::new(&self.options);
        let source = (self.open_file)(&self.root.join(&part.path), &mut opening);
        Ok((source.map_err(|problem| part.named_in(problem))?, opening))
    }

    /// That of the files that have features, if any has. So a file that cannot be read, or is in another
    /// CRS, is found before any work is done.
    fn common_crs(&self) -> Result<Option<Option<String>>> {
        let mut first = None;
        for part in &self.parts {
            let (source, Opening { crs_text: own, .. }) = self.open_part(part)?;
            if source.is_empty() {
                continue;
            }
            let name = part.path.display();
            let (text, first_name) =
                first.get_or_insert_with(|| (own.clone(), part.path.display()));
            let parsed = |text: &Option<String>| text.as_ref()?.parse::<Crs>().ok();
            if own != *text
                && !parsed(&own).zip(parsed(text)).is_some_and(|(a, b)| a.is_same_as(&b))
            {
                let cause = "differ in CRS, so they are not one layer";
                bail!(Usage, "{first_name} and {name} {cause}; {ADVICE}");
            }
        }
        Ok(first.map(|(text, _)| text))
    }
}

impl Part {
    fn named_in(&self, problem: Problem) -> Problem {
        problem.within(self.path.display())
    }
}

impl Source for Folder {
    fn fields(&mut self, search: FieldSearch) -> Result<Vec<Field>> {
        let mut kinds = IndexMap::new();
        for part in &self.parts {
            let own = self.open_part(part)?.0.fields(search).map_err(|it| part.named_in(it))?;
            let keys = part.keys.iter().map(|(name, _)| Field { name: name.clone(), kind: None });
            for Field { name, kind } in own.into_iter().chain(keys) {
                kinds.entry(name).or_insert(kind).take_if(|first| Some(*first) != kind);
            }
        }
        Ok(kinds.into_iter().map(|(name, kind)| Field { name, kind }).collect())
    }

    fn next_batch(&mut self, wanted: &Selection) -> Result<Option<Box<dyn Batch>>> {
        loop {
            let Place { started, source, warnings, next_fid } = &mut self.place;
            if let Some(source) = source
                && let part = Arc::clone(&self.parts[*started - 1])
                && let Some(batch) = source.next_batch(wanted).map_err(|it| part.named_in(it))?
            {
                let (first_fid, warnings) = (*next_fid, std::mem::take(warnings));
                *next_fid += batch.len() as u64;
                return Ok(Some(Box::new(PartBatch { batch, part, first_fid, warnings })));
            }
            let Some(part) = self.parts.get(*started) else { return Ok(None) };
            let (source, Opening { warnings, .. }) = self.open_part(part)?;
            let started = self.place.started + 1;
            self.place = Place { started, source: Some(source), warnings, ..self.place };
        }
    }

    fn progress(&self) -> Option<f64> {
        let within = self.place.source.as_ref().and_then(|source| source.progress()).unwrap_or(0.0);
        Some((self.place.started.saturating_sub(1) as f64 + within) / self.parts.len() as f64)
    }

    fn is_empty(&self) -> bool {
        self.is_empty
    }
}

struct PartBatch {
    batch: Box<dyn Batch>,
    part: Arc<Part>,
    first_fid: u64,
    warnings: Vec<Problem>,
}

impl Batch for PartBatch {
    fn len(&self) -> usize {
        self.batch.len()
    }

    fn decode(&self, selection: &mut Selection, each: EachRecord) -> Result<Vec<Problem>> {
        let (part @ Part { keys, .. }, mut fids) = (&*self.part, self.first_fid..);
        let keys: Vec<_> =
            keys.iter().filter_map(|(name, value)| Some((selection.slot(name)?, value))).collect();
        let warnings = self.batch.decode(selection, &mut |record| {
            record.fid = fids.next().unwrap_or_default();
            record.fault = record.fault.take().map(|fault| part.named_in(fault));
            for &(slot, value) in &keys {
                // A column of the file itself goes first.
                if record.values.get(slot).is_none_or(Option::is_none) {
                    record.set(slot, value.clone());
                }
            }
            each(record);
        });
        let warnings = warnings.map_err(|problem| part.named_in(problem))?;
        Ok(self.warnings.iter().cloned().chain(warnings).map(|it| part.named_in(it)).collect())
    }
}
