//! Where each shape is: by the `.shx` file as far as that goes, and by a walk of the `.shp` beyond.

use std::io::{self, Read};
use std::sync::OnceLock;

use shapefile::header::Header;

use super::dbf::Table;
use super::header::{ENTRY_LEN, Entry, HEADER_LEN, read_header, stated_len, words_at};
use super::{recover, shp};
use crate::read::error::Problem;
use crate::read::file::SharedFile;

/// Both files have the layout of a `.shx`.
pub(super) struct Index {
    shx: Option<SharedFile>,
    recovered: Option<SharedFile>,
    /// A second opinion on the `.shx`, made when an entry of that first proves wrong.
    walked: OnceLock<Option<SharedFile>>,
}

fn entries_in(file: Option<&SharedFile>) -> u64 {
    file.map_or(0, |file| (file.len - HEADER_LEN) / ENTRY_LEN)
}

impl Index {
    pub fn open(
        shp: &SharedFile,
        header: &Header,
        shx: Option<SharedFile>,
        table: Option<&Table>,
        warnings: &mut Vec<Problem>,
    ) -> Result<Self, Problem> {
        let has_shx_file = shx.is_some();
        let shx = shx.and_then(|file| Some((read_header(&file).ok()?, file)));
        let stated_entries = shx
            .as_ref()
            .map(|(header, _)| stated_len(header).saturating_sub(HEADER_LEN) / ENTRY_LEN);
        let mut index =
            Self { shx: shx.map(|(_, file)| file), recovered: None, walked: OnceLock::new() };
        index.drop_padding(stated_entries.unwrap_or(0))?;
        let (indexed, stated_rows) = (index.len(), table.map(|table| table.stated_rows));

        let is_whole = match (&index.shx, stated_rows) {
            (None, _) => false,
            (Some(_), Some(rows)) if rows == indexed => true,
            // Without a table to count by, only bytes after the last record can hide another.
            (Some(_), _) => {
                stated_rows <= Some(indexed)
                    && stated_entries <= Some(indexed)
                    && index.last_end()? + shp::MIN_RECORD_LEN > shp.len
            }
        };
        if !is_whole {
            index.recovered = Some(recover::index(shp, header, table, warnings)?);
            let found = index.len();
            if has_shx_file && found > indexed {
                let cause = format!(
                    "the .shx file lists {indexed} of {found} shapes; the rest were looked for in the .shp"
                );
                warnings.push(Problem::new(cause));
            }
        }
        Ok(index)
    }

    /// Zeros past the stated end are no entries.
    fn drop_padding(&mut self, stated: u64) -> io::Result<()> {
        let is_padded =
            self.entries(stated, 1)?.first().is_some_and(|entry| entry.offset < HEADER_LEN);
        if let (true, Some(shx)) = (is_padded, &mut self.shx) {
            shx.len = HEADER_LEN + stated * ENTRY_LEN;
        }
        Ok(())
    }

    fn last_end(&self) -> io::Result<u64> {
        let last = self.entries(self.len().saturating_sub(1), 1)?;
        Ok(last
            .first()
            .map_or(HEADER_LEN, |entry| entry.offset + shp::RECORD_HEADER_LEN + entry.len))
    }

    pub fn len(&self) -> u64 {
        entries_in(self.shx.as_ref()).max(entries_in(self.recovered.as_ref()))
    }

    /// Up to `most` entries from `first` on, and at least one unless that is the end.
    pub fn entries(&self, first: u64, most: u64) -> io::Result<Vec<Entry>> {
        let file = [&self.shx, &self.recovered]
            .into_iter()
            .flatten()
            .find(|file| first < entries_in(Some(file)));
        entries_of(file, first, most)
    }

    pub fn entry(&self, fid: u64) -> io::Result<Option<Entry>> {
        Ok(self.entries(fid, 1)?.pop())
    }

    /// The entry that a walk of the `.shp` file gives, whatever the `.shx` says.
    pub fn walked_entry(
        &self,
        fid: u64,
        shp: &SharedFile,
        table: Option<&Table>,
    ) -> io::Result<Option<Entry>> {
        let walk = || recover::index(shp, &read_header(shp).ok()?, table, &mut Vec::new()).ok();
        let walked = self.recovered.as_ref().or_else(|| self.walked.get_or_init(walk).as_ref());
        Ok(entries_of(walked, fid, 1)?.pop())
    }
}

fn entries_of(file: Option<&SharedFile>, first: u64, most: u64) -> io::Result<Vec<Entry>> {
    let Some(file) = file else { return Ok(Vec::new()) };
    let mut bytes = Vec::with_capacity((most * ENTRY_LEN) as usize);
    let start = HEADER_LEN + first * ENTRY_LEN;
    file.reader(start)
        .take((most * ENTRY_LEN).min(file.len.saturating_sub(start)))
        .read_to_end(&mut bytes)?;
    let entry = |bytes| Some(Entry { offset: words_at(bytes, 0)?, len: words_at(bytes, 4)? });
    Ok(bytes.chunks_exact(ENTRY_LEN as usize).filter_map(entry).collect())
}
