//! Shapefiles. Shape `n` is where the index says, and its attributes are row `n`, deleted or not.

mod dbf;
mod header;
mod index;
mod parts;
mod recover;
mod shp;

use std::sync::Arc;

use super::charset::{Charset, TextDecoder};
use super::error::{Problem, ReadErrorKind};
use super::file::{SharedFile, Window};
use super::options::ReadOptions;
use super::source::{Batch, Field, FieldSearch, Notes, Record, Selection, Source};
use dbf::Table;
use header::{Entry, read_header, stated_len};
use index::Index;
pub(super) use parts::Parts;

const BATCH_RECORDS: u64 = 1024;
const BATCH_BYTES: u64 = 1 << 20;
/// No `.prj` or `.cpg` file is nearly this long.
const MAX_SIDECAR_TEXT: u64 = 1 << 20;

struct Shapefile {
    files: Arc<Files>,
    index: Index,
    crs_text: Option<String>,
    next_fid: u64,
}

struct Files {
    shp: SharedFile,
    table: Option<Table>,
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
            let cause = format!("the encoding \"{name:.40}\" in the .cpg file is not known");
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
        files: Arc::new(Files { shp: parts.shp, table }),
        index,
        crs_text,
        next_fid: 0,
    }))
}

/// A sidecar's text, unless it is blank.
fn text_of(file: Option<&SharedFile>) -> Result<Option<String>, Problem> {
    let Some(file) = file else { return Ok(None) };
    let bytes = file.head(MAX_SIDECAR_TEXT)?;
    let text = match encoding_rs::Encoding::for_bom(&bytes) {
        Some((encoding, _)) => encoding.decode(&bytes).0,
        None => TextDecoder::new(Charset::Undeclared).decode(&bytes),
    };
    let text = text.trim_matches(|c: char| c.is_whitespace() || c.is_control());
    Ok((!text.is_empty()).then(|| text.to_owned()))
}

impl Source for Shapefile {
    fn crs_text(&self) -> Option<&str> {
        self.crs_text.as_deref()
    }

    fn fields(&mut self, _: FieldSearch) -> Result<Vec<Field>, Problem> {
        Ok(self.files.table.iter().flat_map(Table::fields).collect())
    }

    fn next_batch(&mut self) -> Result<Option<Box<dyn Batch>>, Problem> {
        let row_len = self.files.table.as_ref().map_or(0, |table| table.row_len as u64);
        let mut entries = self.index.entries(self.next_fid, BATCH_RECORDS)?;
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
        self.index.len() == 0
    }

    fn progress(&self) -> Option<f64> {
        Some(self.next_fid as f64 / self.index.len().max(1) as f64)
    }
}

/// Only positions: whichever thread decodes the records also reads them.
struct Records {
    files: Arc<Files>,
    first_fid: u64,
    entries: Vec<Entry>,
}

impl Batch for Records {
    fn decode(
        &self,
        selection: &mut Selection,
        each: &mut dyn FnMut(&mut Record),
    ) -> Result<Vec<Problem>, Problem> {
        let mut shapes = Window::new(&self.files.shp);
        let mut rows = self.files.table.as_ref().map(|table| table.reader(selection));
        let mut record = Record::default();
        for (&entry, fid) in self.entries.iter().zip(self.first_fid..) {
            record.start(fid, selection);
            let is_live = rows.as_mut().map_or(Ok(true), |rows| rows.read(&mut record))?;
            if is_live {
                record.fault = shp::read(&mut shapes, entry, &mut record.shape).err();
                each(&mut record);
            }
        }
        Ok(rows.and_then(|rows| rows.text.warning()).into_iter().collect())
    }
}
