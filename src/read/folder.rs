//! The files of a folder as one layer, in order of name. Folders named `key=value` become fields.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;

use super::error::{Problem, ReadErrorKind};
use super::options::ReadOptions;
use super::source::{Batch, Field, FieldSearch, Notes, Record, Selection, Source};
use super::value::Value;
use crate::crs::Crs;

type OpenFile = fn(&Path, &ReadOptions, &mut Notes) -> Result<Box<dyn Source>, Problem>;

struct Folder {
    root: PathBuf,
    parts: Vec<Arc<Part>>,
    options: ReadOptions,
    open_file: OpenFile,
    /// That of the first file that has features, and its name.
    crs_text: Option<(Option<String>, String)>,
    /// How many files have been started, and the last of them until it ends.
    started: usize,
    source: Option<Box<dyn Source>>,
    /// Those of opening it, which go out with its first batch.
    warnings: Vec<Problem>,
    next_fid: u64,
}

struct Part {
    /// From the root.
    path: PathBuf,
    keys: Vec<(String, Value)>,
}

/// `format` tells the format that an extension stands for.
pub(super) fn open(
    root: &Path,
    options: &ReadOptions,
    notes: &mut Notes,
    format: fn(&str) -> Option<&'static str>,
    open_file: OpenFile,
) -> Result<Box<dyn Source>, Problem> {
    let mut files = Vec::new();
    list(root, Path::new(""), &mut HashSet::new(), &mut files)?;
    notes.files.extend(files.iter().map(|path| root.join(path)));
    let format_of = |path: &Path| {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        // Hive and Athena give their files no extension.
        name.trim_end_matches(".gz").rsplit_once('.').map_or(Some(""), |(_, end)| format(end))
    };
    let has_extension = |path: &PathBuf| format_of(path).is_some_and(|format| !format.is_empty());
    let takes_any = !files.iter().any(has_extension);
    files.retain(|path| has_extension(path) || takes_any && format_of(path).is_some());

    let refusal = |what: String| {
        Err(Problem::new(format!("this is a folder {what}; name the files in it"))
            .of_kind(ReadErrorKind::Usage))
    };
    let Some(first) = files.first() else {
        return refusal("without a layer in a known format".into());
    };
    if let Some(other) = files.iter().find(|path| format_of(path) != format_of(first)) {
        return refusal(format!(
            "of several formats, such as {} and {}",
            first.display(),
            other.display()
        ));
    }
    let parts =
        files.into_iter().map(|path| Arc::new(Part { keys: keys_in(&path), path })).collect();
    let (crs_text, started, source, warnings, next_fid) = Default::default();
    let mut folder = Folder {
        root: root.into(),
        parts,
        options: options.clone(),
        open_file,
        crs_text,
        started,
        source,
        warnings,
        next_fid,
    };
    // A file that cannot be read, or is in another CRS, is found before any work is done.
    (0..folder.parts.len()).try_for_each(|number| folder.open_part(number).map(drop))?;
    Ok(Box::new(folder))
}

