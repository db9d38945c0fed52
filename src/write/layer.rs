//! The formats whose file declares its types, so that their rows wait until the last has come.

use std::collections::HashSet;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::columns::Column;
use super::encoding::{Body, Destination, Encoding};
use super::error::{Error, Refusal};
use super::files::Draft;
use super::sheet::Sheet;
use super::staging::{self, Staged};
use super::summary::Summary;
use super::warning::Warning;
use crate::read::Part;
use crate::survey::{Layout, Row};

/// All rows, and what they hold.
pub(super) struct Layer<'a> {
    pub layout: &'a Layout,
    pub columns: &'a [Column],
    pub rows: Staged,
    pub summary: Summary,
}

impl Layer<'_> {
    /// The type of geometry to declare if no row has one.
    pub fn usual_type(&self) -> Part {
        if self.layout.drawn.is_some() { Part::Polygon } else { Part::LineString }
    }
}

/// Fills the draft of the output, and returns it with those of any other files.
type WriteLayer = fn(&Layer, Draft, &mut Vec<Warning>) -> Result<Vec<Draft>, Error>;

/// Such a format. The last two functions are those of an [`Encoding`].
pub(super) struct Typed {
    pub write: WriteLayer,
    pub targets: fn(&Path) -> Vec<PathBuf>,
    pub stale_files: fn(&Path, &[Draft]) -> Vec<PathBuf>,
}

impl Typed {
    pub fn in_one_file(write: WriteLayer) -> Self {
        Self { write, targets: |path| vec![path.to_owned()], stale_files: |_, _| Vec::new() }
    }
}

impl Encoding for Typed {
    fn encode(&self, sheet: &Sheet, rows: &[Row], out: &mut Vec<u8>) {
        rows.iter()
            .for_each(|row| staging::encode(sheet.columns.cells(row), &sheet.shape(row), out));
    }

    fn open(&self, _: &Sheet, destination: &mut Destination) -> Result<Box<dyn Body>, Error> {
        let Destination::File(draft) = destination else {
            return Err(Refusal::NeedsOutputFile.into());
        };
        Ok(Box::new(Waiting {
            file: draft.scratch_file()?,
            name: draft.name.clone(),
            write: self.write,
        }))
    }

    fn targets(&self, path: &Path) -> Vec<PathBuf> {
        (self.targets)(path)
    }

    fn stale_files(&self, path: &Path, drafts: &[Draft]) -> Vec<PathBuf> {
        (self.stale_files)(path, drafts)
    }
}

struct Waiting {
    file: File,
    name: PathBuf,
    write: WriteLayer,
}

impl Body for Waiting {
    fn add(&mut self, encoded: &[u8], _: Vec<Row>, _: &mut Destination) -> Result<(), Error> {
        self.file.write_all(encoded).map_err(|error| Error::File(self.name.clone(), error))
    }

    fn finish(
        self: Box<Self>,
        sheet: &Sheet,
        destination: Destination,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Draft>, Error> {
        let Destination::File(draft) = destination else {
            return Err(Refusal::NeedsOutputFile.into());
        };
        let rows = Staged { file: self.file, columns: sheet.columns.all.len() };
        let summary = Summary::of(&rows).map_err(|error| draft.failed(error))?;
        (self.write)(
            &Layer { layout: &sheet.layout, columns: &sheet.columns.all, rows, summary },
            draft,
            warnings,
        )
    }
}

/// `name`, with a suffix if that is `taken` in any letter case.
pub(super) fn free_name(name: &str, taken: &mut HashSet<String>) -> String {
    let mut names =
        [name.to_owned()].into_iter().chain((1..).map(|suffix| format!("{name}_{suffix}")));
    names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}
