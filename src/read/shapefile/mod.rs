//! Shapefiles. Shape `n` is where the index says, and its attributes are row `n`, deleted or not.

mod dbf;
mod header;
mod index;
mod parts;
mod recover;
mod shp;

use recover::Contents;
use std::sync::Arc;

use super::charset::Charset;
use super::error::Problem;
use super::file::{Input, SharedFile, Window};
use super::sidecar;
use super::source::{
    Batch, EachRecord, Field, FieldSearch, Opened, Opening, Record, Selection, Source,
};
use crate::read::error::Result;
use dbf::Table;
use header::{Entry, read_header, stated_len};
use index::Index;
pub(super) use parts::Parts;

const BATCH_RECORDS: u64 = 1024;
const BATCH_BYTES: u64 = 1 << 20;

struct Shapefile {
    index: Arc<Index>,
    next_fid: u64,
}

pub(super) fn open<'a>(mut input: Input<'a>, opening: &mut Opening) -> Opened<'a> {
    open_parts(Parts::beside(input.fork()?.file, opening)?, opening)
}

pub(super) fn open_parts(parts: Parts, opening: &mut Opening) -> Opened<'static> {
    let Opening { options, warnings, crs_text, .. } = opening;
    let header = read_header(&parts.shp).map_err(|problem| problem.within("not a shapefile"))?;
    let (stated, len) = (stated_len(&header), parts.shp.len);
    if stated > len {
        warnings
            .push(problem!("the .shp file has {len} of the {stated} bytes that its header states"));
    }
    let mut charset = options.charset()?;
    if let (None, Some(name)) = (charset, text_of(parts.cpg.as_ref())?) {
        charset = Charset::from_name(&name);
        let unknown = format!("the encoding \"{name:.40}\" in the .cpg or .cst file is not known");
        warnings.extend(charset.is_none().then(|| problem!(Encoding, "{unknown}")));
    }
    let table = parts.dbf.map(|dbf| Table::open(dbf, charset)).transpose().unwrap_or_else(|it| {
        warnings.push(it.within("attributes and deletion marks are lost with the .dbf file"));
        None
    });

    let index = Index::open(Contents { shp: parts.shp, header, table }, parts.shx, warnings)?;
    warnings.extend(index.contents.table.as_ref().and_then(|table| table.misfit(index.len())));
    *crs_text = text_of(parts.prj.as_ref())?;
    Ok(Box::new(Shapefile { index: index.into(), next_fid: 0 }))
}

/// A sidecar's text, unless it is blank.
fn text_of(file: Option<&SharedFile>) -> Result<Option<String>> {
    let text = file.map(|file| sidecar::text_of(file.reader(0))).transpose()?;
    Ok(text.filter(|text| !text.is_empty()))
}

impl Source for Shapefile {
    fn fields(&mut self, _: FieldSearch) -> Result<Vec<Field>> {
        Ok(self.index.contents.table.iter().flat_map(|table| table.fields.clone()).collect())
    }

    fn next_batch(&mut self, _: &Selection) -> Result<Option<Box<dyn Batch>>> {
        let row_len = self.index.contents.table.as_ref().map_or(0, |table| table.row_len as u64);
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
        Ok(Some(Box::new(Records { index: Arc::clone(&self.index), first_fid, entries })))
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
    index: Arc<Index>,
    first_fid: u64,
    entries: Vec<Entry>,
}

impl Batch for Records {
    fn len(&self) -> usize {
        self.entries.len()
    }

    fn decode(&self, selection: &mut Selection, each: EachRecord) -> Result<Vec<Problem>> {
        let mut shapes = Window::new(&self.index.contents.shp);
        let mut rows = self.index.contents.table.as_ref().map(|table| table.reader(selection));
        let (mut record, mut warnings) = (Record::default(), Vec::new());
        let mut last_owner = (0, None);
        for (&entry, fid) in self.entries.iter().zip(self.first_fid..) {
            record.start(fid, selection);
            if !rows.as_mut().map_or(Ok(true), |rows| rows.read(&mut record))? {
                continue;
            }
            let mut outcome = shp::read(&mut shapes, entry, &mut record.shape);
            let is_doubtful = match outcome {
                Ok(number) if u64::from(number) == fid + 1 => false,
                Ok(number) => self.is_taken(number, entry, &mut last_owner)?,
                Err(_) => true,
            };
            if is_doubtful && let Some(found) = self.index.elsewhere(fid, entry, &mut shapes)? {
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
    fn is_taken(&self, number: u32, entry: Entry, last: &mut (u32, Option<Entry>)) -> Result<bool> {
        if last.0 != number {
            let fid = u64::from(number).wrapping_sub(1);
            let at = usize::try_from(fid.wrapping_sub(self.first_fid));
            let near = at.ok().and_then(|at| self.entries.get(at));
            *last = (number, near.map_or_else(|| self.index.entry(fid), |&it| Ok(Some(it)))?);
        }
        Ok(last.1.is_some_and(|owner| owner.offset == entry.offset))
    }
}
