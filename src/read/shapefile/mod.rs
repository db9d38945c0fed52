//! Shapefiles. Shape `n` is where the index says, and its attributes are row `n`, deleted or not.

mod dbf;
mod header;
mod index;
mod parts;
mod recover;
mod shp;

use std::sync::Arc;

use super::charset::Charset;
use super::error::{Problem, ReadErrorKind};
use super::file::{SharedFile, Window};
use super::options::ReadOptions;
use super::sidecar;
use super::source::{Batch, Field, FieldSearch, Notes, Record, Selection, Source};
use dbf::Table;
use header::{Entry, read_header, stated_len};
use index::Index;
pub(super) use parts::Parts;

const BATCH_RECORDS: u64 = 1024;
const BATCH_BYTES: u64 = 1 << 20;

struct Shapefile {
    files: Arc<Files>,
    crs_text: Option<String>,
    next_fid: u64,
}

struct Files {
    shp: SharedFile,
    table: Option<Table>,
    index: Index,
}

pub(super) fn open(
    parts: Parts,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Box<dyn Source>, Problem> {
    let header = read_header(&parts.shp).map_err(|problem| problem.within("not a shapefile"))?;
    let (stated_len, len) = (stated_len(&header), parts.shp.len);
    if stated_len > len {
        let cause =
            format!("the .shp file has {len} of the {stated_len} bytes that its header states");
        notes.warnings.push(Problem::new(cause));
    }
    let mut charset = options.charset()?;
    if let (None, Some(name)) = (charset, text_of(parts.cpg.as_ref())?) {
        charset = Charset::from_name(&name);
        if charset.is_none() {
            let cause =
                format!("the encoding \"{name:.40}\" in the .cpg or .cst file is not known");
            notes.warnings.push(Problem::new(cause).of_kind(ReadErrorKind::Encoding));
        }
    }
    let table =
        parts.dbf.map(|dbf| Table::open(dbf, charset)).transpose().unwrap_or_else(|problem| {
            notes
                .warnings
                .push(problem.within("attributes and deletion marks are lost with the .dbf file"));
            None
        });

    let index = Index::open(&parts.shp, &header, parts.shx, table.as_ref(), &mut notes.warnings)?;
    if let Some(table) = &table {
        let (rows, shapes) = (table.rows, index.len());
        if rows < shapes {
            let cause = format!(
                "the .dbf file has {rows} rows for {shapes} shapes; the rest have no attributes"
            );
            notes.warnings.push(Problem::new(cause));
        } else if rows.min(table.stated_rows) > shapes {
            notes.warnings.push(Problem::new(format!(
                "the .dbf file has {rows} rows for only {shapes} shapes"
            )));
        }
    }
    let crs_text = text_of(parts.prj.as_ref())?.filter(|_| !options.ignore_crs);
    Ok(Box::new(Shapefile {
        files: Arc::new(Files { shp: parts.shp, table, index }),
        crs_text,
        next_fid: 0,
    }))
}

/// A sidecar's text, unless it is blank.
fn text_of(file: Option<&SharedFile>) -> Result<Option<String>, Problem> {
    let text = file.map(|file| sidecar::text_of(file.reader(0))).transpose()?;
    Ok(text.filter(|text| !text.is_empty()))
}

impl Source for Shapefile {
    fn crs_text(&self) -> Option<&str> {
        self.crs_text.as_deref()
    }

    fn fields(&mut self, _: FieldSearch) -> Result<Vec<Field>, Problem> {
        Ok(self.files.table.iter().flat_map(Table::fields).collect())
    }

    fn next_batch(&mut self, _: &Selection) -> Result<Option<Box<dyn Batch>>, Problem> {
        let row_len = self.files.table.as_ref().map_or(0, |table| table.row_len as u64);
        let mut entries = self.files.index.entries(self.next_fid, BATCH_RECORDS)?;
        let mut bytes = 0;
        let has_room = |entry: &&Entry| {
            let had_room = bytes < BATCH_BYTES;
            bytes += entry.len + row_len;
            had_room
        };
        entries.truncate(entries.iter().take_while(has_room).count());
        if entries.is_empty() {
            return Ok(None);
        }
        let first_fid = self.next_fid;
        self.next_fid += entries.len() as u64;
        Ok(Some(Box::new(Records { files: Arc::clone(&self.files), first_fid, entries })))
    }

    fn is_empty(&self) -> bool {
        self.files.index.len() == 0
    }

    fn progress(&self) -> Option<f64> {
        Some(self.next_fid as f64 / self.files.index.len().max(1) as f64)
    }
}

/// Only positions: whichever thread decodes the records also reads them.
struct Records {
    files: Arc<Files>,
    first_fid: u64,
    entries: Vec<Entry>,
}

impl Batch for Records {
    fn len(&self) -> usize {
        self.entries.len()
    }

    fn decode(
        &self,
        selection: &mut Selection,
        each: &mut dyn FnMut(&mut Record),
    ) -> Result<Vec<Problem>, Problem> {
        let mut shapes = Window::new(&self.files.shp);
        let mut rows = self.files.table.as_ref().map(|table| table.reader(selection));
        let (mut record, mut warnings) = (Record::default(), Vec::new());
        let mut last_owner = (0, None);
        for (&entry, fid) in self.entries.iter().zip(self.first_fid..) {
            record.start(fid, selection);
            if !rows.as_mut().map_or(Ok(true), |rows| rows.read(&mut record))? {
                continue;
            }
            let mut outcome = shp::read(&mut shapes, entry, &mut record.shape);
            let is_doubtful = match outcome {
                Ok(number) => {
                    u64::from(number) != fid + 1 && self.is_taken(number, entry, &mut last_owner)?
                }
                Err(_) => true,
            };
            if is_doubtful
                && let Some(found) = self.files.found_elsewhere(fid, entry, &mut shapes)?
            {
                record.shape.clear();
                outcome = shp::read(&mut shapes, found, &mut record.shape);
                let cause = "some entries of the .shx file are wrong, so their records were looked for in the .shp";
                warnings.extend(warnings.is_empty().then(|| Problem::new(cause)));
            }
            record.fault = outcome.err();
            each(&mut record);
        }
        warnings.extend(rows.and_then(|rows| rows.text.warning()));
        Ok(warnings)
    }
}

impl Records {
    /// Whether the record with this `number` is also where its own entry points, so that `entry` is a
    /// second one for it. `last` remembers the number that was asked about, with its entry.
    fn is_taken(
        &self,
        number: u32,
        entry: Entry,
        last: &mut (u32, Option<Entry>),
    ) -> Result<bool, Problem> {
        if last.0 != number {
            let fid = u64::from(number).wrapping_sub(1);
            let near = usize::try_from(fid.wrapping_sub(self.first_fid))
                .ok()
                .and_then(|at| self.entries.get(at));
            *last = (number, near.map_or_else(|| self.files.index.entry(fid), |&it| Ok(Some(it)))?);
        }
        Ok(last.1.is_some_and(|owner| owner.offset == entry.offset))
    }
}

impl Files {
    /// Where a walk of the `.shp` file finds the record of feature `fid`, if `entry` is not its place.
    fn found_elsewhere(
        &self,
        fid: u64,
        entry: Entry,
        shapes: &mut Window,
    ) -> Result<Option<Entry>, Problem> {
        let mut is_own = |entry: Entry| -> Result<bool, Problem> {
            let number = header::bytes_at(shapes.get(entry.offset, 4)?, 0).map(u32::from_be_bytes);
            Ok(entry.offset > 0 && number.map(u64::from) == Some(fid + 1))
        };
        // An editor leaves the old record where it was. That must not stand in for a new one that is
        // damaged, or lost with the end of the file.
        let is_cut_off = (self.shp.len.saturating_sub(3)..stated_len(&read_header(&self.shp)?))
            .contains(&entry.offset);
        if is_cut_off || is_own(entry)? {
            return Ok(None);
        }
        match self.index.walked_entry(fid, &self.shp, self.table.as_ref())? {
            Some(found) if is_own(found)? => Ok(Some(found)),
            _ => Ok(None),
        }
    }
}