fn list(
    root: &Path,
    folder: &Path,
    seen: &mut HashSet<PathBuf>,
    files: &mut Vec<PathBuf>,
) -> Result<(), Problem> {
    // A link may lead back up.
    if !seen.insert(root.join(folder).canonicalize()?) {
        return Ok(());
    }
    let entries = root.join(folder).read_dir()?.map(|entry| entry.map(|it| it.file_name()));
    let mut names = entries.collect::<Result<Vec<_>, _>>()?;
    names.retain(|name| !name.to_string_lossy().starts_with(['_', '.']));
    names.sort();
    for path in names.into_iter().map(|name| folder.join(name)) {
        match root
            .join(&path)
            .metadata()
            .map_err(|error| Problem::from(error).within(path.display()))?
        {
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
    fn open_part(&mut self, number: usize) -> Result<(Box<dyn Source>, Vec<Problem>), Problem> {
        let (path, mut notes) = (&self.parts[number].path, Notes::default());
        let name = path.display().to_string();
        let source = (self.open_file)(&self.root.join(path), &self.options, &mut notes)
            .map_err(|it| it.within(&name))?;
        if !source.is_empty() {
            let own = source.crs_text();
            let (first, first_name) =
                self.crs_text.get_or_insert_with(|| (own.map(String::from), name.clone()));
            let [one, other] =
                [own, first.as_deref()].map(|text| move || text?.parse::<Crs>().ok());
            if own != first.as_deref()
                && !one().zip(other()).is_some_and(|(one, other)| one.is_same_as(&other))
            {
                let cause = format!(
                    "{first_name} and {name} differ in CRS, so they are not one layer; name the files in it"
                );
                return Err(Problem::new(cause).of_kind(ReadErrorKind::Usage));
            }
        }
        Ok((source, notes.warnings))
    }
}

impl Source for Folder {
    fn crs_text(&self) -> Option<&str> {
        self.crs_text.as_ref()?.0.as_deref()
    }

    fn fields(&mut self, search: FieldSearch) -> Result<Vec<Field>, Problem> {
        let mut kinds = IndexMap::new();
        for number in 0..self.parts.len() {
            let (mut source, part) = (self.open_part(number)?.0, &self.parts[number]);
            let own =
                source.fields(search).map_err(|problem| problem.within(part.path.display()))?;
            let keys = part.keys.iter().map(|(name, _)| Field { name: name.clone(), kind: None });
            for Field { name, kind } in own.into_iter().chain(keys) {
                kinds.entry(name).or_insert(kind).take_if(|first| Some(*first) != kind);
            }
        }
        Ok(kinds.into_iter().map(|(name, kind)| Field { name, kind }).collect())
    }

    fn next_batch(&mut self, wanted: &Selection) -> Result<Option<Box<dyn Batch>>, Problem> {
        loop {
            if let Some(source) = &mut self.source {
                let part = Arc::clone(&self.parts[self.started - 1]);
                if let Some(batch) =
                    source.next_batch(wanted).map_err(|it| it.within(part.path.display()))?
                {
                    let (first_fid, warnings) = (self.next_fid, std::mem::take(&mut self.warnings));
                    self.next_fid += batch.len() as u64;
                    return Ok(Some(Box::new(PartBatch { batch, part, first_fid, warnings })));
                }
            }
            if self.started == self.parts.len() {
                return Ok(None);
            }
            let (source, warnings) = self.open_part(self.started)?;
            (self.source, self.warnings, self.started) = (Some(source), warnings, self.started + 1);
        }
    }

    fn progress(&self) -> Option<f64> {
        let within = self.source.as_ref().and_then(|source| source.progress()).unwrap_or(0.0);
        Some((self.started.saturating_sub(1) as f64 + within) / self.parts.len() as f64)
    }

    fn is_empty(&self) -> bool {
        self.crs_text.is_none()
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

    fn decode(
        &self,
        selection: &mut Selection,
        each: &mut dyn FnMut(&mut Record),
    ) -> Result<Vec<Problem>, Problem> {
        let (Part { path, keys }, mut fids) = (&*self.part, self.first_fid..);
        let keys: Vec<_> =
            keys.iter().filter_map(|(name, value)| Some((selection.slot(name)?, value))).collect();
        let warnings = self.batch.decode(selection, &mut |record| {
            record.fid = fids.next().unwrap_or_default();
            record.fault = record.fault.take().map(|fault| fault.within(path.display()));
            for &(slot, value) in &keys {
                // A column of the file itself goes first.
                if record.values.get(slot).is_none_or(Option::is_none) {
                    record.set(slot, value.clone());
                }
            }
            each(record);
        });
        let warnings = warnings.map_err(|problem| problem.within(path.display()))?;
        Ok(self
            .warnings
            .iter()
            .cloned()
            .chain(warnings)
            .map(|it| it.within(path.display()))
            .collect())
    }
}
